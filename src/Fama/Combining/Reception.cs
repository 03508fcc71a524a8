using System.Runtime.CompilerServices;

namespace Fama.Combining;

/// <summary>
/// What the detector sees on each subcarrier, after w·r/(w·ĥ): y = gain·s + Σ leak_u·s_u + noise. Every plane runs
/// along the subcarriers and is padded to whole vectors. It is good until its combiner runs again.
/// </summary>
internal sealed class Reception
{
    /// <summary>The noise variance of a subcarrier that carries nothing of the wanted user.</summary>
    public const double NoSignal = 1e30;

    private readonly ComplexMatrix leaks = new(), weights = new(), wantedGain = new();
    private readonly AlignedBuffer<double> planes = new();
    private Action? pending;

    /// <summary>Set where each symbol has a port of its own. All else is then of the first symbol.</summary>
    public ISymbolDisturbance? PerSymbol { get; init; }

    public int Subcarriers => leaks.Length;

    public int Interferers => leaks.Rows.Count;

    /// <summary>w·h/(w·ĥ): how the wanted symbols are scaled and turned. It is exactly 1 where the receiver knows h.</summary>
    public ComplexRow WantedGain => Complete().wantedGain[0];

    /// <summary>Whether the wanted gain is other than 1 by more than the links' single precision can show.</summary>
    public bool IsBiased { get; private set; }

    /// <summary>w·g_u/(w·ĥ) for each interferer u, on the true channel.</summary>
    public ComplexRows ResidualInterference => Complete().leaks.Rows;

    /// <summary>w = ĥ†Φ̂⁻¹ for each chain, from what the receiver knows.</summary>
    public ComplexRows Weights => weights.Rows;

    /// <summary>The variance of the complex noise in y, without the interference.</summary>
    public Span<double> NoiseVariance => NoiseVarianceRow.Span;

    public Row<double> NoiseVarianceRow => Complete().Plane(0);

    /// <summary>w·ĥ: the SINR that the receiver believes it has, by which it scales its LLRs.</summary>
    public Span<double> AssumedSinr => AssumedSinrRow.Span;

    public Row<double> AssumedSinrRow => Plane(1);

    /// <summary>The SINR that the weights achieve on the true channel.</summary>
    public Span<double> Sinr => SinrRow.Span;

    public Row<double> SinrRow => Plane(2);

    /// <summary>The mean over subcarriers of log2(1 + SINR).</summary>
    public double Rate { get; private set; }

    /// <summary>2^rate − 1: for one subcarrier, its SINR.</summary>
    public double EffectiveSinr { get; private set; }

    /// <summary>The <see cref="Rate"/> of one subcarrier.</summary>
    public static double RateOf(double sinr) => ScalarMath.Log1P(sinr) / Math.Log(2);

    /// <summary>The <see cref="EffectiveSinr"/> of many subcarriers.</summary>
    public static double EffectiveOf(ReadOnlySpan<double> sinrs) => ScalarMath.ExpM1(MeanNats(sinrs));

    public void Resize(int chains, int interferers, int subcarriers)
    {
        pending = null;
        leaks.Resize(interferers, subcarriers);
        weights.Resize(chains, subcarriers);
        wantedGain.Resize(1, subcarriers);
        planes.Reserve(3L * Simd.Pad(subcarriers));
    }

    /// <summary>Derives the rate and the effective SINR from <see cref="Sinr"/>, and looks for a bias.</summary>
    public void Summarise()
    {
        ComplexRow gain = WantedGain;
        IsBiased = false;
        for (int f = 0; f < Subcarriers && !IsBiased; f++) IsBiased = Math.Abs(gain[f].Real - 1) + Math.Abs(gain[f].Imaginary) > 1e-8;
        SetRate();
    }

    /// <summary>
    /// The same for a receiver that knows the channel, and so achieves the SINR that it assumes. Only a modem needs the noise and the
    /// residual interference, so <paramref name="detect"/> finds those when they are first asked for.
    /// </summary>
    public void SummariseAssumed(Action detect)
    {
        (IsBiased, pending) = (false, detect);
        AssumedSinr.CopyTo(Sinr);
        SetRate();
    }

    [MethodImpl(Simd.Inline)]
    private Reception Complete()
    {
        if (pending is not { } detect) return this;
        pending = null;
        detect();
        return this;
    }

    private void SetRate()
    {
        double nats = MeanNats(Sinr);
        Rate = nats / Math.Log(2);
        EffectiveSinr = Subcarriers == 1 ? Sinr[0] : ScalarMath.ExpM1(nats);
    }

    private static double MeanNats(ReadOnlySpan<double> sinrs)
    {
        double nats = 0;
        foreach (double sinr in sinrs) nats += ScalarMath.Log1P(sinr);
        return nats / sinrs.Length;
    }

    [MethodImpl(Simd.Inline)]
    private Row<double> Plane(int index) => planes.Row.Slice(index * Simd.Pad(Subcarriers), Subcarriers);
}
