using Fama.Components;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Samples;
using static System.FormattableString;

namespace Fama.Simulation.Scenarios;

/// <summary>What the engine needs to know of a channel file. Checkpoints keep it, so that shards merge without the file.</summary>
/// <param name="Ports">The ports of a sample.</param>
/// <param name="Users">The links of a sample.</param>
/// <param name="Subcarriers">The subcarriers in use.</param>
/// <param name="Samples">The usable samples. Trials take each once, and then start over.</param>
/// <param name="Digest">Changes when the file's content does.</param>
internal sealed record FileFacts(int Ports, int Users, int Subcarriers, long Samples, string Digest)
{
    private static readonly Parameter[] FurtherKeys =
        [.. FileModel.Declaration.Parameters.Except([FileModel.Path, FileModel.Variable, FileModel.Axes])];

    /// <summary>What every gain is multiplied by. Checkpoints of format 1 do not tell.</summary>
    public double Factor { get; init; } = double.NaN;

    /// <summary>The wanted link's mean |gain|² before that factor. Checkpoints before format 3 do not tell.</summary>
    public double WantedPower { get; init; } = double.NaN;

    /// <inheritdoc cref="SampleDependence.SamplesAsOne"/>
    public double SamplesAsOne { get; init; } = 1;

    /// <summary>Whether the gains lack their phases. Checkpoints do not tell.</summary>
    public bool SizesOnly { get; init; }

    public static FileFacts Of(SampleModel model) => new(model.Ports, model.Users, model.Subcarriers, model.Samples, model.Digest)
    {
        Factor = model.Factor,
        WantedPower = model.WantedPower,
        SamplesAsOne = model.SamplesAsOne,
        SizesOnly = model.SizesOnly,
    };

    /// <summary>Three lines for a file, or for an array the one of its model's name. Further keys follow after tabs.</summary>
    public static string Name(Point point) =>
        (point[Keys.Path] is { } path ? $"{path}\n{point.Find(FileModel.Variable)}\n{point.Find(FileModel.Axes)}" : point.Model.Name)
        + string.Concat(FurtherKeys.Where(parameter => point.Find(parameter) is { } value && value != parameter.Default)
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
            WantedPower = format > 2 ? reader.ReadDouble() : double.NaN,
            SamplesAsOne = format > 2 ? reader.ReadDouble() : 1,
        };

    public void Write(BinaryWriter writer)
    {
        writer.Write(Ports);
        writer.Write(Users);
        writer.Write(Subcarriers);
        writer.Write(Samples);
        writer.Write(Digest);
        writer.Write(Factor);
        writer.Write(WantedPower);
        writer.Write(SamplesAsOne);
    }

    /// <summary>The independent draws that so many trials are worth.</summary>
    /// <remarks>
    /// Kish's effective size k counts a reused sample once. The trials are a fair draw of the N samples, and the mean of those has τ
    /// times the variance that independent ones would give, for τ samples that count as one. The two add up to 1/k + (τ − 1)/N.
    /// </remarks>
    public double Independent(long trials)
    {
        var (rounds, extra) = Math.DivRem(trials, Samples);
        double kish = (double)trials * trials / (extra * (rounds + 1.0) * (rounds + 1) + (double)(Samples - extra) * rounds * rounds);
        return Math.Max(1, kish / (1 + kish * (SamplesAsOne - 1) / Samples));
    }

    /// <summary>How the file or array of this <see cref="Name"/> is scaled, and how its samples count.</summary>
    public IEnumerable<string> Notes(string name)
    {
        string what = Label(name), power = Invariant($"the wanted link's mean power is {WantedPower:G4}");
        string factor = Invariant($"all gains are multiplied by {Factor:G4} ({20 * Math.Log10(Factor):+0.00;-0.00} dB)");
        if (double.IsFinite(WantedPower))
        {
            yield return Factor == 1
                ? Invariant($"{what}: {power} and the factor 1, so its mean SNR is snr_db {10 * Math.Log10(WantedPower):+ 0.00;- 0.00} dB.")
                : $"{what}: {power}, so {factor}. channel.scaling = \"none\" keeps them.";
        }
        else if (double.IsFinite(Factor))
        {
            yield return $"{what}: {factor}.";
        }

        if (SampleWarnings.Dependence(Samples, SamplesAsOne) is { } dependence)
            yield return $"{what}: {dependence}.";
    }

    /// <summary>The file or array of this <see cref="Name"/>, with what tells its readings apart.</summary>
    public static string Label(string name)
    {
        string[] parts = name.Split('\t'), lines = parts[0].Split('\n');
        string[] keys = lines is [_, { Length: > 0 } variable, _] ? [$"{FileModel.Variable}={variable}", .. parts[1..]] : parts[1..];
        string source = lines.Length > 1 ? lines[0] : $"the channel '{lines[0]}'";
        return keys.Length == 0 ? source : $"{source} ({string.Join(", ", keys)})";
    }
}
