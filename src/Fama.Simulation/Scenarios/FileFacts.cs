using Fama.Simulation.ChannelFiles;

namespace Fama.Simulation.Scenarios;

/// <summary>What the engine needs to know of a channel file. Checkpoints keep it, so that shards merge without the file.</summary>
/// <param name="Ports">The ports of a sample.</param>
/// <param name="Users">The links of a sample.</param>
/// <param name="Subcarriers">The subcarriers in use.</param>
/// <param name="Samples">The usable samples. Trials take each once, and then start over.</param>
/// <param name="Digest">Changes when the file's content does.</param>
internal sealed record FileFacts(int Ports, int Users, int Subcarriers, long Samples, string Digest)
{
    /// <summary>What every gain is multiplied by. Checkpoints of format 1 do not tell.</summary>
    public double Factor { get; init; } = double.NaN;

    /// <summary>Three lines for a file, or for an array the one of its model's name. Further keys follow after tabs.</summary>
    public static string Name(Point point) =>
        (point[Keys.Path] is { } path ? $"{path}\n{point.Find(FileModel.Variable)}\n{point.Find(FileModel.Axes)}" : point.Model.Name)
        + string.Concat(FileModel.Declaration.Parameters.Except([FileModel.Path, FileModel.Variable, FileModel.Axes])
            .Where(parameter => point.Find(parameter) is { } value && value != parameter.Default)
            .Select(parameter => $"\t{parameter}={point.Find(parameter)}"));

    /// <summary>What a message calls the file or array of this <see cref="Name"/>.</summary>
    public static string Words(string name) =>
        name.Split('\n') is [var path, _, ..] ? $"the channel file {path}" : $"the channel '{name.Split('\t')[0]}'";

    /// <summary>A point's file or array, in short.</summary>
    public static string Source(Point point) => point[Keys.Path]?.Text ?? Words(point.Model.Name);

    /// <summary>Reads what <see cref="Write"/> wrote into a checkpoint of this format.</summary>
    public static FileFacts Read(BinaryReader reader, int format) =>
        new(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt64(), reader.ReadString())
        {
            Factor = format > 1 ? reader.ReadDouble() : double.NaN,
        };

    public void Write(BinaryWriter writer)
    {
        writer.Write(Ports);
        writer.Write(Users);
        writer.Write(Subcarriers);
        writer.Write(Samples);
        writer.Write(Digest);
        writer.Write(Factor);
    }

    /// <summary>The independent draws among so many trials: Kish's effective size, which counts a reused sample once.</summary>
    public double Independent(long trials)
    {
        var (rounds, extra) = Math.DivRem(trials, Samples);
        return (double)trials * trials / (extra * (rounds + 1.0) * (rounds + 1) + (double)(Samples - extra) * rounds * rounds);
    }
}
