using Fama.Numerics;

namespace Fama.Combining;

/// <summary>
/// What the detector sees on each subcarrier, after w·r/(w·h): y = s + Σ leak_u·s_u + noise. Every plane runs along the
/// subcarriers and is padded to whole vectors. It is good until its combiner runs again.
/// </summary>
internal sealed unsafe class CombinerOutput
{
    /// <summary>The noise variance of a subcarrier that carries nothing of the wanted user.</summary>
    public const double NoSignal = 1e30;

    private readonly ComplexMatrix leaks = new(), weights = new();
    private readonly AlignedBuffer<double> planes = new();

    public int Subcarriers => leaks.Length;

    public int Interferers => leaks.Rows.Count;

    /// <summary>w·g_u/(w·h) for each interferer u, on the true channel.</summary>
    public ComplexRows Leaks => leaks.Rows;

    /// <summary>w = h†Φ⁻¹ for each chain, from what the receiver knows.</summary>
    public ComplexRows Weights => weights.Rows;

    /// <summary>The variance of the complex noise in y, without the interference.</summary>
    public Span<double> NoiseVariance => Plane(0);

    /// <summary>w·h: the SINR that the receiver believes it has, by which it scales its LLRs.</summary>
    public Span<double> AssumedSinr => Plane(1);

    /// <summary>The SINR that the weights achieve on the true channel.</summary>
    public Span<double> Sinr => Plane(2);

    /// <summary>The mean over subcarriers of log2(1 + SINR).</summary>
    public double Rate { get; private set; }

    /// <summary>2^rate − 1: for one subcarrier, its SINR.</summary>
    public double EffectiveSinr { get; private set; }

    public void Resize(int chains, int interferers, int subcarriers)
    {
        leaks.Resize(interferers, subcarriers);
        weights.Resize(chains, subcarriers);
        planes.Reserve(3L * Simd.Pad(subcarriers));
    }

    /// <summary>Derives the rate and the effective SINR from <see cref="Sinr"/>.</summary>
    public void Summarise()
    {
        // log(1 + x) and exp(x) − 1 by their series where the library functions would round a small x away.
        double nats = 0;
        foreach (double sinr in Sinr) nats += sinr < 1e-6 ? sinr * (1 - sinr / 2) : Math.Log(1 + sinr);
        nats /= Subcarriers;
        Rate = nats / Math.Log(2);
        EffectiveSinr = Subcarriers == 1 ? Sinr[0] : nats < 1e-6 ? nats * (1 + nats / 2) : Math.Exp(nats) - 1;
    }

    private Span<double> Plane(int index) => new(((double*)planes.Row) + index * Simd.Pad(Subcarriers), Subcarriers);
}
