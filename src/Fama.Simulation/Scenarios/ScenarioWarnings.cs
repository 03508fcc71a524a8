using Fama.Channels;
using Fama.Components;
using Fama.Simulation.Links;
using Fama.Simulation.Text;
using static System.FormattableString;

namespace Fama.Simulation.Scenarios;

/// <summary>What looks like a slip in a scenario that can run.</summary>
internal sealed class ScenarioWarnings(Scenario scenario)
{
    // No error in n draws leaves an upper limit of −ln(0.025)/n.
    private const double DrawsPerShownRate = 3.7;

    private readonly Settings settings = scenario.Settings;
    private readonly IReadOnlyList<Point> points = scenario.Points;

    public IEnumerable<string> All() =>
    [
        .. settings.Warnings, .. IdleKeys(), .. Antenna(), .. Bandwidth(), .. OfComponents(),
        .. Extras(), .. Caveats(), .. Samples(), .. Floor(), .. Target(),
    ];

    private IEnumerable<string> IdleKeys() =>
        from axis in settings.Given
        where axis.Key.Only is { } only && !points.Any(only.Holds)
        select settings.At(axis.Key, $"{axis.Key} has no effect: it is for {axis.Key.Only!.Words}.");

    private IEnumerable<string> Antenna()
    {
        var sized = points.Where(point => point[Keys.Size] is not null && point[Keys.Ports] is not null)
            .DistinctBy(point => (point[Keys.Ports], point[Keys.Size]))
            .ToList();
        if (sized.Find(point => point[Keys.Ports] is { IsGrid: false, Number: > 1 } && point[Keys.Size]!.Second > 0) is { } line)
        {
            string length = NumberList.Format(line.Number(Keys.Size));
            yield return settings.At(
                Keys.Ports,
                $"antenna.ports = {line[Keys.Ports]} is a line, so of the size {line[Keys.Size]} only the {length} wavelengths count. "
                + $"Write the ports as a grid, such as \"10x10\", or size = {length}.");
        }

        var antennas = sized.ConvertAll(point => point.Antenna());
        if (settings[Keys.Size] is null || antennas.Count == 0)
            yield break;
        if (antennas.TrueForAll(antenna => Math.Max(antenna.Spacing.X, antenna.Spacing.Y) > 1.5))
        {
            yield return settings.At(
                Keys.Size,
                "antenna.size puts the ports more than 1.5 wavelengths apart. It is in wavelengths, not centimetres: 15 cm is 3 at 6 GHz.");
        }

        if (antennas.TrueForAll(antenna => antenna.Ports > 1 && Math.Max(antenna.Wavelengths.W1, antenna.Wavelengths.W2) < 0.2))
            yield return settings.At(
                Keys.Size, "antenna.size is under 0.2 wavelengths. It is in wavelengths, not metres: 0.15 m is 3 at 6 GHz.");
    }

    // A preset's bandwidth belongs to the preset's own PRBs and spacing.
    private IEnumerable<string> Bandwidth()
    {
        Key bandwidth = Keys.Of(CodedLinkSettings.Bandwidth);
        if (settings[bandwidth] is not null)
            yield break;

        // The presets fill 94% and 95% of their bands.
        bool IsNarrow(Point point) => point[bandwidth] is { } band && CodedLinkSettings.OccupiedMhz(point) < 0.9 * band.Number;
        if (points.FirstOrDefault(IsNarrow) is { } narrow)
        {
            double occupied = CodedLinkSettings.OccupiedMhz(narrow);
            yield return settings.At(
                Keys.Prbs,
                Invariant($"With {Plural.Of((long)narrow.Number(Keys.Prbs), "PRB")} the carrier occupies {occupied:0.###} MHz, ")
                + Invariant($"but the preset's bandwidth of {narrow[bandwidth]} MHz ")
                + Invariant($"divides the spectral efficiency, which comes out {narrow.Number(bandwidth) / occupied:0.#} times too low. ")
                + Invariant($"Set carrier.bandwidth_mhz = {occupied:0.###}."));
        }
    }

    // Each component is asked once for each combination of its own settings, and warns once for each key.
    private IEnumerable<string> OfComponents()
    {
        var asked = new HashSet<(Component, string)>();
        var warned = new HashSet<Parameter>();
        foreach (Point point in points)
        {
            foreach (Component component in point.Components)
            {
                string own = string.Join('\n', component.Parameters.Concat(component.OptionalParameters).Select(point.Find));
                if (asked.Add((component, own)) && component.Warning(point) is ({ } parameter, { } message) && warned.Add(parameter))
                    yield return settings.At(Keys.Of(parameter), message);
            }
        }
    }

    private IEnumerable<string> Extras() =>
        from metric in scenario.Extras
        from reason in points.Select(point => metric.ObstacleAt(scenario, point)).OfType<string>().Distinct().Take(5)
        select settings.At(Keys.Extra, $"there is no {metric.Name} {reason}.");

    // One point stands for all that a metric's caveat holds for.
    private IEnumerable<string> Caveats() =>
        from metric in scenario.Extras
        from caveat in points.Where(point => metric.ObstacleAt(scenario, point) is null)
            .SelectMany(_ => scenario.ThresholdsDb, metric.Caveat).OfType<string>().Take(1)
        select settings.At(Keys.Extra, caveat);

    private IEnumerable<string> Samples() =>
        from point in points.Where(point => point.FromFile).DistinctBy(FileFacts.Name)
        let samples = scenario.FileOf(point)!.Samples
        where samples > scenario.Stop.Trials
        select settings.At(
            Keys.Path,
            $"the trials take only {scenario.Stop.Trials} of the {samples} samples in {FileFacts.Source(point)}, chosen by the seed. "
            + "Allow more trials to use them all.");

    private IEnumerable<string> Floor()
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

    private IEnumerable<string> Target()
    {
        if (points.FirstOrDefault(point => point[Keys.Target]?.Number * scenario.Stop.Trials < DrawsPerShownRate) is { } strict)
        {
            yield return settings.At(
                Keys.Target,
                $"{Plural.Of(scenario.Stop.Trials, "trial")} cannot show an error rate below {strict[Keys.Target]}, "
                + "so the interval of max_users may reach down to 0. Allow more trials.");
        }
    }
}
