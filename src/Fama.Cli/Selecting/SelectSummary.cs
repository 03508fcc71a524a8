using Fama.Simulation.Samples;
using Fama.Simulation.Statistics;

namespace Fama.Cli.Selecting;

/// <summary>Each method's mean over the samples, with its interval.</summary>
/// <param name="methods">Their names.</param>
/// <param name="samplesAsOne">How many neighbouring samples count as one.</param>
internal sealed class SelectSummary(string[] methods, double samplesAsOne)
{
    private readonly SinrTally[] tallies = [.. methods.Select(_ => new SinrTally())];

    public void Add(int method, double sinrDb, double rate) => tallies[method].Add(sinrDb, rate);

    /// <summary>Where an SINR of 0 takes a mean in dB to −∞, the rate follows, and the intervals are its own.</summary>
    public IEnumerable<string> Lines()
    {
        long samples = tallies[0].Draws;
        double independent = samples / samplesAsOne;
        (Estimate[] means, string unit) = (Array.ConvertAll(tallies, tally => tally.MeanDb(independent)), "dB");
        yield return $"Mean SINR of {samples} samples: {Listed(mean => Number(mean.Value))}";
        if (tallies.Any(tally => tally.HasZero))
        {
            (means, unit) = (Array.ConvertAll(tallies, tally => tally.Rate(independent)), "bit/s/Hz");
            yield return $"Mean rate: {Listed(mean => Number(mean.Value))}";
        }

        if (independent >= Estimate.FewestDraws)
            yield return $"95% interval: {Listed(mean => $"{Number(mean.Low)} to {Number(mean.High)}")}";
        if (SampleWarnings.Dependence(samples, samplesAsOne) is { } dependence)
            yield return $"In this file {dependence}.";

        string Listed(Func<Estimate, string> show) => string.Join(", ", methods.Zip(means, (name, mean) => $"{name} {show(mean)} {unit}"));
    }

    private static string Number(double value) => value.ToString("F2", ResultRows.Invariant);
}
