using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Storage;

/// <summary>Writes run.json: what was run, by which build, on what and for how long.</summary>
internal static class RunReport
{
    /// <summary>Writes the report. Without <paramref name="results"/> it says that the run is under way.</summary>
    public static void Write(Stream stream, Checkpoint checkpoint, Results? results)
    {
        var style = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(stream, style))
            Of(checkpoint, results).WriteTo(json);
        stream.WriteByte((byte)'\n');
    }

    private static JsonObject Of(Checkpoint checkpoint, Results? results)
    {
        (Scenario scenario, var times) = (checkpoint.Scenario, checkpoint.MachineTimes);

        // Outdated work gives no rows.
        var used = checkpoint.Tallies.Values.Where(tally => !Revisions.Outdated(tally.Revisions).Any())
            .SelectMany(tally => tally.Revisions).DistinctBy(entry => entry.Component).ToDictionary();
        var revisions = new JsonObject();
        foreach ((string component, int revision) in used.OrderBy(entry => entry.Key, StringComparer.Ordinal))
            revisions[component] = revision;

        var report = new JsonObject
        {
            ["format"] = CheckpointFile.Format,
            ["version"] = MachineTime.ThisVersion,
            ["model_revision"] = used.GetValueOrDefault(Revisions.Core, Revisions.CoreRevision),
            ["revisions"] = revisions,
            ["complete"] = results?.Complete ?? false,
            ["finished"] = results?.Finished ?? false,
            ["shard"] = checkpoint.Shard.ToString(),
            ["written"] = DateTime.UtcNow.ToString("s", System.Globalization.CultureInfo.InvariantCulture) + "Z",
            ["seconds"] = Math.Round(times.Sum(time => time.Seconds), 3),
            ["processor"] = string.Join("; ", times.Select(time => time.Processor).Distinct()),
            ["mixed_arithmetic"] = times.DistinctBy(time => (time.Version, time.Vectors)).Count() > 1,
            ["machines"] = new JsonArray([.. times.Select(Of)]),
            ["scenario"] = KeysOf(scenario),
        };
        foreach (PluginId function in PluginId.InUse(scenario).Where(checkpoint.Functions.ContainsKey))
        {
            FunctionRecord version = checkpoint.Functions[function];
            var own = report["own"] ??= new JsonObject();
            own[$"{function.Key.Column} {function.Name}"] =
                new JsonObject { ["source"] = version.Source, ["fingerprint"] = version.Fingerprint };
        }

        // The user's own samples, once for each way in which they are read.
        var readings = scenario.Points.Where(point => point.FromFile).DistinctBy(FileFacts.Name);
        report["channel_files"] = new JsonArray([.. readings.Select(point => Of(point, scenario.FileOf(point)!))]);
        report["notes"] = new JsonArray([.. scenario.Files.Notes, .. scenario.Warnings, .. results?.Notes ?? [], .. checkpoint.Notes]);
        return report;
    }

    private static JsonObject Of(MachineTime time) => new()
    {
        ["version"] = time.Version,
        ["processor"] = time.Processor,
        ["vectors"] = time.Vectors,
        ["threads"] = time.Threads,
        ["seconds"] = Math.Round(time.Seconds, 3),
    };

    private static JsonObject Of(Point point, FileFacts file)
    {
        var reading = new JsonObject { ["model"] = point.Model.Name };
        foreach (var parameter in point.Model.Parameters)
        {
            if (point[Keys.Of(parameter)] is { } value)
                reading[parameter.Column] = Of(value);
        }

        reading["samples"] = file.Samples;
        reading["hash"] = file.Digest;
        if (double.IsFinite(file.Factor))
            reading["gain_factor"] = file.Factor;
        return reading;
    }

    private static JsonNode Of(Setting value) => value.IsGrid || double.IsNaN(value.Number) ? value.Text : value.Number;

    // Every key that applies, with what presets and defaults gave it.
    private static JsonObject KeysOf(Scenario scenario)
    {
        var keys = new JsonObject();
        foreach (Key key in scenario.Settings.Table.All)
        {
            if (scenario.Values(key) is not [_, ..] values)
                continue;
            JsonNode section = key.Section.Length > 0 ? keys[key.Section] ??= new JsonObject() : keys;
            section[key.Column] = values is [var one] ? Of(one) : new JsonArray([.. values.Select(Of)]);
        }

        return keys;
    }
}
