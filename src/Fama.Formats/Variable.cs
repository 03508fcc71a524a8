using Fama.Formats.Arrays;

namespace Fama.Formats;

/// <summary>Something in a file: numbers, text, a cell, a struct or an object. Its content is read only when asked for.</summary>
/// <param name="name">The whole path to it, as in <c>c{1}.gain</c>.</param>
/// <param name="type">NumPy's name for numbers; otherwise the file's own word, such as "cell".</param>
/// <param name="shape">The lengths of its axes, where the file tells them.</param>
internal sealed class Variable(string name, string type, long[] shape)
{
    public const string Cell = "cell";
    public const string Struct = "struct";

    private IReadOnlyList<Variable>? children;

    public string Name { get; } = name.Length <= FileLimits.PathLength ? name
        : throw new InvalidDataException(
            $"the name that starts with {name[..40]} is longer than {FileLimits.PathLength} characters. "
            + "Save the channels under a shorter one.");

    public string Type => type;

    public long[] Shape => shape;

    public long Entries { get; } = FileLimits.Entries(shape);

    public string ShapeText => shape.Length > 0 ? string.Join('x', shape) : IsNumeric ? "scalar" : "";

    public bool IsNumeric => Numbers is not null;

    public bool IsComplex { get; init; }

    /// <summary>Whether the writer dropped trailing axes of length 1, as MATLAB does.</summary>
    public bool DropsTrailingAxes { get; init; }

    /// <summary>The names of the axes, where the table's headings give them.</summary>
    public string[]? Axes { get; init; }

    /// <summary>For a table, how each of its columns was read.</summary>
    public string? Columns { get; init; }

    /// <summary>Why a table's axes must be named, and how.</summary>
    public string? AxesDoubt { get; init; }

    /// <summary>Whether a real table's headings say that its values are amplitudes.</summary>
    public bool HoldsAmplitudes { get; init; }

    /// <summary>What a table calls its users, in order.</summary>
    public IReadOnlyList<string> UserNames { get; init; } = [];

    /// <summary>What to do about a variable that cannot be read as numbers.</summary>
    public string? Advice { get; init; }

    public Func<NumericArray>? Numbers { get; init; }

    /// <summary>Opens only the entries before the given indices, where that spares work or a refusal.</summary>
    public Func<long[], NumericArray>? Corner { get; init; }

    /// <summary>Makes those refusals of <see cref="Open"/> that need little reading.</summary>
    public Action? Check { get; init; }

    /// <summary>Reads a short text. Several strings are joined by commas.</summary>
    public Func<string>? Text { get; init; }

    /// <summary>Lists a cell's elements, a struct array's elements, or one struct's fields.</summary>
    public Func<IEnumerable<Variable>>? Members { get; init; }

    public IReadOnlyList<Variable> Children => children ??= [.. Members?.Invoke() ?? []];

    public NumericArray Open() => Numbers?.Invoke() ?? throw NotNumbers();

    /// <summary>The entries from <paramref name="start"/> up to, but without, <paramref name="end"/>.</summary>
    public Variable Part(string path, long[] start, long[] end)
    {
        long[] lengths = [.. end.Zip(start, (to, from) => to - from)];
        return new Variable(path, type, lengths)
        {
            IsComplex = IsComplex,
            DropsTrailingAxes = DropsTrailingAxes,
            Axes = Axes,
            Numbers = () => new PartArray(Corner?.Invoke(end) ?? Open(), start, lengths),
        };
    }

    public InvalidDataException NotNumbers()
    {
        string subject = Name.Length > 0 ? Name : "it";
        return new InvalidDataException($"{subject} holds {type}, which cannot be read as numbers.{(Advice is null ? "" : " " + Advice)}");
    }

    /// <summary>Every variable inside this one, at any depth, that has no members itself.</summary>
    public IEnumerable<Variable> Leaves()
    {
        var pending = new Stack<(Variable Variable, int Depth)>([(this, 0)]);
        while (pending.TryPop(out var next))
        {
            if (next.Depth > FileLimits.Nesting)
                throw new InvalidDataException(
                    $"{Name} is nested more than {FileLimits.Nesting} deep. Save the channels as a variable of their own.");
            if (next.Variable.Members is null)
                yield return next.Variable;
            foreach (var child in next.Variable.Children.Reverse())
                pending.Push((child, next.Depth + 1));
        }
    }
}
