using Fama.Components;
using Fama.Propagation;

namespace Fama.Episodes;

/// <summary>The delay τ between choosing the ports and sending the data.</summary>
/// <param name="Time">When the data is sent.</param>
/// <param name="HasStaleWeights">Whether the weights are set before the delay.</param>
/// <param name="StaysCompact">Whether <see cref="FastPath.CompactAgeing"/> is admitted.</param>
internal sealed record Ageing(Instant Time, bool HasStaleWeights = false, bool StaysCompact = false)
{
    private const string CannotAge =
        "Nothing says how that channel moves, so it cannot be aged. Leave out receiver.delay_ms, or use a built-in model.";

    public static NumberParameter Delay { get; } =
        new("receiver.delay_ms", 0, 1e4, "τ, the time from choosing the ports to sending the data. Without it there is none.")
        {
            Example = "0.5",
            Hint = "The unit is milliseconds.",
            Label = "Delay",
            Unit = "ms",
            Phrase = "delay {0} ms",
        };

    public static NumberParameter Doppler { get; } =
        new("channel.doppler_hz", 0, 1e5, "f_D, the largest Doppler shift: the speed over the wavelength.")
        {
            Default = "0",
            Hint = "The unit is Hz: 1 m/s gives 20 Hz at 6 GHz.",
            Label = "Doppler shift",
            Unit = "Hz",
            Phrase = "Doppler {0} Hz",
        };

    public static ChoiceParameter Weights { get; } =
        new("receiver.weights", ["fresh", "stale"], "Whether the weights are set after the delay or before it.")
        {
            Default = "fresh",
            Noun = "kind of weights",
            LabelOf = choice => $"{choice} weights",
        };

    public static Component<Ageing> Declaration { get; } = new("ageing", "ageing", "The channel changes after the ports are chosen.")
    {
        Switch = Delay,
        Needs = ($"a channel that moves, with {Doppler} (1 m/s gives 20 Hz at 6 GHz)", arguments => arguments.Has(Doppler)),
        Family = Feature.Ageing.Words,
        Parameters = [Weights],
        OptionalParameters = [Doppler],
        Features = [Feature.Ageing],
        Unsupported = [(Feature.Samples, CannotAge), (Feature.PluginChannel, CannotAge)],
        IsIdle = arguments => AngleOf(arguments) == 0,
        Create = arguments =>
            new Ageing(new Instant(AngleOf(arguments)), arguments.Text(Weights) == "stale", FastPath.CompactAgeing.Admits(arguments)),
    };

    private static double AngleOf(Arguments arguments) =>
        arguments.Has(Doppler) ? 2 * Math.PI * arguments.Number(Doppler) * arguments.Number(Delay) / 1000 : 0;
}
