using Fama.Simulation.ChannelFiles;

namespace Fama.Simulation.Scenarios;

/// <summary>What the engine needs to know of a channel file. Checkpoints keep it, so that shards merge without the file.</summary>
/// <param name="Ports">The ports of a sample.</param>
/// <param name="Users">The links of a sample.</param>
/// <param name="Subcarriers">The subcarriers in use.</param>
/// <param name="Samples">The usable samples. Trials take them in turn, over and over.</param>
/// <param name="Digest">Changes when the file's content does.</param>
internal sealed record FileFacts(int Ports, int Users, int Subcarriers, long Samples, string Digest)
{
    /// <summary>Three lines for a file, and for an array the one of its model's name.</summary>
    public static string Name(Point point) =>
        point[Keys.Path] is { } path ? $"{path}\n{point.Find(FileModel.Variable)}\n{point.Find(FileModel.Axes)}" : point.Model.Name;

    /// <summary>What a message calls the file or array of this <see cref="Name"/>.</summary>
    public static string Words(string name) => name.Split('\n') is [var path, _, ..] ? $"the channel file {path}" : $"the channel '{name}'";

    /// <summary>A point's file or array, in short.</summary>
    public static string Source(Point point) => point[Keys.Path]?.Text ?? Words(point.Model.Name);

    /// <summary>Reads what <see cref="Write"/> wrote into a checkpoint of this format.</summary>
    public static FileFacts Read(BinaryReader reader, int format)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(format, 1);
        return new(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt64(), reader.ReadString());
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Ports);
        writer.Write(Users);
        writer.Write(Subcarriers);
        writer.Write(Samples);
        writer.Write(Digest);
    }

    /// <summary>The independent draws among so many trials: Kish's effective size, which counts a reused sample once.</summary>
    public double Independent(long trials)
    {
        var (rounds, extra) = Math.DivRem(trials, Samples);
        return (double)trials * trials / (extra * (rounds + 1.0) * (rounds + 1) + (double)(Samples - extra) * rounds * rounds);
    }
}
