using System.Runtime.CompilerServices;

namespace Fama.Selection;

/// <summary>The noise power with which candidates are compared.</summary>
/// <remarks>
/// A variance that is left after cancelling the interferers is good to about 1e-16 of their power, so noise more than
/// 125 dB below them would be lost in rounding. Selection holds it there, where the choice has all but reached its
/// zero-forcing limit. Weights and reported SINR use the true noise.
/// </remarks>
internal static class SelectionNoise
{
    /// <summary>The least noise, as a share of the mean interference at a port.</summary>
    public const double Floor = 3e-13;

    /// <summary>Writes each port's interference and noise power, diag Φ, padding included, and returns the noise in it.</summary>
    public static double PortVariances(ComplexRows interferers, int ports, double noisePower, Row<double> variances)
    {
        int padded = Simd.Pad(ports);
        variances.First(padded).Clear();
        RowMath.AddPowers(variances, interferers, padded);
        return AddTo(variances, ports, noisePower);
    }

    /// <summary>Adds the noise to each port's interference, and returns it.</summary>
    public static double AddTo(Row<double> interference, int ports, double noisePower) =>
        Simd.Run(new Flooring(interference, ports, noisePower)).Noise;

    [method: MethodImpl(Simd.Inline)]
    private struct Flooring(Row<double> variances, int ports, double noisePower) : IKernel
    {
        public double Noise;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            Row<double> variance = variances;
            int padded = Simd.Pad(ports);
            TVec sum = default;
            for (int k = 0; k < padded; k += TVec.Count) sum += variance.Load<TVec>(k);
            Noise = Math.Max(noisePower, Floor * TVec.Sum(sum) / ports);
            TVec noise = TVec.All(Noise);
            for (int k = 0; k < padded; k += TVec.Count) variance.Store(k, variance.Load<TVec>(k) + noise);
        }
    }
}
