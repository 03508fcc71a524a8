using Fama.ChannelModels;
using Fama.Components;

namespace Fama.Csi;

/// <summary>The declaration of sounding: the receiver measures a few ports with pilots, and works out the rest.</summary>
internal static class SoundingParameters
{
    public static NumberParameter ObservedPorts { get; } =
        new("sounding.observed_ports", 1, Limits.Ports, "M, the ports that the receiver measures. Without it all are known.")
        {
            Whole = true,
            Example = "32",
            Phrase = "{0} observed ports",
            PhraseOfOne = "1 observed port",
        };

    public static ChoiceParameter Pattern { get; } =
        new("sounding.pattern", ["variance", "even"], "Which ports are observed: each time the least known, or even steps along a line.")
        {
            Default = "variance",
            LabelOf = choice => $"{choice} pattern",
        };

    public static ChoiceParameter Prior { get; } = new(
        "sounding.prior",
        ["isotropic", "rich-scattering", "model", "none"],
        "The correlation from which the unobserved ports are estimated. Where the ports' places do not set the channel's, the default is "
        + "\"model\", the channel's own.")
    {
        Default = "isotropic",
        DefaultBeside = arguments => arguments.Has(Feature.PlacelessCorrelation) ? "model" : null,
        LabelOf = choice => choice == "none" ? "no prior" : $"{choice} prior",
    };

    public static NumberParameter PilotSymbols { get; } =
        new("sounding.pilot_symbols", 1, 1e15, "P, the pilot symbols in a sounding slot. Without it there is one for each user.")
        {
            Whole = true,
            Example = "20",
            Phrase = "{0} pilot symbols",
            PhraseOfOne = "1 pilot symbol",
        };

    public static Component<SoundingRule> Declaration { get; } = new("sounding", "sounding", "A few ports are measured with noisy pilots.")
    {
        Switch = ObservedPorts,
        Family = Feature.Sounding.Words,
        Parameters = [Pattern, Prior, PilotSymbols],
        OptionalParameters = [ModelParameters.Ports, ModelParameters.Size],
        Features = [Feature.Sounding],
        Unsupported = [(Feature.EstimatedCovariance, "Its pilots measure the interferers too. Leave out receiver.covariance.")],
        Refusal = arguments => PriorOf(arguments) != SoundingPrior.Model || arguments.Has(Feature.KnownCorrelation) ? null : (Prior,
            $"{Prior} = \"model\" needs a channel whose correlation is known and real, which is one of "
            + $"{string.Join(", ", Models.All.Where(model => model.Has(Feature.KnownCorrelation)))}. "
            + $"Take the prior \"isotropic\", which allows for waves from every direction."),
        Create = arguments => new SoundingRule(
            arguments.Whole(ObservedPorts),
            IsEven: arguments.Text(Pattern) == "even",
            PriorOf(arguments),
            arguments.Has(PilotSymbols) ? arguments.Number(PilotSymbols) : null),
    };

    private static SoundingPrior? PriorOf(Arguments arguments) => arguments.Text(Prior) switch
    {
        "isotropic" => SoundingPrior.Isotropic,
        "rich-scattering" => SoundingPrior.RichScattering,
        "model" => SoundingPrior.Model,
        _ => null,
    };
}

/// <summary>A <see cref="SpatialPrior"/>, or the channel's own correlation.</summary>
internal enum SoundingPrior
{
    Isotropic = SpatialPrior.Isotropic,
    RichScattering = SpatialPrior.RichScattering,
    Model,
}

/// <summary>How a receiver sounds the channel.</summary>
/// <param name="ObservedPorts">M.</param>
/// <param name="IsEven">Whether the pattern is <c>even</c> rather than <c>variance</c>.</param>
/// <param name="Prior">Null where nothing is reconstructed, so that only the observed ports can be chosen.</param>
/// <param name="PilotSymbols">P, or null for one for each user.</param>
internal sealed record SoundingRule(int ObservedPorts, bool IsEven, SoundingPrior? Prior, double? PilotSymbols)
{
    /// <summary>Whether the distances between the ports matter.</summary>
    public bool NeedsSize => Prior is null ? !IsEven : Prior != SoundingPrior.Model;

    /// <summary>Whether the pattern or the estimate takes a <see cref="PortPosterior"/> on an antenna of so many ports.</summary>
    public bool NeedsPosterior(int ports) => Prior is not null || (!IsEven && ObservedPorts < ports);

    public double PilotsFor(int users) => PilotSymbols ?? users;

    /// <summary>The symbols that a sounding takes: ⌈M/n⌉ slots for the observed ports, and one for the weights.</summary>
    public double Symbols(int users, int chains) => ((ObservedPorts + chains - 1) / chains + 1) * PilotsFor(users);
}
