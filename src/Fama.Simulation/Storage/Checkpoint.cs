using System.Buffers.Binary;
using System.Numerics;
using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Storage;

/// <summary>All that a run needs to go on, and its stored form: a signature, the format, the content and a CRC-32C.</summary>
internal sealed record Checkpoint(Scenario Scenario, Shard Shard, IReadOnlyList<Sitting> Sittings, Dictionary<string, Tally> Tallies)
{
    public const int Format = 1;

    /// <summary>Raise this with any change to a model, a method or a random stream: work of different revisions is never mixed.</summary>
    public const int CurrentRevision = 1;

    public int Revision { get; init; } = CurrentRevision;

    private static ReadOnlySpan<byte> Signature => "FAMA checkpoint\n"u8;

    public void Write(MemoryStream stream)
    {
        stream.SetLength(0);
        using var writer = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
        writer.Write(Signature);
        writer.Write(Format);
        writer.Write(Revision);
        writer.Write(Shard.Number);
        writer.Write(Shard.Count);
        WriteAll(writer, [.. Scenario.Settings.Given], axis =>
        {
            writer.Write(axis.Key.Name);
            WriteAll(writer, axis.Values, value => writer.Write(value.Text));
        });
        WriteAll(writer, Scenario.Files.Facts, file =>
        {
            writer.Write(file.Key);
            writer.Write(file.Value.Ports);
            writer.Write(file.Value.Users);
            writer.Write(file.Value.Subcarriers);
            writer.Write(file.Value.Samples);
            writer.Write(file.Value.Digest);
        });
        WriteAll(writer, Sittings, sitting =>
        {
            writer.Write(sitting.Version);
            writer.Write(sitting.Processor);
            writer.Write(sitting.Vectors);
            writer.Write(sitting.Threads);
            writer.Write(sitting.Seconds);
        });
        WriteAll(writer, Tallies, tally =>
        {
            writer.Write(tally.Key);
            tally.Value.Write(writer);
        });
        writer.Write(Crc(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
    }

    /// <summary>Reads a checkpoint, or returns null if it is cut off or damaged. <paramref name="path"/> is for messages.</summary>
    public static Checkpoint? Read(byte[] bytes, string path)
    {
        if (bytes.Length < Signature.Length + 8 || !bytes.AsSpan().StartsWith(Signature) || BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^4)) != Crc(bytes.AsSpan(..^4)))
            return null;

        using var reader = new BinaryReader(new MemoryStream(bytes, Signature.Length, bytes.Length - Signature.Length));
        if (reader.ReadInt32() is not Format and var format)
            throw new InputException($"{path} has checkpoint format {format}, and this Fama reads format {Format}. Use a newer Fama, or another folder.");

        int revision = reader.ReadInt32();
        var shard = new Shard(reader.ReadInt32(), reader.ReadInt32());
        var entries = ReadAll(reader, () => new Entry(reader.ReadString(), ReadAll(reader, () => new Item(reader.ReadString(), false)), path));
        var files = ReadAll(reader, () => (reader.ReadString(), new FileFacts(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt64(), reader.ReadString())));
        var sittings = ReadAll(reader, () => new Sitting(reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadInt32(), reader.ReadDouble()));
        var tallies = ReadAll(reader, () => (reader.ReadString(), Tally.Read(reader)));
        return new(Scenario.Restore(path, entries, files.ToDictionary()), shard, sittings, tallies.ToDictionary()) { Revision = revision };
    }

    private static void WriteAll<T>(BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (var item in items)
            write(item);
    }

    private static List<T> ReadAll<T>(BinaryReader reader, Func<T> read)
    {
        var items = new List<T>();
        for (int count = reader.Read7BitEncodedInt(); count > 0; count--)
            items.Add(read());
        return items;
    }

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
