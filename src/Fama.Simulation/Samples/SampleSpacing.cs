using Fama.Channels;
using Fama.Components;
using Fama.Selection;

namespace Fama.Simulation.Batches;

/// <summary>A least spacing for the calls that select on a user's samples, whose antenna the user must describe.</summary>
internal static class SampleSpacing
{
    public static IReadOnlyList<Parameter> Parameters { get; } = [PortSpacing.Distance, ModelParameters.Ports, ModelParameters.Size];

    /// <summary>The ports that are too close, or null if none are. One number as the size says that the ports are a line.</summary>
    /// <param name="arguments">The <see cref="Parameters"/> and the chains.</param>
    /// <param name="methods">All that must obey the spacing.</param>
    /// <param name="ports">The ports of a sample.</param>
    public static PortConflicts? Conflicts(Arguments arguments, IEnumerable<Component> methods, int ports)
    {
        (Parameter distance, Parameter grid, Parameter size) = (PortSpacing.Distance, ModelParameters.Ports, ModelParameters.Size);
        if (!arguments.Has(distance) || arguments.Number(distance) == 0)
            return null;
        if (methods.Select(PortSpacing.Refusal).OfType<string>().FirstOrDefault() is { } reason)
            throw new InputException(reason);
        if (!arguments.Has(size))
            throw new InputException($"{distance} needs to know where the ports are. Add {size} in wavelengths: 2 for a line, or 3x1.6.");

        (double w1, double? w2) = arguments.Grid(size);
        if (w2 is not null && !arguments.Has(grid))
            throw new InputException($"{size} is a grid's. Add {grid} to say how the {ports} ports lie on it, such as 150x3.");
        FluidAntenna antenna = arguments.Has(grid) ? arguments.Antenna() : new FluidAntenna(ports, w1);
        if (antenna.Ports != ports)
            throw new InputException($"{grid} has {antenna.Ports} ports, and the samples have {ports}. Make the two agree.");
        return antenna.IsLine || w2 is not null
            ? new PortSpacing(antenna, arguments.Number(distance), arguments.Chains()).Among(candidates: null)
            : throw new InputException($"{size} is a line's, and the ports are a grid. Give both sides in wavelengths, such as 3x1.6.");
    }
}
