using Fama.ChannelModels;
using Fama.Components;
using Fama.Simulation.Measuring;
using Fama.Simulation.Text;
using Fama.Threading;
using static System.FormattableString;

namespace Fama.Simulation.Scenarios;

/// <summary>What looks like a slip in a scenario whose results are right for what it asks.</summary>
internal sealed class ScenarioWarnings(Scenario scenario)
{
    // No error in n draws leaves an upper limit of −ln(0.025)/n.
    private const double DrawsPerShownRate = 3.7;

    private readonly Settings settings = scenario.Settings;
    private readonly IReadOnlyList<Point> points = scenario.Points;

    public IEnumerable<Message> All() =>
    [
        .. settings.Warnings, .. Antenna(), .. Objective(), .. OfComponents(), .. Extras(), .. Samples(), .. Floor(),
    ];

    private IEnumerable<Message> Antenna()
    {
        var antennas = points.Where(point => point[Keys.Size] is not null && point[Keys.Ports] is not null)
            .DistinctBy(point => $"{point[Keys.Ports]} {point[Keys.Size]}")
            .Select(point => point.Antenna())
            .ToList();
        if (settings[Keys.Size] is null || antennas.Count == 0)
            yield break;
        if (antennas.TrueForAll(antenna => Math.Max(antenna.Spacing.X, antenna.Spacing.Y) > 1.5))
        {
            yield return settings.At(
                Keys.Size,
                $"{Keys.Size} puts the ports more than 1.5 wavelengths apart. It is in wavelengths, not centimetres: 15 cm is 3 at 6 GHz.");
        }

        if (antennas.TrueForAll(antenna => antenna.Ports > 1 && Math.Max(antenna.Wavelengths.W1, antenna.Wavelengths.W2) < 0.2))
            yield return settings.At(
                Keys.Size, $"{Keys.Size} is under 0.2 wavelengths. It is in wavelengths, not metres: 0.15 m is 3 at 6 GHz.");
    }

    // Whether samples have a band is known only once they have been read.
    private IEnumerable<Message> Objective()
    {
        if (settings[Keys.Objective] is not null && points.All(point => scenario.FileOf(point)?.Subcarriers == 1))
            yield return settings.At(Keys.Objective, $"{Keys.Objective} has no effect: it is for channels with several subcarriers.");
    }

    // Each component is asked once for each combination of its own settings, and warns once for each key.
    private IEnumerable<Message> OfComponents()
    {
        var asked = new HashSet<string>();
        var warned = new HashSet<Parameter>();
        foreach (Point point in points)
        {
            foreach (Component component in point.Components)
            {
                string own = string.Join('\n', component.Parameters.Concat(component.OptionalParameters).Select(point.Find));
                if (asked.Add($"{component}\n{own}") && component.Warning(point) is ({ } parameter, { } message) && warned.Add(parameter))
                    yield return settings.At(settings.Table.Of(parameter), message);
            }
        }
    }

    private IEnumerable<Message> Extras() =>
        from metric in scenario.Extras
        from reason in points.SelectMany(point => Obstacles(metric, point)).OfType<string>().Distinct().Take(5)
        select settings.At(Keys.Extra, $"there is no {metric.Name} {reason}.");

    private IEnumerable<string?> Obstacles(Metric metric, Point point) =>
        metric.ObstacleAt(point, scenario.ThresholdsDb.Any()) is { } reason ? [reason] : scenario.ThresholdsDb.Select(thresholdDb =>
        {
            LongStep.AllowStop();
            return metric.ObstacleAtThreshold(point, thresholdDb);
        });

    private IEnumerable<Message> Samples() =>
        from point in points.Where(point => point.FromFile).DistinctBy(FileFacts.Name)
        let samples = scenario.FileOf(point)!.Samples
        where samples > scenario.Stop.Trials
        select settings.At(
            Keys.Path,
            $"the trials take only {scenario.Stop.Trials} of the {samples} samples in {FileFacts.Source(point)}, chosen by the seed. "
            + "Allow more trials to use them all.");

    private IEnumerable<Message> Floor()
    {
        if (scenario.Stop.Floor is not { } floor)
            yield break;
        if (!points.Any(point => Curves.AxisOf(scenario, point) is not null))
        {
            yield return settings.At(
                Keys.Floor,
                "stop.floor has no effect: "
                + "it is for curves of SER, BLER or one outage over snr_db, mcs or users, and of one outage over ports.");
        }
        else if (!points[0].IsRare && floor * scenario.Stop.Trials < DrawsPerShownRate)
        {
            yield return settings.At(
                Keys.Floor,
                Invariant($"no error in {Plural.Of(scenario.Stop.Trials, "trial")} shows only a rate below ")
                + Invariant($"{Math.Min(1, DrawsPerShownRate / scenario.Stop.Trials):0.#e0}, so such a point will not end its curve at ")
                + Invariant($"stop.floor = {floor:0.##e0}. Allow {DrawsPerShownRate / floor:0.#e0} trials, or raise the floor."));
        }
    }
}
