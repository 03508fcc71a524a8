using System.CommandLine;
using Fama.Channels;
using Fama.Components;
using Fama.Selection;
using Fama.Simulation.Batches;

namespace Fama.Cli.Selecting;

/// <summary><c>--min-spacing</c> of <c>fama select</c>, and the antenna's size that it needs.</summary>
internal sealed class SpacingOptions
{
    private const string DistanceFlag = "--min-spacing", SizeFlag = "--size";

    private readonly Option<string> distance = new(DistanceFlag)
    {
        HelpName = "X",
        Description = $"The least distance between two chosen ports, in wavelengths. It needs {SizeFlag}",
    };

    private readonly Option<string> size = new(SizeFlag)
    {
        HelpName = "W|W1xW2",
        Description = $"For {DistanceFlag}: the antenna's extent in wavelengths, as a line or with --grid",
    };

    public IEnumerable<Option<string>> All => [distance, size];

    /// <summary>The ports that are too close, if any are. Without <c>--grid</c>, two axes of ports in the file give the grid.</summary>
    public static PortConflicts? Conflicts(SelectRequest request, int ports, int portsAcross)
    {
        List<(Parameter, object)> given = [.. request.Spacing, (MethodParameters.RfChains, request.Selectors[0].RfChains)];
        if (request.Grid is not null || portsAcross > 1)
            given.Add((ModelParameters.Ports, request.Grid is var (n1, n2) ? $"{n1}x{n2}" : $"{ports / portsAcross}x{portsAcross}"));
        return Reworded(() => SampleSpacing.Conflicts(Arguments.Of(given), request.Chosen.Declarations, ports));
    }

    /// <summary>The given values. It is empty without a spacing.</summary>
    public IReadOnlyList<(Parameter, object)> Read(ParseResult parsed)
    {
        if (parsed.GetValue(distance) is null && parsed.GetValue(size) is not null)
            throw new InputException($"{SizeFlag} serves only {DistanceFlag}. Add that, or leave it out.");
        var given = new List<(Parameter, object)>();
        foreach ((Parameter parameter, Option<string> option) in new[] { (PortSpacing.Distance, distance), (ModelParameters.Size, size) })
        {
            if (parsed.GetValue(option) is { } typed)
                given.Add((parameter, Reworded(() => MethodOptions.Value(parameter, typed))));
        }
        return given;
    }

    private static T Reworded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException refusal)
        {
            string message = refusal.Message
                .Replace(PortSpacing.Distance.Name, DistanceFlag, StringComparison.Ordinal)
                .Replace(ModelParameters.Size.Name, SizeFlag, StringComparison.Ordinal)
                .Replace(ModelParameters.Ports.Name, "--grid", StringComparison.Ordinal);
            throw new InputException(message, refusal);
        }
    }
}
