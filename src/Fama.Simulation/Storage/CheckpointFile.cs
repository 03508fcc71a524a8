using System.Buffers.Binary;
using System.Numerics;
using System.Text;
using Fama.Components;
using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Storage;

/// <summary>The stored form of a <see cref="Checkpoint"/>: a signature, the format, the content and a CRC-32C.</summary>
internal static class CheckpointFile
{
    public const int Format = 3;

    public static ReadOnlySpan<byte> Signature => "FAMA checkpoint\n"u8;

    public static void Write(this Checkpoint checkpoint, MemoryStream stream)
    {
        stream.SetLength(0);
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        writer.Write(Signature);
        writer.Write(Format);
        writer.Write(checkpoint.Shard.Number);
        writer.Write(checkpoint.Shard.Count);
        writer.WriteAll(checkpoint.MachineTimes, time => time.Write(writer));
        writer.WriteAll([.. checkpoint.Runs], run => WriteRun(writer, run));
        writer.WriteAll(checkpoint.Functions, function =>
        {
            writer.Write(function.Key.Key.Name);
            writer.Write(function.Key.Name);
            function.Value.Write(writer);
        });
        writer.Write(Crc(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
    }

    /// <summary>Reads a checkpoint, or returns null if it is cut off or damaged. <paramref name="path"/> is for messages.</summary>
    public static Checkpoint? Read(byte[] bytes, string path)
    {
        if (bytes.Length < Signature.Length + 8 || !bytes.AsSpan().StartsWith(Signature))
            return null;
        if (BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^4)) != Crc(bytes.AsSpan(..^4)))
            return null;

        using var reader = new BinaryReader(new MemoryStream(bytes, Signature.Length, bytes.Length - Signature.Length));
        try
        {
            return reader.ReadInt32() switch
            {
                1 => CheckpointFormat1.Read(reader, path),
                >= 2 and <= Format and var format => ReadContent(reader, path, format),
                var other => throw new InvalidDataException($"it has checkpoint format {other}, and this Fama reads up to {Format}"),
            };
        }
        catch (InvalidDataException newer)
        {
            throw new InputException($"{path}: {newer.Message}. Use a newer Fama, or another folder.", newer);
        }
    }

