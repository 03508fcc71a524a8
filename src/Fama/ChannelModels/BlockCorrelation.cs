using System.Globalization;
using Fama.Antennas;
using Fama.ChannelModels;
using Fama.Components;
using Fama.Propagation;

namespace Fama;

/// <summary>
/// The block-correlation model of Ramírez-Espinosa, Morales-Jiménez and Wong (2024). Consecutive ports form independent blocks,
/// and two ports of one block have the correlation μ². It approximates <see cref="RichScattering"/>, and is too kind in the tail.
/// </summary>
public sealed class BlockCorrelation : ChannelModel
{
    private const double UsualMu2 = 0.97;
    private readonly int[] sizes;

    /// <summary>Defines the channel.</summary>
    /// <param name="antenna">The receiver's antenna.</param>
    /// <param name="mu2">μ², from 0 to 1.</param>
    /// <param name="sizes">The ports in each block. Without them, the blocks are fitted to the antenna's eigenvalues.</param>
    public BlockCorrelation(FluidAntenna antenna, double mu2 = UsualMu2, IEnumerable<int>? sizes = null)
        : base(antenna)
    {
        Mu2 = ModelParameters.CheckedMu2(mu2);
        this.sizes = sizes is null ? Fit(LeadingEigenvalues(antenna), antenna.Ports, mu2) : [.. sizes];
        if (Fault(this.sizes, antenna.Ports) is { } fault)
            throw new InputException(fault);
    }

    internal double Mu2 { get; }

    /// <summary>The ports in each block, from port 0 on.</summary>
    internal IReadOnlyList<int> Sizes => sizes;

    internal static TextParameter BlocksParameter { get; } = new("channel.blocks", "The ports in each block, in place of antenna.size.")
    {
        Separator = "+",
        Example = "40+39+19+2",
        Phrase = "blocks {0}",
    };

    internal static Component<ChannelModel> Declaration { get; } =
        new("block", "block correlation", "Independent blocks of ports, with the correlation μ² inside a block.")
        {
            Parameters = [ModelParameters.Ports, ModelParameters.Size, ModelParameters.Mu2, BlocksParameter],
            StandIns = [(BlocksParameter, ModelParameters.Size)],
            Features = [Feature.KnownCorrelation, Feature.PlacelessCorrelation],
            Refusal = arguments =>
                GivenSizes(arguments) is { } sizes && Fault(sizes, arguments.Antenna().Ports) is { } fault
                    ? (BlocksParameter, $"{fault}")
                    : null,
            Warning = arguments => arguments.Has(BlocksParameter) && arguments.Has(ModelParameters.Size)
                ? (BlocksParameter, $"{BlocksParameter} sets the blocks' correlation, so {ModelParameters.Size} only places the ports.")
                : null,
            Create = arguments => new BlockCorrelation(
                arguments.Antenna(),
                arguments.Has(ModelParameters.Mu2) ? arguments.Number(ModelParameters.Mu2) : UsualMu2,
                GivenSizes(arguments)),
        };

    internal override PortCorrelation CorrelationOfPorts()
    {
        int[] blockOf = [.. sizes.SelectMany((size, block) => Enumerable.Repeat(block, size))];
        return new(Antenna.Ports, (port, other) => blockOf[port] == blockOf[other] ? Mu2 : 0);
    }

    internal override ITapSampler CreateTapSampler() => new BlockSampler(sizes, Mu2);

    // Those of the J0 matrix above N/100 for a line, and those of the sinc matrix above 1 for a grid.
    private static double[] LeadingEigenvalues(FluidAntenna antenna)
    {
        (GaussianField field, double least) = antenna.IsLine ? (GaussianField.Jakes, antenna.Ports / 100.0) : (GaussianField.Isotropic, 1);
        double[] eigenvalues = antenna.EigenvaluesIn(field);

        // The margin keeps rounding from deciding about an eigenvalue that is exactly at the limit.
        double[] leading = [.. eigenvalues.Where(value => value > least * (1 + 1e-9))];
        return leading.Length > 0 ? leading : throw new InputException(
            FormattableString.Invariant($"No blocks fit this antenna: no eigenvalue of its correlation is above {least}. ")
            + "Give the blocks' sizes, or a smaller antenna.");
    }

    // A block of L ports has the eigenvalue (L − 1)·μ² + 1. Each block grows until that is as near to its λ as it can be.
    private static int[] Fit(double[] eigenvalues, int ports, double mu2)
    {
        int[] sizes = new int[eigenvalues.Length];
        List<int> open = [.. Enumerable.Range(0, sizes.Length)];
        double Miss(int block, int size) => Math.Abs((size - 1) * mu2 + 1 - eigenvalues[block]);

        int left = ports;
        while (left > 0 && open.Count > 0)
        {
            foreach (int block in open.Take(left)) sizes[block]++;
            left -= Math.Min(left, open.Count);
            open.RemoveAll(block => Miss(block, sizes[block]) < Miss(block, sizes[block] + 1));
        }

        for (int turn = 0; turn < left; turn++) sizes[turn % sizes.Length]++;
        return sizes;
    }

    // A part that is not a whole number is read as 0, which Fault refuses.
    private static int[]? GivenSizes(Arguments arguments) => arguments.Find(BlocksParameter)?.Split(BlocksParameter.Separator)
        .Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out int size) ? size : 0)
        .ToArray();

    private static string? Fault(int[] sizes, int ports)
    {
        if (sizes.Any(size => size < 1))
            return "The blocks' sizes must be whole numbers from 1. As text they are joined by plus signs, such as \"40+39+19+2\".";
        long total = sizes.Sum(size => (long)size);
        return total == ports ? null
            : $"The blocks {string.Join('+', sizes)} hold {total} ports, and the antenna has {ports}. Make the two agree.";
    }
}
