using Fama.Combining;
using Fama.Nr;
using Fama.Nr.Transport;
using Fama.Simulation.Links;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Trials;

/// <summary>Sends a trial's symbols or block through a combiner's output, and counts what went wrong out of how many.</summary>
internal delegate (int Errors, int Sent) Link(CombinerOutput output, long seed, long trial);

/// <summary>What a point's link keys stand for.</summary>
internal static class LinkSettings
{
    /// <summary>In the order of their bits a symbol: 2, 4, 6, 8.</summary>
    public static readonly string[] Modulations = ["qpsk", "16qam", "64qam", "256qam"];

    /// <summary>In the order of <see cref="LdpcAlgorithm"/>.</summary>
    public static readonly string[] Decoders = ["min-sum", "normalized-min-sum", "sum-product"];

    public static Link Create(Point point)
    {
        if (!point.IsCoded)
            return new UncodedLink((int)InformationBits(point)).Send;

        var format = new TransportFormat(point.Whole(Keys.Mcs), point.Whole(Keys.Prbs), point.Whole(Keys.RePerPrb), point.Whole(Keys.McsTable));
        var link = new CodedLink(format, (LdpcAlgorithm)Array.IndexOf(Decoders, point.Text(Keys.Decoder)), point.Whole(Keys.Iterations));
        return (output, seed, trial) => (link.Fails(output, seed, trial) ? 1 : 0, 1);
    }

    /// <summary>The payload's bits in one symbol.</summary>
    public static double InformationBits(Point point) => point.IsCoded
        ? BlockSize(point) / (point.Number(Keys.Prbs) * point.Number(Keys.RePerPrb))
        : 2 * Array.IndexOf(Modulations, point.Text(Keys.Modulation)) + 2;

    /// <summary>TBS / (bandwidth × subframe), in bit/s/Hz. A subframe is 1 ms at 15 kHz and shrinks with the spacing.</summary>
    public static double SpectralEfficiency(Point point) =>
        BlockSize(point) / ((point[Keys.Bandwidth]?.Number ?? OccupiedMhz(point)) * 1e6 * 15e-3 / point.Number(Keys.Spacing));

    public static double OccupiedMhz(Point point) => point.Number(Keys.Prbs) * 12 * point.Number(Keys.Spacing) / 1000;

    private static int BlockSize(Point point) =>
        TransportBlockSize.Of(Mcs.Lookup(point.Whole(Keys.McsTable), point.Whole(Keys.Mcs)), point.Whole(Keys.Prbs), point.Whole(Keys.RePerPrb));
}
