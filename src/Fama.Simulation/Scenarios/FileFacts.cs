namespace Fama.Simulation.Scenarios;

/// <summary>What the engine needs to know of a channel file. Checkpoints keep it, so that shards merge without the file.</summary>
/// <param name="Ports">The ports of a sample.</param>
/// <param name="Users">The links of a sample.</param>
/// <param name="Subcarriers">The subcarriers in use.</param>
/// <param name="Samples">The usable samples. Trials take them in turn, over and over.</param>
/// <param name="Digest">Changes when the file's content does.</param>
internal sealed record FileFacts(int Ports, int Users, int Subcarriers, long Samples, string Digest)
{
    public static string Name(Point point) => $"{point[Keys.Path]}\n{point[Keys.Var]}\n{point[Keys.Axes]}";

    /// <summary>The independent draws among so many trials: Kish's effective size, which counts a reused sample once.</summary>
    public double Independent(long trials)
    {
        var (rounds, extra) = Math.DivRem(trials, Samples);
        return (double)trials * trials / (extra * (rounds + 1.0) * (rounds + 1) + (double)(Samples - extra) * rounds * rounds);
    }
}
