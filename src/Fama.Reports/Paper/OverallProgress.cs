using System.Diagnostics;

namespace Fama.Reports.Paper;

/// <summary>How far a reproduction is.</summary>
/// <param name="Scenario">The folder of the scenario that is running.</param>
/// <param name="Done">The share of the whole that is done, from 0 to 1.</param>
/// <param name="Remaining">A guess at the time that the rest will take.</param>
internal readonly record struct ReproductionProgress(string Scenario, double Done, TimeSpan Remaining);

/// <summary>Turns one scenario's progress into the whole run's, by the scenarios' expected times and the pace so far.</summary>
internal sealed class OverallProgress(Action<ReproductionProgress>? report, double totalSeconds, double pendingSeconds) : IProgress<double>
{
    // The expected times stand in for the pace until about this much has been measured.
    private const double PriorSeconds = 10;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double after = pendingSeconds, weight, worked;
    private double? last;
    private string scenario = "";

    public void Begin(PartScenario part)
    {
        worked += weight * (1 - (last ?? 1));
        (scenario, weight, last) = (part.Folder, part.Part.Seconds, null);
        after -= weight;
    }

    // A scenario's first report is what an earlier run did, which says nothing of the pace.
    public void Report(double value)
    {
        worked += weight * (value - (last ?? value));
        last = value;
        double left = Math.Max(0, after + weight * (1 - value));
        double pace = (clock.Elapsed.TotalSeconds + PriorSeconds / Environment.ProcessorCount) / (Math.Max(0, worked) + PriorSeconds);
        report?.Invoke(new ReproductionProgress(scenario, 1 - left / totalSeconds, TimeSpan.FromSeconds(left * pace)));
    }
}
