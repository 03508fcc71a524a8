using Fama.Simulation.Text;
using static System.FormattableString;

namespace Fama.Simulation.Batches;

/// <summary>What the survey of a user's samples found, in words.</summary>
internal static class SampleWarnings
{
    // Outliers are named if they lie so far above the median, and together raise the mean power by a decibel.
    private const double StrongSubcarrier = 10, NotableRiseDb = 1;
    private const int StrongSampleOctaves = 7;

    /// <summary>Refuses a set that has no usable sample.</summary>
    public static void RequireUsable(this SampleSet samples)
    {
        if (samples.Survey.UsableSamples == 0)
        {
            throw new InputException($"{samples.Name}: no sample can be used: {string.Join("; ", Causes(samples))}. "
                + "Mend the data, or check the axes and the wanted user.");
        }
    }

    /// <summary>The subcarriers that were left out unasked.</summary>
    public static IEnumerable<string> DeadSubcarriers(this SampleSet samples)
    {
        int all = samples.Shape.Subcarriers;
        if (samples.Subcarriers.Length == all)
            yield break;
        int[] dead = [.. Enumerable.Range(0, all).Except(samples.Subcarriers).Except(samples.Options.SkippedSubcarriers)];
        if (dead.Length > 0)
        {
            yield return $"{samples.Name}: left out {dead.Length} of {all} subcarriers that are NaN or zero in every sample: "
                + Ranges(samples, [.. dead.Select(f => (long)f)]);
        }
    }

    /// <summary>The subcarriers and samples that were left out unasked.</summary>
    public static IEnumerable<string> Omissions(this SampleSet samples) =>
        samples.DeadSubcarriers().Concat(Causes(samples).Select(cause => $"{samples.Name}: skipped, and left out of averages: {cause}"));

    /// <summary>Subcarriers or samples so strong that a noise that follows from the mean power drowns the others.</summary>
    public static IEnumerable<string> Outliers(this SampleSet samples) =>
        samples.Survey.UsableSamples == 0 ? [] : new[] { StrongSubcarriers(samples), StrongSamples(samples) }.OfType<string>();

    private static string? StrongSubcarriers(SampleSet samples)
    {
        double[] powers = samples.Survey.SubcarrierPowers;
        int[] used = samples.Subcarriers;
        double median = used.Select(f => powers[f]).Order().ElementAt((used.Length - 1) / 2);
        int[] strong = [.. used.Where(f => powers[f] > StrongSubcarrier * median)];
        double riseDb = Decibels(used.Average(f => powers[f]) / used.Except(strong).Average(f => powers[f]));
        if (riseDb < NotableRiseDb)
            return null;

        string named = Ranges(samples, [.. strong.Select(f => (long)f)]);
        string skip = Ranges(samples, [.. strong.Union(samples.Options.SkippedSubcarriers).Order().Select(f => (long)f)], int.MaxValue);
        double aboveDb = Decibels(strong.Max(f => powers[f]) / median);
        return $"{samples.Name}: {(strong.Length == 1 ? $"subcarrier {named} is" : $"subcarriers {named} are up to")} "
            + Invariant($"{aboveDb:F0} dB above the median subcarrier. The noise follows the mean power, ")
            + Invariant($"so the others lose {riseDb:F1} dB of SNR. If that is not the channel, as with a DC offset, ")
            + $"give {samples.Spell("skip-subcarriers", skip.Replace(" ", "", StringComparison.Ordinal))}";
    }

    private static string? StrongSamples(SampleSet samples)
    {
        var survey = samples.Survey;
        long below = 0;
        int median = survey.SampleOctaves.First(octave => 2 * (below += octave.Value.Count) >= survey.UsableSamples).Key;
        var rest = survey.SampleOctaves.Where(octave => octave.Key <= median + StrongSampleOctaves).Select(octave => octave.Value).ToList();
        long strong = survey.UsableSamples - rest.Sum(octave => octave.Count);
        double mean = survey.SampleOctaves.Values.Sum(octave => octave.Sum) / survey.UsableSamples;
        double riseDb = Decibels(mean / (rest.Sum(octave => octave.Sum) / (survey.UsableSamples - strong)));
        if (riseDb < NotableRiseDb)
            return null;

        string strongest = $"sample {survey.StrongestSample + samples.Options.IndexBase}";
        return $"{samples.Name}: {(strong == 1 ? $"{strongest} is" : $"{Plural.Of(strong, "sample")}, led by {strongest}, are")} "
            + Invariant($"over 20 dB above the median sample. The noise follows the mean power, so the others lose {riseDb:F1} dB of SNR. ")
            + "If that is not the channel, take them out of the array";
    }

    private static double Decibels(double ratio) => 10 * Math.Log10(ratio);

    private static IEnumerable<string> Causes(SampleSet samples)
    {
        string Have(List<long> which) =>
            which.Count == 1 ? $"sample {Ranges(samples, which)} has" : $"samples {Ranges(samples, which)} have";

        if (samples.Survey.NotFinite.Count > 0)
            yield return $"{Have(samples.Survey.NotFinite)} NaN, infinity or a gain above 1e50";
        if (samples.Survey.Silent.Count > 0)
            yield return $"{Have(samples.Survey.Silent)} a wanted user that is all zero";
    }

    // 3, 7:12, 40
    private static string Ranges(SampleSet samples, List<long> numbers, int mostRuns = 100)
    {
        var runs = new List<string>();
        int next = 0;
        while (next < numbers.Count && runs.Count < mostRuns)
        {
            int start = next++;
            while (next < numbers.Count && numbers[next] == numbers[next - 1] + 1)
                next++;
            long first = numbers[start] + samples.Options.IndexBase, last = first + next - start - 1;
            runs.Add(last == first ? $"{first}" : last == first + 1 ? $"{first}, {last}" : $"{first}:{last}");
        }
        return string.Join(", ", runs) + (next < numbers.Count ? $" and {numbers.Count - next} more" : "");
    }
}
