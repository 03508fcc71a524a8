using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Numerics;
using Fama.Simulation.Statistics;
using static MathNet.Numerics.SpecialFunctions;

namespace Fama.Simulation.Samples;

/// <summary>The traits of a sample on which an SINR chiefly depends.</summary>
/// <param name="Wanted">The wanted link's power, summed over ports and subcarriers.</param>
/// <param name="FirstInterferer">The same of the next link.</param>
/// <param name="Interference">The same of all but the wanted one.</param>
/// <param name="Alignment">|h†g|²/(‖h‖²‖g‖²) of the first two links, on the middle subcarrier.</param>
/// <param name="Gain">The wanted link at the first port, on that subcarrier.</param>
internal readonly record struct SampleTraits(double Wanted, double FirstInterferer, double Interference, double Alignment, Complex Gain);

/// <summary>
/// Finds how much neighbouring samples depend on each other, as snapshots along a route do. It goes by the slowest of their traits,
/// so one number serves every metric and method, and no tally needs to know which sample a trial took.
/// </summary>
/// <param name="most">There will be no more than so many samples.</param>
internal sealed class SampleDependence(long most)
{
    // So few samples show a dependence poorly by their order, so they are judged by how little their phase moves too. The mean square
    // step of the unit phasor is 2 for independent fading, with a variance of 2/n. Below this it is that of one fade.
    private const int ShortRoute = 32;
    private const double SmallStep = 0.25;

    // A blockage has only two states. Once both are seen its spread is known, however slowly it changes.
    private const double LeastBlockageWorth = 4;

    private readonly Series.Recorder[] levels = [.. Enumerable.Range(0, 5).Select(_ => new Series.Recorder(most, unit: 1))];
    private readonly Series.Recorder cosine = new(most, unit: 1), sine = new(most, unit: 1);
    private readonly Series.Recorder amplitude = new(most, unit: 0), blockage = new(most, unit: 1);
    private long count, blocked, blockedPairs;
    private bool lastWasBlocked;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in SampleTraits traits)
    {
        double wanted = Math.Log(traits.Wanted), interference = Math.Log(traits.Interference);
        ReadOnlySpan<double> values = [wanted, interference, wanted - interference, Math.Log(traits.FirstInterferer), traits.Alignment];
        for (int i = 0; i < values.Length; i++)
            levels[i].Add(values[i]);

        double size = Math.Sqrt(traits.Gain.Power());
        amplitude.Add(size > 0 ? size : double.NaN);
        cosine.Add(traits.Gain.Real / size);
        sine.Add(traits.Gain.Imaginary / size);

        bool isBlocked = traits.Wanted == 0;
        blockage.Add(isBlocked ? 1 : 0);
        blocked += isBlocked ? 1 : 0;
        blockedPairs += isBlocked && lastWasBlocked ? 1 : 0;
        (lastWasBlocked, count) = (isBlocked, count + 1);
    }

    /// <summary>How many samples count as one: 1 unless they are shown to depend on each other, and all if they hardly change.</summary>
    public double SamplesAsOne()
    {
        Series[] varying = Varying(levels), phase = Varying(cosine, sine);
        double step = count < ShortRoute && phase.Length == 2 && HasOrder(phase) ? phase.Sum(part => part.MeanSquareStep) : double.NaN;
        if (step < SmallStep)
            return count;
        bool phaseLingers = step < 2 + Quantiles.Normal(Series.FalseAlarm) * Math.Sqrt(2.0 / count);

        // The phase shows a dependence best, but changes no SINR. The amplitude measures it, but may have too long a tail for a test.
        if (!phaseLingers && !BlockageLasts() && !varying.Concat(phase).Any(series => series.IsDependent))
            return 1;
        Series[] measures = [.. varying, .. Varying(amplitude)];
        if (measures.Any(series => series.Drifts))
            return count;
        double worth = Math.Min(count, Math.Max(LeastBlockageWorth, blockage.ToSeries()?.Worth ?? count));
        return count / measures.Select(series => series.Worth).Append(worth).Min();
    }

    private static Series[] Varying(params Series.Recorder[] recorders) => [.. recorders.Select(each => each.ToSeries()).OfType<Series>()];

    // A fixed line of sight keeps the steps short too, but leaves neighbours no more alike than other samples. In a random walk of
    // n steps they are correlated by about 1 − 5/n, and seldom by less than 1 − 10/n.
    private bool HasOrder(Series[] phase) => phase.Average(part => part.NeighbourCorrelation) > Math.Min(0.3, 1 - 10.0 / count);

    // Among independent samples the blocked ones that follow each other are about Poisson, also where they are few.
    private bool BlockageLasts() =>
        blockedPairs > 0 && GammaLowerRegularized(blockedPairs, blocked * (blocked - 1.0) / count) < Series.FalseAlarm;
}
