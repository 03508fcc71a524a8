using System.Numerics;

namespace Fama.Formats.Text;

/// <summary>One number for each row of a table, from one column or from two that hold its parts.</summary>
internal sealed record ValueColumns(Column First, Column? Second, Func<int, Complex> At)
{
    public bool IsComplex => Second is not null || First.IsComplex;

    public static ValueColumns Whole(Column column) => new(column, null, row => column[row]);

    /// <summary>Pairs real with imaginary parts and amplitudes with phases. The list is empty if the headings name no such parts.</summary>
    public static List<ValueColumns> Pairs(List<Column> columns, ReadOptions options)
    {
        var parts = columns.Where(column => !column.IsComplex).ToLookup(column => column.Heading.Part);

        // A table that has both forms says the same twice.
        if (parts.Contains(Part.Imaginary))
            return [.. Match([.. parts[Part.Real]], [.. parts[Part.Imaginary]], "real", "imaginary").Select(Cartesian)];
        if (parts.Contains(Part.Phase) && !columns.Any(column => column.IsComplex))
            return [.. Match([.. parts[Part.Amplitude]], [.. parts[Part.Phase]], "amplitude", "phase").Select(pair => Polar(pair.First, pair.Second, options))];
        return [];
    }

    private static IEnumerable<(Column First, Column Second)> Match(List<Column> first, List<Column> second, string firstKind, string secondKind)
    {
        if (first.Count != second.Count)
        {
            throw new InvalidDataException($"{second[0].Name} holds a{(secondKind == "phase" ? " phase" : "n imaginary part")}, and the table has {first.Count} {firstKind} and {second.Count} {secondKind} columns. "
                + "Head them in pairs, such as Re1, Im1 or Amplitude1, Phase1_deg.");
        }

        // Columns pair by name where their names tell them apart, and otherwise in order.
        var byKey = second.ToLookup(column => column.Heading.Key);
        bool named = first.DistinctBy(column => column.Heading.Key).Count() == first.Count && first.All(column => byKey[column.Heading.Key].Count() == 1);
        return named ? first.Select(column => (column, byKey[column.Heading.Key].First())) : first.Zip(second);
    }

    private static ValueColumns Cartesian((Column Real, Column Imaginary) pair) => new(pair.Real, pair.Imaginary, row => new Complex(pair.Real.Reals[row], pair.Imaginary.Reals[row]));

    private static ValueColumns Polar(Column amplitude, Column phase, ReadOptions options)
    {
        bool degrees = options.PhaseInDegrees ?? phase.Heading.InDegrees
            ?? throw new InvalidDataException($"{amplitude.Name} and {phase.Name} hold amplitude and phase, and the phase has no unit. {(options.LacksChoices ? "Put" : "Give --phase deg or --phase rad, or put")} deg or rad in its heading.");
        var heading = amplitude.Heading;
        if (!heading.InDecibels && amplitude.Reals.Any(value => value < 0))
            throw new InvalidDataException($"{amplitude.Name} has negative values, which an amplitude cannot have. If they are decibels, put dB in its heading.");
        if (heading.IsLoss)
            throw new InvalidDataException($"{amplitude.Name} holds a loss. Give the gain instead, headed Amplitude or Gain_dB.");

        return new ValueColumns(amplitude, phase, row =>
        {
            double size = amplitude.Reals[row], angle = phase.Reals[row];
            var (sin, cos) = degrees ? double.SinCosPi(angle / 180) : Math.SinCos(angle);
            return (heading.InDecibels ? Math.Pow(10, size / 20) : heading.IsPower ? Math.Sqrt(size) : size) * new Complex(cos, sin);
        });
    }
}
