using Fama.Formats;
using Fama.Formats.Arrays;
using Fama.Formats.Text;

namespace Fama.Simulation.ChannelFiles;

/// <summary>The array of a file that holds the channels: one variable, two as real and imaginary parts, or a cell's elements.</summary>
internal sealed class ArrayChoice
{
    private readonly IReadOnlyList<Variable> real;
    private readonly IReadOnlyList<Variable>? imaginary;
    private readonly List<ArrayGroup> rivals = [];
    private readonly List<int[]> gaps = [];

    public ArrayChoice(ArrayFile file, ChannelSource source)
    {
        string[] paths = source.Variable is not { } given ? []
            : given.StartsWith('[') || file.Variables.Any(variable => variable.Name == given) ? [given]
            : VariablePath.Split(given);
        if (paths.Length > 2)
            throw new InvalidDataException(
                $"'{source.Variable}' names {paths.Length} arrays. Name one, or two as real and imaginary parts.");
        real = paths.Length == 0 ? [Only(file, source, rivals)]
            : JoinedUsers.Find(file, paths[0], source.Axes) is { } joined ? [joined]
            : Numbers(file.Find(paths[0]), source);
        imaginary = paths.Length == 2 ? Numbers(file.Find(paths[1]), source) : null;
        Name = source.Variable ?? First.Name;
        if (imaginary is not null)
            CheckPair(paths, imaginary, source);
        NamedAxes = AxesOf(file, First);
    }

    public string Name { get; }

    public Variable First => real[0];

    /// <summary>The number of arrays that are joined along a further axis.</summary>
    public int Layers => real.Count;

    public bool IsComplex => imaginary is not null || real.Any(layer => layer.IsComplex);

    /// <summary>Whether two real arrays are taken together.</summary>
    public bool IsPair => imaginary is not null;

    /// <summary>The names of the empty elements that were skipped.</summary>
    public List<string> Empty { get; } = [];

    /// <summary>The axes as the file names them.</summary>
    public string? NamedAxes { get; }

    /// <summary>Whether an empty element stands before one that is not, so that the later ones are numbered anew.</summary>
    public bool HasGap => gaps.Any(places => places.Any(place => place < Layers));

    /// <summary>The complex arrays that were passed over unasked. None has the shape of a further user.</summary>
    public string? PassedOver => rivals.Count > 0 ? List(rivals) : null;

    private static string[] PolarWords => ["phase", "angle"];

    /// <summary>
    /// The names that a file gives an array's axes:
    /// in the array itself, or as text in <c>NAME_axes</c> or <c>axes</c> beside it.
    /// </summary>
    public static string? AxesOf(ArrayFile file, Variable variable)
    {
        if (variable.Axes is not null)
            return string.Join(',', variable.Axes);
        if (TextOf(file, variable.Name.Split('(')[0] + "_axes") is { } own)
            return own;
        return TextOf(file, "axes") is { } shared && shared.Contains("port", StringComparison.OrdinalIgnoreCase) ? shared : null;
    }

    public NumericArray Open()
    {
        static NumericArray Join(IReadOnlyList<Variable> layers) =>
            layers.Count == 1 ? layers[0].Open() : new StackedArray([.. layers.Select(layer => layer.Open())]);

        return imaginary is null ? Join(real) : new PairedArray(Join(real), Join(imaginary));
    }

    // The variable's strings, joined by commas; null unless it holds text alone.
    private static string? TextOf(ArrayFile file, string name)
    {
        var leaves = file.Variables.FirstOrDefault(variable => variable.Name == name)?.Leaves().Take(64).ToList();
        bool isText = leaves is [_, ..] && leaves.All(leaf => leaf.Text is not null);
        return isText ? string.Join(',', leaves!.Select(leaf => leaf.Text!())) : null;
    }

    private void CheckPair(string[] paths, IReadOnlyList<Variable> second, ChannelSource source)
    {
        if (second.Count != real.Count || !second[0].Shape.SequenceEqual(First.Shape))
        {
            throw new InvalidDataException(
                $"{paths[0]} is {First.ShapeText} and {paths[1]} is {second[0].ShapeText}, but real and imaginary parts have one shape.");
        }
        if (gaps is [var inReal, var inImaginary] && !inReal.SequenceEqual(inImaginary))
            throw new InvalidDataException($"{paths[0]} and {paths[1]} are not empty in the same places, so they do not pair up.");
        if (real.Concat(second).FirstOrDefault(part => part.IsComplex) is { } complex)
        {
            throw new InvalidDataException(
                $"{complex.Name} is complex already, so it cannot be a real or an imaginary part. Name it alone.");
        }
        if (source.Options.Columns is null)
        {
            var pairs = ArrayGroup.Pairs(ArrayGroup.From([First, second[0]]));
            CheckNames(paths, pairs.Select(pair => pair.Real.First).FirstOrDefault(), source);
        }
    }

