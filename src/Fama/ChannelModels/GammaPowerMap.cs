using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Fama.ChannelModels;

/// <summary>
/// Maps a power p of the exponential law to the power x/m at the same quantile of Gamma(m, 1/m): e^−p = Q(m, x), with Q the
/// regularised upper incomplete gamma function. ln x is smooth in ln p, and is tabulated as cubic pieces, to about 1e-9.
/// </summary>
internal sealed class GammaPowerMap
{
    // The range of ln p. A power outside it has a chance below 1e-34, and is scaled as the one at the table's end is.
    private const double Lowest = -80, Highest = 5;
    private const int PiecesInUnit = 32, Pieces = (int)(Highest - Lowest) * PiecesInUnit;

    // Four coefficients for each piece, of ln(x/(m·p)) in the piece's own variable from 0 to 1. A last piece holds the end.
    private readonly double[] cubics = new double[4 * (Pieces + 1)];

    public GammaPowerMap(double m)
    {
        // For a small x, p ≈ x^m/Γ(m + 1). Each root then starts the search for the next.
        double logX = (Lowest + SpecialFunctions.GammaLn(m + 1)) / m;
        for (int piece = 0; piece <= Pieces; piece++)
        {
            double logP = Lowest + (double)piece / PiecesInUnit;
            (logX, double slope) = Solve(m, logP, logX);
            Span<double> cubic = cubics.AsSpan(4 * piece, 4);
            (cubic[0], cubic[1]) = (logX - Math.Log(m) - logP, (slope - 1) / PiecesInUnit);
            if (piece == 0) continue;

            // Hermite's cubic meets the value and the slope at both ends.
            Span<double> before = cubics.AsSpan(4 * piece - 4, 4);
            double rise = cubic[0] - before[0];
            (before[2], before[3]) = (3 * rise - 2 * before[1] - cubic[1], before[1] + cubic[1] - 2 * rise);
        }
    }

    /// <summary>Maps the first gains of a link whose mean power is 1, and gives it a new mean power. The phases stay.</summary>
    public void Apply(ComplexRow link, int count, double power) => Simd.Run(new Mapping(cubics, link, count, Math.Sqrt(power)));

    // Newton's method for ln x. It also gives d ln x / d ln p.
    private static (double LogX, double Slope) Solve(double m, double logP, double logX)
    {
        for (int step = 0; ; step++)
        {
            (double reached, double slope) = LogPower(m, logX);
            double change = (logP - reached) * slope;
            logX += change;
            if (Math.Abs(change) < 1e-11 || step == 50) return (logX, slope);
        }
    }

    // ln p for p = −ln Q(m, x), and d ln x / d ln p = p·Q/(x·density).
    private static (double LogP, double Slope) LogPower(double m, double logX)
    {
        double x = Math.Exp(logX), logScaledDensity = m * logX - x - SpecialFunctions.GammaLn(m), logP;
        if (x > m + 1)
        {
            logP = Math.Log(-Math.Log(SpecialFunctions.GammaUpperRegularized(m, x)));
        }
        else
        {
            // 1 − Q by its series (DLMF 8.7.1) and as a logarithm, because it may lie far below the smallest double.
            double sum = 0, term = 1 / m;
            for (int k = 1; term > 1e-17 * sum; term *= x / (m + k++)) sum += term;
            double logBelow = logScaledDensity + Math.Log(sum);
            logP = logBelow < -40 ? logBelow : Math.Log(-SpecialFunctions.Log1p(-Math.Exp(logBelow)));
        }

        return (logP, Math.Exp(logP - Math.Exp(logP) - logScaledDensity));
    }

    private readonly unsafe struct Mapping(double[] cubics, ComplexRow link, int count, double amplitude) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* lanes = stackalloc double[TVec.Count];
            for (nint k = 0; k < count; k += TVec.Count)
            {
                ComplexVec<TVec> gain = link.Load<TVec>(k);
                TVec logP = TVec.Min(TVec.Max(TVec.Log(gain.Power), TVec.All(Lowest)), TVec.All(Highest));
                ((logP - TVec.All(Lowest)) * TVec.All(PiecesInUnit)).Store(lanes);
                for (int lane = 0; lane < TVec.Count; lane++)
                {
                    int piece = (int)lanes[lane];
                    double t = lanes[lane] - piece;
                    ReadOnlySpan<double> cubic = cubics.AsSpan(4 * piece, 4);
                    lanes[lane] = cubic[0] + t * (cubic[1] + t * (cubic[2] + t * cubic[3]));
                }

                link.Store(k, gain * (TVec.Exp(TVec.Load(lanes) * TVec.All(0.5)) * TVec.All(amplitude)));
            }
        }
    }
}
