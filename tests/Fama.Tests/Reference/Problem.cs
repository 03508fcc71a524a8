using System.Numerics;
using MathNet.Numerics.Distributions;

namespace Fama.Tests.Reference;

/// <summary>A selection problem held in plain arrays, drawn without any of the product's code.</summary>
/// <param name="Gains">Of shape (port, user, subcarrier); user 0 is wanted.</param>
/// <param name="NoisePower">σ².</param>
/// <param name="Chains">RF chains.</param>
/// <param name="Objective">What a wideband choice maximises.</param>
internal sealed record Problem(Complex[,,] Gains, double NoisePower, int Chains, Objective Objective = Objective.Rate)
{
    public int Ports => Gains.GetLength(0);

    public int Users => Gains.GetLength(1);

    public int Subcarriers => Gains.GetLength(2);

    /// <summary>Whether these ports may be chosen together.</summary>
    public Func<int[], bool> Allows { get; init; } = _ => true;

    public Channel Channel => Channel.FromWidebandArray(Gains);

    public (Components.Parameter, object) ObjectiveOption => (Fama.Selection.MethodParameters.BandObjective, Objective == Objective.Rate ? "rate" : "sinr");

    public Noise Noise => Noise.FromPower(NoisePower);

    /// <summary>Any shape up to the given one, scales from 1e-7 to 1e4, and neighbouring ports that are often much alike.</summary>
    public static Problem Random(
        int seed, int maxPorts = 19, int maxUsers = 9, int maxSubcarriers = 1, int maxChains = 8,
        double minSnrDb = -10, double maxSnrDb = 100)
    {
        var random = new Random(seed);
        int ports = random.Next(1, maxPorts + 1), users = random.Next(1, maxUsers + 1), subcarriers = random.Next(1, maxSubcarriers + 1);
        double scale = Math.Pow(10, -7 + 11 * random.NextDouble()), snrDb = minSnrDb + (maxSnrDb - minSnrDb) * random.NextDouble();
        double likeness = new[] { 0, 0.9, 0.999 }[random.Next(3)];
        var gains = new Complex[ports, users, subcarriers];
        for (int f = 0; f < subcarriers; f++)
        {
            for (int user = 0; user < users; user++)
            {
                Complex gain = Gaussian(random);
                for (int port = 0; port < ports; port++)
                {
                    gain = likeness * gain + Math.Sqrt(1 - likeness * likeness) * Gaussian(random);
                    gains[port, user, f] = scale * gain;
                }
            }
        }

        return new Problem(gains, scale * scale * Math.Pow(10, -snrDb / 10), random.Next(1, Math.Min(ports, maxChains) + 1), (Objective)random.Next(2));
    }

    public static Problem From(Channel channel, double snrDb, int chains)
    {
        var gains = new Complex[channel.Ports, channel.Users, channel.Subcarriers];
        for (int port = 0; port < channel.Ports; port++)
        {
            for (int user = 0; user < channel.Users; user++)
            {
                for (int f = 0; f < channel.Subcarriers; f++) gains[port, user, f] = channel[port, user, f];
            }
        }

        return new Problem(gains, Math.Pow(10, -snrDb / 10), chains);
    }

    public static Complex Gaussian(Random random) => new(Normal.Sample(random, 0, Math.Sqrt(0.5)), Normal.Sample(random, 0, Math.Sqrt(0.5)));

    /// <summary>The objective in dB, from the stable form of the SINR: the effective SINR, or the mean one.</summary>
    public double ScoreDb(IEnumerable<int> ports)
    {
        int[] set = [.. ports];
        double[] sinr = [.. Enumerable.Range(0, Subcarriers).Select(f => PaperSinr.Stable(this, set, f))];
        bool mean = Objective == Objective.Sinr || Subcarriers == 1;
        return 10 * Math.Log10(mean ? sinr.Average() : Math.Exp(sinr.Average(value => Math.Log(1 + value))) - 1);
    }

    public override string ToString() =>
        $"{Ports} ports, {Users} users, {Subcarriers} subcarriers, {Chains} chains, {Objective}, "
        + $"SNR {10 * Math.Log10(Channel.MeanPower() / NoisePower):F0} dB";
}