    private void CheckNames(string[] paths, Variable? namedReal, ChannelSource source)
    {
        if (namedReal is not null && namedReal != First)
        {
            string swapped = $"{paths[1].Trim()},{paths[0].Trim()}";
            throw new InvalidDataException($"the real part comes first in a pair. Give {source.Spell("var", swapped)}.");
        }
        bool polar = paths.Any(path => new Heading(path) is { IsAngle: true } or { ToAmplitude: not null }
            || PolarWords.Any(word => path.Contains(word, StringComparison.OrdinalIgnoreCase)));
        if (namedReal is null && polar && new Heading(paths[1]).Holds != "im")
        {
            throw new InvalidDataException($"{paths[0]} and {paths[1]} look like amplitude and phase, but a pair is read as real and "
                + $"imaginary parts. State what they are, as in {source.Spell("columns", "amplitude,rad")}.");
        }
    }

    private IReadOnlyList<Variable> Numbers(IReadOnlyList<Variable> found, ChannelSource source)
    {
        // A cell that was made longer than it was filled has empty elements.
        if (found.Any(variable => variable.Entries > 0))
        {
            gaps.Add([.. Enumerable.Range(0, found.Count).Where(index => found[index].Entries == 0)]);
            Empty.AddRange(gaps[^1].Select(index => found[index].Name));
            found = [.. found.Where(variable => variable.Entries > 0)];
        }

        if (found.FirstOrDefault(variable => !variable.IsNumeric) is { } other)
        {
            if (other.Members is null)
                throw other.NotNumbers();
            var inside = ArrayGroup.Fitting(ArrayGroup.From(found.SelectMany(variable => variable.Leaves())));
            string content = inside.Count == 0 ? " with no array of numbers in it."
                : $" that holds {List(inside)}. {Advise(inside, source)}";
            throw new InvalidDataException($"{other.Name} is a {other.Type}{content}");
        }
        if (found.FirstOrDefault(variable => !variable.Shape.SequenceEqual(found[0].Shape)) is { } odd)
        {
            throw new InvalidDataException(
                $"{found[0].Name} is {found[0].ShapeText} and {odd.Name} is {odd.ShapeText}, so they cannot be samples of one channel. "
                + $"Choose one, as in {source.Spell("var", odd.Name)}.");
        }
        return found;
    }

    private static Variable Only(ArrayFile file, ChannelSource source, List<ArrayGroup> rivals)
    {
        if (file.Variables is [{ Members: null } alone])
            return alone.IsNumeric ? alone : throw alone.NotNumbers();

        var leaves = new List<Variable>();
        foreach (var variable in file.Variables)
        {
            try
            {
                leaves.AddRange(variable.Leaves());
            }
            catch (InvalidDataException e)
            {
                throw new InvalidDataException(
                    $"in {variable.Name}, {e.Message} To read another variable, name it as in {source.Spell("var", "NAME")}.", e);
            }
        }

        var groups = ArrayGroup.From(leaves);
        var fitting = ArrayGroup.Fitting(groups);
        if (fitting.Count > 1 && source.Axes is { } axes && fitting.FindAll(group => AxisLayout.Fits(group.First, axes)) is [_, ..] ranked)
            fitting = ranked;
        rivals.AddRange(groups.Except(fitting).Where(group => group.First is { IsComplex: true, Entries: > 1 }));
        if (fitting is [var several] && several.WithUserAmong(groups) is { } both)
        {
            throw new InvalidDataException(
                $"it holds {List(groups.FindAll(group => group.First is { IsNumeric: true, Entries: > 1 }))}. "
                + $"If the wanted user is stored apart, give {source.Spell("var", both)} to read both. "
                + $"To read {several.Path} alone, give {source.Spell("var", several.Path)}.");
        }

        // What cannot be read may be the channels, with a lesser array beside it.
        var unread = groups.FirstOrDefault(group => group.First.Advice is not null && group.First.Entries > 1);
        return fitting switch
        {
            [{ Count: 1 } only] when unread is null || (only.First.IsComplex && only.First.Entries > unread.First.Entries) =>
                only.First,
            [] when unread is not null => throw unread.First.NotNumbers(),
            [] => throw new InvalidDataException(
                $"it holds no array of numbers{(groups.Count > 0 ? $", only {List(groups)}" : "")}. "
                + "Save the channels as a numeric matrix."),
            _ => throw new InvalidDataException(
                $"it holds {List(unread is null ? fitting : [.. fitting, unread])}. {Advise(fitting, source)}"),
        };
    }

    private static string List(List<ArrayGroup> groups) =>
        string.Join(", ", groups.Take(12)) + (groups.Count > 12 ? $" and {groups.Count - 12} more (see fama inspect)" : "");

    private static string Advise(List<ArrayGroup> groups, ChannelSource source) =>
        ArrayGroup.Pairs(groups).FirstOrDefault() is ({ } real, { } imaginary)
            ? $"Choose one, or pair two as in {source.Spell("var", $"{real.Path},{imaginary.Path}")}."
            : groups.Take(12).Select(group => group.WithUserAmong(groups)).OfType<string>().FirstOrDefault() is { } both
            ? $"Choose one, as in {source.Spell("var", groups[0].Path)}, or join their users as in {source.Spell("var", both)}."
            : groups is [{ Count: > 1 } alike] ? $"To take them all, give {source.Spell("var", alike.Path)}."
            : $"Choose one, as in {source.Spell("var", groups[0].Path)}.";
}
