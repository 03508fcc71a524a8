using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace Fama.Analysis;

/// <summary>
/// The outage of the best single port, in closed form, where the ports form independent blocks with the correlation μ² inside each
/// (Ramírez-Espinosa, Morales-Jiménez and Wong, 2024). Given the fades that a block shares, its L ports are independent, and each is
/// in outage with one chance G. So the outage is Π E[G^L] over the blocks.
/// </summary>
/// <remarks>
/// The papers write G with Marcum's Q function less a sum of Bessel functions, which cancel in the tail. A port's powers are
/// noncentral χ², and so Poisson mixtures, and G is also P(A &lt; C) for two counts: a sum of positive terms. With κ = μ²/(1 − μ²),
/// the wanted link's shared power ρ ~ Exp(1) and the interferers' τ ~ Gamma(U − 1):
/// <code>
///   SNR below x:  A ~ Poisson(κρ)            C ~ Poisson(x/(1 − μ²))
///   SIR below g:  A ~ Poisson(κρ·(1 − q))    C ~ Binomial(U − 1, q) + Poisson(κτ·q),  q = g/(1 + g)
/// </code>
/// </remarks>
internal sealed class BestPortOutage
{
    /// <summary>The work grows as 1/√(1 − μ²), so of the values above this only 1 itself is served.</summary>
    public const double MostMu2 = 0.9999;

    // The share of an integral that may be left out.
    private const double Negligible = 1e-11;

    private static readonly GaussLegendreRule Rule = new(0, 1, 8);

    private readonly CountLaw wanted = new(), shared = new(), own = new(), sum = new();
    private readonly int[] sizes, blocksOfSize;
    private readonly double mu2;

    /// <summary>Prepares for one thread.</summary>
    /// <param name="blocks">The ports in each block.</param>
    /// <param name="mu2">μ²: from 0 to <see cref="MostMu2"/>, or 1.</param>
    public BestPortOutage(IEnumerable<int> blocks, double mu2)
    {
        // Ports without correlation are blocks of their own, and ports that are all alike count once.
        blocks = mu2 < 1e-12 ? Enumerable.Repeat(1, blocks.Sum()) : mu2 == 1 ? blocks.Select(_ => 1) : blocks;
        KeyValuePair<int, int>[] kinds = [.. blocks.CountBy(size => size).OrderBy(kind => kind.Key)];
        (sizes, blocksOfSize, this.mu2) = ([.. kinds.Select(kind => kind.Key)], [.. kinds.Select(kind => kind.Value)], mu2);
    }

    private double Kappa => mu2 / (1 - mu2);

    /// <summary>For one user: the chance that every port's power is below x, which is the threshold over the SNR.</summary>
    public double OfSnr(double x)
    {
        if (sizes is [1]) return Product([-SpecialFunctions.Expm1(-x)]);
        double mean = x / (1 - mu2);
        return Product(OverWantedFade(Kappa, mean, () => shared.Poisson(mean)));
    }

    /// <summary>For interferers as strong as the wanted link, and no noise: the chance that every port's SIR is below g.</summary>
    public double OfSir(int interferers, double g)
    {
        if (sizes is [1]) return Product([-SpecialFunctions.Expm1(-interferers * SpecialFunctions.Log1p(g))]);
        double q = g / (1 + g), logGamma = SpecialFunctions.GammaLn(interferers);
        double[] means = new double[sizes.Length];
        own.Binomial(interferers, g);

        // The integral runs over u = √τ, whose law is about 0.5 wide. Rare outages come from far out in its upper tail.
        double Density(double u) => 2 * Math.Exp((2 * interferers - 1) * Math.Log(u) - u * u - logGamma);
        double middle = Math.Sqrt(interferers), finest = 0.5 / Math.Sqrt(Kappa * q);
        for (double from = Math.Max(0, middle - 5), width; from < middle + 1 || Density(from) > Negligible * means[^1]; from += width)
        {
            width = Math.Min(0.5, Math.Max(from / 2, finest));
            for (int node = 0; node < Rule.Order; node++)
            {
                double u = from + width * Rule.GetAbscissa(node), weight = width * Rule.GetWeight(node) * Density(u);
                double mean = Kappa * u * u * q;
                double[] given = OverWantedFade(Kappa / (1 + g), interferers * q + mean, () => sum.Sum(own, shared.Poisson(mean)));
                for (int i = 0; i < sizes.Length; i++) means[i] += weight * given[i];
            }
        }

        return Product(means);
    }

    // E[G^L] over ρ for each size L, where A has the mean scale·ρ. The integral runs over v = √(scale·ρ).
    private double[] OverWantedFade(double scale, double meanOfC, Func<CountLaw> lawOfC)
    {
        // G falls from 1 to 0 within a few units of v² = E[C]. Before that, the integral is one of ρ's density alone.
        double from = Math.Max(0, Math.Sqrt(meanOfC) - 6), rest = Math.Exp(-from * from / scale);
        double[] means = [.. Enumerable.Repeat(-SpecialFunctions.Expm1(-from * from / scale), sizes.Length)];
        if (rest < Negligible) return means;

        CountLaw c = lawOfC();
        for (bool more = true; more;)
        {
            // Near 0, G^L may fall as fast as exp(−L·v²).
            double width = Math.Min(Math.Min(0.5, Math.Sqrt(scale)), Math.Max(from / 2, 1 / Math.Sqrt(sizes[^1]))), logG = 0;
            for (int node = 0; node < Rule.Order; node++)
            {
                double v = from + width * Rule.GetAbscissa(node);
                double weight = width * Rule.GetWeight(node) * 2 * v / scale * Math.Exp(-v * v / scale);
                logG = Math.Log(c.ChanceAbove(wanted.Poisson(v * v)));
                for (int i = 0; i < sizes.Length; i++) means[i] += weight * Math.Exp(sizes[i] * logG);
            }

            // G only falls from here on, and the smallest block is the last to lose sight of it.
            from += width;
            more = Math.Exp(sizes[0] * logG - from * from / scale) > Negligible * means[0];
        }

        return means;
    }

    private double Product(double[] ofEachSize) =>
        Math.Min(1, ofEachSize.Zip(blocksOfSize, (outage, blocks) => Math.Pow(outage, blocks)).Aggregate((a, b) => a * b));
}
