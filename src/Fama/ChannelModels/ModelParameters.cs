using Fama.Components;
using static System.FormattableString;

namespace Fama.ChannelModels;

/// <summary>The settings that several channel models share.</summary>
internal static class ModelParameters
{
    public static NumberParameter Ports { get; } = new("antenna.ports", 1, Limits.Ports, "The ports: a line such as 100, or a grid.")
    {
        Whole = true,
        AllowsGrid = true,
        Required = true,
        Flag = "grid",
        Example = "150x3",
        Hint = "Use fewer ports.",
        Phrase = "{0} ports",
        PhraseOfOne = "1 port",
    };

    public static NumberParameter Size { get; } = new("antenna.size", 0, 1e4, "The antenna's extent: one number for a line, or a grid.")
    {
        AllowsGrid = true,
        Required = true,
        Example = "3x1.6",
        Hint = "The unit is wavelengths: divide a length by the carrier's wavelength.",
        Label = "Antenna size",
        Unit = "wavelengths",
        Phrase = "{0} λ",
    };

    public static NumberParameter RiceFactor { get; } = new("channel.rice_factor", 0, 1e12, "K, the specular wave's power over the rest.")
    {
        Default = "0",
        Hint = "It is linear, not in dB.",
        Unit = "linear",
        Phrase = "Rice factor {0}",
    };

    public static NumberParameter Mu2 { get; } =
        new("channel.mu2", 0, 1, "μ², the correlation of two ports. Without it, block takes 0.97 and constant goes by antenna.size.")
        {
            Example = "0.97",
            Label = "Correlation μ²",
            Phrase = "μ² = {0}",
        };

    public static NumberParameter DelaySpread { get; } =
        new("channel.delay_spread_ns", 0.01, WidebandModel.MaxDelaySpreadNs, "The rms delay spread.")
        {
            AllowsZero = true,
            Required = true,
            Example = "30",
            Hint = "The unit is nanoseconds: write 30 for 30e-9 s.",
            Label = "Delay spread",
            Unit = "ns",
            Phrase = "delay spread {0} ns",
        };

    public static NumberParameter Prbs { get; } = new(
        "carrier.prbs", 1, OfdmCarrier.MaxPrbs, "The band, in resource blocks of 12 subcarriers.")
    {
        Whole = true,
        Required = true,
        Example = "52",
        Label = "PRBs",
        Phrase = "{0} PRBs",
        PhraseOfOne = "1 PRB",
    };

    public static NumberParameter Spacing { get; } = new(
        "carrier.spacing_khz", 1, 1920, "The subcarrier spacing. A slot lasts 15 / spacing ms.")
    {
        Default = "15",
        Hint = "The unit is kHz: 15, 30, 60 or 120 in 5G NR.",
        Label = "Subcarrier spacing",
        Unit = "kHz",
        Phrase = "{0} kHz",
    };

    public static ChoiceParameter Prefix { get; } = new(
        "carrier.prefix", ["normal", "ideal"], "The cyclic prefix. \"ideal\" leaves out the interference of delays beyond the normal one.")
    {
        Default = "normal",
        ShapesTrials = false,
        LabelOf = choice => $"{choice} cyclic prefix",
    };

    /// <summary>The antenna. For a model that takes no size the positions mean nothing, and the size is 1.</summary>
    public static FluidAntenna Antenna(this Arguments arguments)
    {
        (double n1, double? n2) = arguments.Grid(Ports);
        (double w1, double? w2) = arguments.Has(Size) ? arguments.Grid(Size) : (1, null);

        // A single size goes to whichever axis has the ports.
        return new FluidAntenna(((int)n1, (int)(n2 ?? 1)), (w1, w2 ?? w1));
    }

    /// <summary>The antenna, where both its ports and its size are given.</summary>
    public static FluidAntenna? PlacedAntenna(this Arguments arguments) =>
        arguments.Has(Ports) && arguments.Has(Size) ? arguments.Antenna() : null;

    public static double CheckedRiceFactor(double riceFactor) => riceFactor >= 0 && double.IsFinite(riceFactor)
        ? riceFactor
        : throw new InputException(Invariant($"The Rice factor is {riceFactor}. It is linear, not in dB: finite, and 0 or more."));

    public static double CheckedMu2(double mu2) =>
        mu2 is >= 0 and <= 1 ? mu2 : throw new InputException(Invariant($"μ² is {mu2}. It is a correlation, from 0 to 1."));

    public static OfdmCarrier Carrier(this Arguments arguments) => new(arguments.Whole(Prbs), arguments.Number(Spacing));
}
