using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Storage;

/// <summary>
/// Reads the checkpoints of Fama 1.0. There a tally's name lists every key that applies, by its last part, and one revision
/// covers all components.
/// </summary>
internal static class CheckpointFormat1
{
    // The keys that chose a component, and the metrics that read each statistic.
    private static readonly string[] Choosers = ["model", "covariance", "method", "decoder"];
    private static readonly string[] SinrMetrics = ["sinr_db_mean", "sinr_db_median", "sinr_db_p10", "rate"];

    /// <summary>Reads what follows the format's number.</summary>
    public static Checkpoint Read(BinaryReader reader, string path)
    {
        int revision = reader.ReadInt32();
        var shard = new Shard(reader.ReadInt32(), reader.ReadInt32());
        Scenario scenario = CheckpointFile.ReadScenario(reader, path, format: 1, own: []);
        List<MachineTime> times = reader.ReadAll(() => MachineTime.Read(reader));
        return new Checkpoint(scenario, shard, times, reader.ReadAll(() => ReadTally(reader, revision)).ToDictionary());
    }

    private static (string Name, Tally Tally) ReadTally(BinaryReader reader, int revision)
    {
        string[] lines = reader.ReadString().Split('\n');
        string statistic = lines[^1];
        var settings = lines[..^1].Select(line => line.Split('=', 2)).ToDictionary(sides => sides[0], sides => sides[1]);

        var tally = new PlainTally { Sinr = SinrTally.Read(reader), Errors = ErrorTally.ReadFormat2(reader) };
        tally.Marks.AddRange(reader.ReadAll(() => ErrorTally.ReadFormat2(reader)));
        tally.Revisions = [.. Components(settings, statistic.Split('=')[0]).Select(component => (component, revision))];

        var named = Keys.Table.ByName.Where(key => settings.TryGetValue(key.Column, out string? value) && value != key.Default?.Text);
        return (string.Concat(named.Select(key => $"{key.Name}={settings[key.Column]}\n")) + statistic, tally);
    }

    private static IEnumerable<string> Components(Dictionary<string, string> settings, string statistic)
    {
        (string[] link, string[] errorRate) = settings.ContainsKey("mcs") ? (["coded"], ["bler"])
            : settings.ContainsKey("modulation") ? (["uncoded"], ["ser"])
            : (Array.Empty<string>(), Array.Empty<string>());
        string[] metrics = statistic switch
        {
            "point" => [.. SinrMetrics, .. errorRate],
            "outage" => ["outage"],
            "probe" => errorRate,
            _ => [],
        };
        var chosen = Choosers.Where(settings.ContainsKey).Select(column => $"{column} {settings[column]}");
        return [Revisions.Core, .. chosen, .. link, .. metrics.Select(metric => $"metric {metric}")];
    }
}
