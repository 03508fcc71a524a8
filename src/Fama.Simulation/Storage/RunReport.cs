using System.Text.Encodings.Web;
using System.Text.Json;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Storage;

/// <summary>Writes run.json: what was run, by which build, on what and for how long.</summary>
internal static class RunReport
{
    /// <summary>Writes the report. Without <paramref name="results"/> it says that the run is under way.</summary>
    public static void Write(Stream stream, Checkpoint checkpoint, Results? results)
    {
        var style = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using var json = new Utf8JsonWriter(stream, style);
        var times = checkpoint.MachineTimes;
        json.WriteStartObject();
        json.WriteNumber("format", CheckpointFile.Format);
        json.WriteString("version", MachineTime.ThisVersion);
        WriteRevisions(json, checkpoint);
        json.WriteBoolean("complete", results?.Complete ?? false);
        json.WriteBoolean("finished", results?.Finished ?? false);
        json.WriteString("shard", checkpoint.Shard.ToString());
        json.WriteString("written", DateTime.UtcNow.ToString("s", System.Globalization.CultureInfo.InvariantCulture) + "Z");
        json.WriteNumber("seconds", Math.Round(times.Sum(time => time.Seconds), 3));
        json.WriteString("processor", string.Join("; ", times.Select(time => time.Processor).Distinct()));
        json.WriteBoolean("mixed_arithmetic", times.DistinctBy(time => (time.Version, time.Vectors)).Count() > 1);

        json.WriteStartArray("machines");
        foreach (var time in times)
        {
            json.WriteStartObject();
            json.WriteString("version", time.Version);
            json.WriteString("processor", time.Processor);
            json.WriteString("vectors", time.Vectors);
            json.WriteNumber("threads", time.Threads);
            json.WriteNumber("seconds", Math.Round(time.Seconds, 3));
            json.WriteEndObject();
        }
        json.WriteEndArray();

        WriteScenario(json, checkpoint.Scenario);
        WriteOwn(json, checkpoint);
        WriteFiles(json, checkpoint.Scenario);
        json.WriteStartArray("notes");
        Scenario scenario = checkpoint.Scenario;
        foreach (string note in scenario.Files.Notes.Concat(scenario.Warnings).Concat(results?.Notes ?? []).Concat(checkpoint.Notes))
            json.WriteStringValue(note);
        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    private static void WriteRevisions(Utf8JsonWriter json, Checkpoint checkpoint)
    {
        // Outdated work gives no rows.
        var used = checkpoint.Tallies.Values.Where(tally => !Revisions.Outdated(tally.Revisions).Any())
            .SelectMany(tally => tally.Revisions).DistinctBy(entry => entry.Component).ToDictionary();
        json.WriteNumber("model_revision", used.GetValueOrDefault(Revisions.Core, Revisions.CoreRevision));
        json.WriteStartObject("revisions");
        foreach ((string component, int revision) in used.OrderBy(entry => entry.Key, StringComparer.Ordinal))
            json.WriteNumber(component, revision);
        json.WriteEndObject();
    }

    private static void WriteOwn(Utf8JsonWriter json, Checkpoint checkpoint)
    {
        PluginId[] functions = [.. PluginId.InUse(checkpoint.Scenario).Where(checkpoint.Functions.ContainsKey)];
        if (functions.Length == 0)
            return;
        json.WriteStartObject("own");
        foreach (PluginId function in functions)
        {
            json.WriteStartObject($"{function.Key.Column} {function.Name}");
            json.WriteString("source", checkpoint.Functions[function].Source);
            json.WriteString("fingerprint", checkpoint.Functions[function].Fingerprint);
            json.WriteEndObject();
        }
        json.WriteEndObject();
    }

    // The user's own samples, once for each way in which they are read.
    private static void WriteFiles(Utf8JsonWriter json, Scenario scenario)
    {
        json.WriteStartArray("channel_files");
        foreach (Point point in scenario.Points.Where(point => point.FromFile).DistinctBy(FileFacts.Name))
        {
            FileFacts file = scenario.FileOf(point)!;
            json.WriteStartObject();
            json.WriteString("model", point.Model.Name);
            foreach (var parameter in point.Model.Parameters)
            {
                if (point[Keys.Of(parameter)] is { } value)
                    WriteValue(json, parameter.Column, value);
            }

            json.WriteNumber("samples", file.Samples);
            json.WriteString("hash", file.Digest);
            if (double.IsFinite(file.Factor))
                json.WriteNumber("gain_factor", file.Factor);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static void WriteValue(Utf8JsonWriter json, string? name, Setting value)
    {
        if (name is not null)
            json.WritePropertyName(name);
        if (value.IsGrid || double.IsNaN(value.Number))
            json.WriteStringValue(value.Text);
        else
            json.WriteNumberValue(value.Number);
    }

    // Every key that applies, with what presets and defaults gave it.
    private static void WriteScenario(Utf8JsonWriter json, Scenario scenario)
    {
        json.WriteStartObject("scenario");
        var given = scenario.Settings.Table.All.Select(key => (Key: key, Values: scenario.Values(key)))
            .Where(entry => entry.Values.Count > 0);
        foreach (var section in given.GroupBy(entry => entry.Key.Section))
        {
            if (section.Key.Length > 0)
                json.WriteStartObject(section.Key);
            foreach (var (key, values) in section)
            {
                json.WritePropertyName(key.Column);
                if (values.Count > 1)
                    json.WriteStartArray();
                foreach (var value in values)
                    WriteValue(json, null, value);
                if (values.Count > 1)
                    json.WriteEndArray();
            }
            if (section.Key.Length > 0)
                json.WriteEndObject();
        }
        json.WriteEndObject();
    }
}
