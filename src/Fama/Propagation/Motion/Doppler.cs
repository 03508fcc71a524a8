using System.Runtime.CompilerServices;

namespace Fama.Propagation;

/// <summary>
/// What time does to the links of one sampler. A model draws a link as it was at the start, and passes its Gaussian numbers and its
/// waves' phases through here. Every time has the same random numbers, so a curve over the delay is smooth. Gaussian numbers are thus
/// rightly correlated with those at the start, and not with those at another time.
/// </summary>
internal sealed class Doppler
{
    private readonly ComplexMatrix innovations = new();
    private readonly AlignedBuffer<double> directions = new();
    private RandomStream random;

    /// <summary>At the start, this class leaves a link as it is.</summary>
    public Instant Time { get; set; } = Instant.Start;

    [MethodImpl(Simd.Inline)]
    public void StartLink(long seed, long trial, int link)
    {
        if (Time.Angle != 0) random = new RandomStream(seed, trial, link, Purpose.Ageing);
    }

    /// <summary>Turns independent CN(0, power) numbers z into J0(a)·z + √(1 − J0(a)²)·z′, with new ones z′.</summary>
    [MethodImpl(Simd.Inline)]
    public void Fade(ComplexRow gaussians, int count, double power)
    {
        if (Time.Angle != 0) Fade(gaussians, count, power, Time.Correlation);
    }

    private void Fade(ComplexRow gaussians, int count, double power, double correlation)
    {
        innovations.Resize(1, count);
        random.FillGaussian(innovations[0], count, power);
        RowMath.Scale(gaussians, correlation, count);
        RowMath.AddProduct(gaussians, innovations[0], Math.Sqrt(Math.Max(0, 1 - correlation * correlation)), count);
    }

    /// <summary>Turns the phase of each plane wave by a·cos ψ, where ψ is its own uniform angle to the direction of travel.</summary>
    /// <param name="phases">In turns, and padded to whole vectors.</param>
    /// <param name="count">The number of waves.</param>
    public void Turn(Row<double> phases, int count)
    {
        if (Time.Angle == 0) return;

        // The padding stands at right angles to the travel, and so keeps its phase.
        Row<double> psi = directions.Reserve(count);
        psi.Padded[count..].Fill(0.25);
        random.FillUniform(psi, count);
        Simd.Run(new Turning(phases, psi, Time.Angle / (2 * Math.PI)));
    }

    /// <summary>The same for one wave: by how many turns its phase moves.</summary>
    public double NextTurn() => Time.Angle == 0 ? 0 : Time.Angle / (2 * Math.PI) * double.CosPi(2 * random.NextDouble());

    private readonly struct Turning(Row<double> phases, Row<double> psi, double mostTurns) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            for (nint k = 0; k < psi.Length; k += TVec.Count)
            {
                TVec cosPsi = ComplexVec.FromTurns(psi.Load<TVec>(k)).Re;
                phases.Store(k, TVec.MulAdd(cosPsi, TVec.All(mostTurns), phases.Load<TVec>(k)));
            }
        }
    }
}