    public static void WriteAll<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (T item in items)
            write(item);
    }

    public static List<T> ReadAll<T>(this BinaryReader reader, Func<T> read)
    {
        var items = new List<T>();
        for (int count = reader.Read7BitEncodedInt(); count > 0; count--)
            items.Add(read());
        return items;
    }

    /// <summary>Reads the keys and the channel files. The scenario opens no file, so it gives results but cannot run.</summary>
    public static Scenario ReadScenario(BinaryReader reader, string path, int format, IReadOnlyList<Plugin> own)
    {
        Item ReadItem() => new(reader.ReadString(), false);
        var entries = reader.ReadAll(() => new Entry(reader.ReadString(), reader.ReadAll(ReadItem), path));
        var files = reader.ReadAll(() => (reader.ReadString(), FileFacts.Read(reader, format)));
        return new Scenario(new Settings(path, entries, [], own), new ScenarioFiles(files.ToDictionary()), format);
    }

    private static Checkpoint ReadContent(BinaryReader reader, string path, int format)
    {
        var shard = new Shard(reader.ReadInt32(), reader.ReadInt32());
        List<MachineTime> times = reader.ReadAll(() => MachineTime.Read(reader));
        List<SavedRun> runs = reader.ReadAll(() => ReadRun(reader, path, format));
        var functions = format > 2
            ? reader.ReadAll(() => (new PluginId(KeyNamed(reader.ReadString()), reader.ReadString()), FunctionRecord.Read(reader)))
            : runs.SelectMany(run => run.Scenario.Settings.PluginsInUse).DistinctBy(PluginId.Of)
                .Select(own => (PluginId.Of(own), FunctionRecord.Unknown with { Fingerprint = own.Component.Fingerprint }));
        return new Checkpoint(runs[0].Scenario, shard, times, runs[0].Tallies)
        {
            Earlier = runs[1..],
            Functions = functions.ToDictionary(),
        };
    }

    private static void WriteRun(BinaryWriter writer, SavedRun run)
    {
        writer.WriteAll([.. run.Scenario.Settings.PluginsInUse], used => WriteOwn(writer, used));

        // The user's own keys are stored with the values that they had, since their defaults are in the user's code.
        var own = run.Scenario.Settings.Table.All.Where(key => key.IsOwn).Select(key => new Axis(key, run.Scenario.Values(key), ""));
        var axes = run.Scenario.Settings.Given.Where(axis => !axis.Key.IsOwn).Concat(own.Where(axis => axis.Values.Count > 0));
        writer.WriteAll([.. axes], axis =>
        {
            writer.Write(axis.Key.Name);
            writer.WriteAll(axis.Values, value => writer.Write(value.Text));
        });
        writer.WriteAll(run.Scenario.Files.Facts, file =>
        {
            writer.Write(file.Key);
            file.Value.Write(writer);
        });

        // Each component's revision is written once, and the tallies refer to it by its place.
        var revisions = run.Tallies.Values.SelectMany(tally => tally.Revisions).Distinct().ToList();
        writer.WriteAll(revisions, entry =>
        {
            writer.Write(entry.Component);
            writer.Write7BitEncodedInt(entry.Revision);
        });
        writer.WriteAll(run.Tallies, tally =>
        {
            writer.Write(tally.Key);
            writer.WriteAll(tally.Value.Revisions, entry => writer.Write7BitEncodedInt(revisions.IndexOf(entry)));
            tally.Value.Write(writer);
        });
    }

    private static SavedRun ReadRun(BinaryReader reader, string path, int format)
    {
        Scenario scenario = ReadScenario(reader, path, format, reader.ReadAll(() => ReadOwn(reader)));
        var revisions = reader.ReadAll(() => Revisions.Stored(reader.ReadString(), reader.Read7BitEncodedInt(), scenario.Settings.Plugins));
        Tally ReadTally() => Tally.Read(reader, reader.ReadAll(() => revisions[reader.Read7BitEncodedInt()]));
        var tallies = reader.ReadAll(() => (reader.ReadString(), ReadTally()));
        return new SavedRun(scenario, tallies.ToDictionary());
    }

    private static void WriteOwn(BinaryWriter writer, Plugin own)
    {
        writer.Write(own.Key.Name);
        writer.Write(own.Component.Name);
        writer.Write(own.Component.Fingerprint);
        writer.WriteAll(own.Component.Parameters, parameter =>
        {
            writer.Write(parameter.Name);
            if (Keys.Find(parameter.Name) is null)
                writer.Write(parameter is NumberParameter);
        });
        writer.WriteAll(own.Component.OptionalParameters, parameter => writer.Write(parameter.Name));
        writer.WriteAll(own.Component.Features, feature => writer.Write(feature.Words));
    }

    // A user's own component, without its code.
    private static Plugin ReadOwn(BinaryReader reader)
    {
        (Key key, string name) = (KeyNamed(reader.ReadString()), reader.ReadString());
        Parameter Named(string parameter) => Keys.Find(parameter) is null && parameter.StartsWith($"{name}.", StringComparison.Ordinal)
            ? PluginParameter.Declare(parameter, isNumber: reader.ReadBoolean())
            : KeyNamed(parameter).Parameter;
        return new(key, new Component(name, name, "Your own.")
        {
            Fingerprint = reader.ReadString(),
            Parameters = reader.ReadAll(() => Named(reader.ReadString())),
            OptionalParameters = reader.ReadAll(() => Named(reader.ReadString())),
            Features = reader.ReadAll(() => new Feature(reader.ReadString())),
        });
    }

    private static Key KeyNamed(string name) =>
        Keys.Find(name) ?? throw new InvalidDataException($"it uses a key, {name}, that this Fama does not know");

    private static uint Crc(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        for (; bytes.Length >= 8; bytes = bytes[8..])
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (byte last in bytes)
            crc = BitOperations.Crc32C(crc, last);
        return ~crc;
    }
}
