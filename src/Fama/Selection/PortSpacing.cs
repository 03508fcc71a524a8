using System.Collections.Concurrent;
using Fama.ChannelModels;
using Fama.Components;

namespace Fama.Selection;

/// <summary>The rule that no two chosen ports are closer than some distance. It is the usual stand-in for mutual coupling.</summary>
/// <param name="antenna">Where the ports are.</param>
/// <param name="wavelengths">The least distance. Ports that are exactly so far apart may both be chosen.</param>
/// <param name="chains">How many ports must fit.</param>
internal sealed class PortSpacing(FluidAntenna antenna, double wavelengths, int chains)
{
    private static readonly int[] EveryPort = [];

    private readonly PortConflicts all = new(antenna, wavelengths);
    private readonly ConcurrentDictionary<int[], PortConflicts?> known = [];

    public static NumberParameter Distance { get; } =
        new("receiver.min_spacing", 0, 1e4, "The least distance between two chosen ports. Without it any ports may be chosen.")
        {
            Example = "0.25",
            Hint = "The unit is wavelengths.",
            Label = "Least spacing",
            Unit = "wavelengths",
            Phrase = "spacing {0} λ",
        };

    public static Component<PortSpacing> Declaration { get; } = new("spacing", "spacing", "The chosen ports keep their distance.")
    {
        Switch = Distance,
        Family = Feature.Spacing.Words,
        OptionalParameters = [ModelParameters.Ports, ModelParameters.Size],
        Features = [Feature.Spacing],
        Requires = [(Feature.KeptSpacing, "cannot keep its ports apart")],
        IsIdle = arguments => arguments.Number(Distance) == 0,
        Create = arguments => new PortSpacing(arguments.Antenna(), arguments.Number(Distance), arguments.Chains()),
    };

    /// <summary>The conflicts among some ports, or among all for null. It is null where no two are too close.</summary>
    /// <exception cref="InputException">The chains may not fit.</exception>
    public PortConflicts? Among(int[]? candidates) =>
        known.GetOrAdd(candidates ?? EveryPort, static (ports, rule) => rule.Find(ports), this);

    private PortConflicts? Find(int[] candidates)
    {
        PortConflicts conflicts = candidates == EveryPort ? all : new PortConflicts().Restrict(all, candidates);
        int[] ruledOut = [.. conflicts.RuledOutByEach().OrderDescending()];

        // A method that adds one port at a time finds a free one while those so far, however badly placed, cannot rule out all.
        int sure = 0;
        for (int taken = 0; taken < ruledOut.Length; sure++) taken += ruledOut[sure];
        return sure >= chains ? ruledOut[0] > 1 ? conflicts : null : throw new InputException(
            $"{chains} RF chains may not fit {wavelengths} wavelengths apart: one port can rule out "
            + $"{ruledOut[0]} of the {ruledOut.Length} that can be chosen, so there is sure to be room for only {sure}. "
            + $"Lower {Distance}, or use fewer chains.");
    }
}
