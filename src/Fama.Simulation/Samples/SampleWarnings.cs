using Fama.Simulation.Statistics;
using Fama.Simulation.Text;
using static System.FormattableString;

namespace Fama.Simulation.Samples;

/// <summary>What the survey of a user's samples found, in words.</summary>
internal static class SampleWarnings
{
    public const string NeedsPhases =
        "the gains have sizes but no phases, and combining ports depends on those. Give the phases, or use one port on one chain.";

    /// <summary>Refuses a set that has no usable sample, or a gain that is neither a number to work with nor marked as missing.</summary>
    public static void RequireUsable(this SampleSet samples)
    {
        if (samples.Survey.TooLarge is { Count: > 0 } large)
        {
            throw new InputException($"{samples.Name}: {Have(samples, large)} a gain that is infinite or above 1e50. "
                + "Mend the data, or write NaN there to mark a sample as missing.");
        }

        if (samples.Survey.UsableSamples == 0)
        {
            throw new InputException($"{samples.Name}: no sample can be used: {Have(samples, samples.Survey.NotFinite)} NaN. "
                + "Mend the data, or check the axes.");
        }
    }

    /// <summary>Refuses subcarriers or samples so strong that a noise which follows from this power would drown the others.</summary>
    /// <param name="samples">The set.</param>
    /// <param name="power">That of its links to which the SNR refers.</param>
    /// <param name="stateNoise">How to set the noise itself, as words that follow "or".</param>
    public static void RefuseOutliers(this SampleSet samples, PowerSpread power, Message stateNoise)
    {
        InputException Refusal(string which, Outliers found, string others, Message leaveOut) => new(
            $"{samples.Name}: {which} {found.AboveDb:F0} dB above {others}. The noise follows the mean power, "
            + $"so the rest would lose {found.RiseDb:F1} dB of SNR. {leaveOut}, or {stateNoise}.");

        if (power.StrongSubcarriers() is var (spikes, places))
        {
            long[] strong = Array.ConvertAll(places, place => (long)samples.Subcarriers[place]);
            string named = Ranges(samples, [.. strong]), it = strong.Length == 1 ? "it" : "them";
            string skip = Ranges(samples, [.. strong.Union(samples.Options.SkippedSubcarriers.Select(f => (long)f)).Order()], int.MaxValue);
            IWorded skipping = new Term("channel.skip_subcarriers").Set(skip.Replace(" ", "", StringComparison.Ordinal));
            throw Refusal(
                strong.Length == 1 ? $"subcarrier {named} is" : $"subcarriers {named} are up to",
                spikes,
                "the neighbours, as with a DC offset",
                samples.Options.CanSkipSubcarriers
                    ? (Message)$"Leave {it} out with {skipping}"
                    : (Message)$"Take {it} out of the array");
        }

        if (power.StrongSamples() is { } glitches)
        {
            string strongest = $"sample {power.StrongestSample + samples.Options.IndexBase}";
            throw Refusal(
                glitches.Count == 1 ? $"{strongest} is" : $"{Plural.Of(glitches.Count, "sample")}, led by {strongest}, are",
                glitches,
                "all others",
                $"Take {(glitches.Count == 1 ? "it" : "them")} out of the array");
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
    public static IEnumerable<string> Omissions(this SampleSet samples) => samples.Survey.NotFinite is { Count: > 0 } missing
        ? samples.DeadSubcarriers().Append($"{samples.Name}: skipped, and left out of averages: {Have(samples, missing)} NaN")
        : samples.DeadSubcarriers();

    /// <summary>The samples without a wanted link, in case the user meant them as missing.</summary>
    public static IEnumerable<string> Blockage(this SampleSet samples)
    {
        if (samples.Links.Blocked is { Count: > 0 } blocked)
        {
            yield return $"{samples.Name}: {Have(samples, blocked)} a wanted user that is all zero, and so an SINR of 0. "
                + "Only NaN marks a sample as missing";
        }
    }

    /// <summary>What the intervals make of samples of which so many count as one. Null if they are independent.</summary>
    public static string? Dependence(long samples, double samplesAsOne) =>
        samplesAsOne == 1 ? null
        : "neighbouring samples are correlated, as along a route, " + (samples / samplesAsOne < Estimate.FewestDraws
            ? $"and all {samples} change too little to give an interval"
            : Invariant($"so the intervals count the {samples} samples as {samples / samplesAsOne:F0} independent ones"));

    private static string Have(SampleSet samples, List<long> which) =>
        which.Count == 1 ? $"sample {Ranges(samples, which)} has" : $"samples {Ranges(samples, which)} have";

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
