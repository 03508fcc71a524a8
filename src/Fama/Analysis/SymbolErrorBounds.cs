using MathNet.Numerics;
using static System.FormattableString;

namespace Fama.Analysis;

/// <summary>
/// Bounds on the average symbol error probability (ASEP) of square M-QAM when interference swamps noise.
/// With n RF chains and U users, n fixed ports give an SINR μ ~ BetaPrime(n, U − n).
/// </summary>
public static class SymbolErrorBounds
{
    /// <summary>Computes both bounds.</summary>
    /// <param name="ports">N, the antenna's ports.</param>
    /// <param name="rfChains">n, at most the ports.</param>
    /// <param name="users">U, more than the RF chains.</param>
    /// <param name="modulationOrder">M: 4, 16, 64 or 256.</param>
    /// <returns>
    /// Upper: the ASEP of n fixed ports. Lower: the ASEP if all C(N, n) sets of ports were independent and the best
    /// were taken; 0 where that underflows.
    /// </returns>
    /// <exception cref="InputException">A size is out of range, or n ≥ U, where the bounds do not exist.</exception>
    public static (double Upper, double Lower) Compute(int ports, int rfChains, int users, int modulationOrder = 4)
    {
        OperationCounts.CheckSizes(ports, rfChains, users);
        if (modulationOrder is not (4 or 16 or 64 or 256))
            throw new InputException(Invariant($"the modulation order must be 4, 16, 64 or 256, not {modulationOrder}."));
        if (rfChains >= users)
        {
            throw new InputException(
                Invariant($"the bounds do not exist for {rfChains} RF chains and {users} users, ")
                + "since the chains can cancel every interferer. Give more users than RF chains.");
        }

        var law = new SinrLaw(rfChains, users);
        return (Average(law, 0, modulationOrder), Average(law, SpecialFunctions.BinomialLn(ports, rfChains), modulationOrder));
    }

    // With x = √(3μ/(M − 1)) and a = 1 − 1/√M, the SEP is 4aQ(x) − 4a²Q²(x). By parts, its mean over the best
    // of K sets is ∫ 4a·φ(x)·(1 − 2aQ(x))·F(μ)^K dx, which needs no density and has no cancellation.
    private static double Average(SinrLaw law, double logSets, int order)
    {
        double a = 1 - 1 / Math.Sqrt(order);

        // The trapezoid rule in log x converges geometrically once it resolves the rise of F^K, which is at least 1/(2U) wide.
        // It is mostly far wider, so the step is halved only until the sum stands still.
        double step = 0.1, sum = Trapezoid(step, offset: 0);
        for (double coarser = -1; Math.Abs(sum - coarser) >= 1e-9 * sum && step > Math.Min(0.002, 0.2 / law.Users); step /= 2)
            (coarser, sum) = (sum, (sum + Trapezoid(step, offset: 0.5)) / 2);
        return sum;

        double Trapezoid(double width, double offset)
        {
            double total = 0;
            for (int i = 0; ; i++)
            {
                double x = 39 * Math.Exp(-(i + offset) * width); // φ(39) underflows
                double below = Math.Exp(-Math.Exp(logSets + law.LogOfMinusLogCdf(x * x * (order - 1) / 3)));
                total += width * x * below * 4 * a * Math.Exp(-x * x / 2) / Constants.Sqrt2Pi
                    * (1 - a * SpecialFunctions.Erfc(x / Constants.Sqrt2));

                // F only falls from here on, so this bounds the rest.
                if (2 * x * below <= 1e-13 * total)
                    return total;
            }
        }
    }

    // For whole n and U, F(μ) is the chance of at least n successes in U − 1 tries with odds μ.
    private sealed record SinrLaw(int Chains, int Users)
    {
        // F^K = exp(−K·(−log F)), and both K and 1 − F may lie far outside a double's range.
        public double LogOfMinusLogCdf(double mu)
        {
            int tries = Users - 1;
            bool high = Chains - 1 < tries * mu / (1 + mu);

            // Sum the tail that lies away from the mean, from its largest term outward.
            int first = high ? Chains - 1 : Chains;
            double sum = 0, term = 1;
            for (int k = first; term > 1e-17 * sum; k += high ? -1 : 1)
            {
                sum += term;
                term *= high ? k / (mu * (tries - k + 1)) : mu * (tries - k) / (k + 1);
            }
            double logFirst = SpecialFunctions.BinomialLn(tries, first) + first * Math.Log(mu) - tries * SpecialFunctions.Log1p(mu);
            double logTail = logFirst + Math.Log(sum);
            if (!high)
                return Math.Log(Math.Max(0, -logTail));
            return logTail < -40 ? logTail : Math.Log(-SpecialFunctions.Log1p(-Math.Min(1, Math.Exp(logTail))));
        }
    }
}
