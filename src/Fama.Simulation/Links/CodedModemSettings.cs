using Fama.ChannelModels;
using Fama.Components;
using Fama.Nr;
using Fama.Nr.Transport;
using Fama.Simulation.Text;

namespace Fama.Simulation.Links;

/// <summary>The declaration of <see cref="CodedModem"/> and its decoders, and the sizes that follow from its settings.</summary>
internal static class CodedModemSettings
{
    public static NumberParameter McsIndex { get; } =
        new("link.mcs", 0, 28, "The modulation and coding scheme of a coded 5G NR link, in place of link.modulation.")
        {
            Whole = true,
            Example = "0:28",
            Label = "MCS index",
            Phrase = "MCS {0}",
        };

    public static NumberParameter McsTable { get; } = new("link.mcs_table", 1, 3, "The MCS table of TS 38.214, 5.1.3.1.")
    {
        Whole = true,
        Default = "1",
        Label = "MCS table",
        Phrase = "MCS table {0}",
    };

    public static NumberParameter Bandwidth { get; } =
        new("carrier.bandwidth_mhz", 0.01, 10_000, "Divides the spectral efficiency. Without it, that is what the PRBs occupy.")
        {
            Example = "10",
            Hint = "The unit is MHz.",
            ShapesTrials = false,
            Label = "Bandwidth",
            Unit = "MHz",
            Phrase = "{0} MHz",
        };

    public static NumberParameter RePerPrb { get; } = new("carrier.re_per_prb", 1, 168, "The resource elements of a PRB that carry data.")
    {
        Whole = true,
        Default = "156",
        Label = "Data resource elements in a PRB",
    };

    public static ComponentParameter Decoder { get; } = new(
        "receiver.decoder",
        [
            DeclareDecoder("min-sum", LdpcAlgorithm.MinSum, "Plain min-sum, flooding."),
            DeclareDecoder("normalized-min-sum", LdpcAlgorithm.NormalizedMinSum, "Layered min-sum, scaled by 0.75."),
            DeclareDecoder("sum-product", LdpcAlgorithm.SumProduct, "Layered belief propagation."),
        ],
        "The LDPC decoder.")
    {
        Default = "min-sum",
        Aliases = [("normalised-min-sum", "normalized-min-sum")],
    };

    public static NumberParameter Iterations { get; } = new("receiver.iterations", 1, 1000, "The most iterations of the decoder.")
    {
        Whole = true,
        Default = "50",
        Phrase = "{0} iterations",
        PhraseOfOne = "1 iteration",
    };

    public static Component<IModem> Declaration { get; } = new("coded", "coded", "One PDSCH transport block in each trial.")
    {
        Switch = McsIndex,
        Family = Feature.CodedLink.Words,
        Parameters = [McsTable, ModelParameters.Prbs, ModelParameters.Spacing, Bandwidth, RePerPrb, Decoder, Iterations],
        Features = [Feature.CodedLink],
        Create = arguments => new CodedModem(Format(arguments), Algorithm(arguments), arguments.Whole(Iterations)),
        Refusal = arguments => BandwidthOf(arguments) >= OccupiedMhz(arguments) ? null : (Bandwidth,
            $"A carrier of {Plural.Of(arguments.Whole(ModelParameters.Prbs), "PRB")} at {arguments.Text(ModelParameters.Spacing)} kHz "
            + $"does not fit in {arguments.Text(Bandwidth)} MHz, so its spectral efficiency would be overstated. "
            + $"Raise {Bandwidth}, or leave it out to divide by the {NumberList.Format(OccupiedMhz(arguments))} MHz that the PRBs occupy."),
    };

    public static LdpcAlgorithm Algorithm(Arguments arguments) =>
        Decoder.Components.OfType<Component<LdpcAlgorithm>>().First(decoder => decoder.Name == arguments.Text(Decoder)).Create(arguments);

    /// <summary>The payload's bits in a transport block, TBS.</summary>
    public static int BlockSize(Arguments arguments) => TransportBlockSize.Of(
        Mcs.Lookup(arguments.Whole(McsTable), arguments.Whole(McsIndex)), arguments.Whole(ModelParameters.Prbs), arguments.Whole(RePerPrb));

    /// <summary>The payload's bits in one symbol.</summary>
    public static double InformationBits(Arguments arguments) =>
        BlockSize(arguments) / (arguments.Number(ModelParameters.Prbs) * arguments.Number(RePerPrb));

    public static double OccupiedMhz(Arguments arguments) =>
        arguments.Number(ModelParameters.Prbs) * OfdmCarrier.SubcarriersPerPrb * arguments.Number(ModelParameters.Spacing) / 1000;

    /// <summary>In MHz.</summary>
    public static double BandwidthOf(Arguments arguments) =>
        arguments.Has(Bandwidth) ? arguments.Number(Bandwidth) : OccupiedMhz(arguments);

    private static TransportFormat Format(Arguments arguments) =>
        new(arguments.Whole(McsIndex), arguments.Whole(ModelParameters.Prbs), arguments.Whole(RePerPrb), arguments.Whole(McsTable));

    private static Component<LdpcAlgorithm> DeclareDecoder(string name, LdpcAlgorithm algorithm, string summary) =>
        new(name, name, summary) { Create = _ => algorithm };
}
