using System.Text.RegularExpressions;
using Fama.ChannelModels;
using Fama.Components;
using Fama.Selection;
using Fama.Simulation.Calls;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Tests.Scenarios;

/// <summary>Makes the keyword arguments of Python's functions from the declarations.</summary>
internal static class PythonSignatures
{
    private const int Width = 130;

    public static IReadOnlyDictionary<string, IReadOnlyList<Key>> Functions { get; } = new Dictionary<string, IReadOnlyList<Key>>
    {
        ["draw"] = [Keys.Preset, Keys.Users, .. Keys.OfPoints.Where(ShapesDraws)],
        ["select"] = Call.SelectKeys,
        ["read"] = [.. FileModel.Reading.Select(Keys.Of)],
    };

    /// <summary>The module that has the names of each choice.</summary>
    public static string Declared(string howToMake)
    {
        var keys = Functions.Values.SelectMany(each => each).Append(Keys.Find("sounding.pattern")!).Distinct().ToList();
        var separators = from key in keys where Separator(key) is not null select $"\"{key.Column}\": \"{Separator(key)}\"";
        var grids = from key in Keys.All where key.Parameter is NumberParameter { AllowsGrid: true } select $"\"{key}\"";
        return $$"""
            # {{howToMake}}
            {{"\"\"\""}}The values that keys take.{{"\"\"\""}}

            from typing import Literal

            {{string.Concat(keys.Where(key => key.Parameter is ChoiceParameter).Select(Literal))}}
            # What stands between the numbers of a value that is given as a tuple or a list.
            SEPARATORS = {{{string.Join(", ", separators)}}}
            GRIDS = [{{string.Join(", ", grids)}}]

            """;
    }

    /// <summary>A function's module, with three parts made anew: the last arguments, their help, and the dict of all its keys.</summary>
    public static string Module(string function, string text)
    {
        string byHand = Regex.Match(text, $@"def {function}\(.*?    # The rest", RegexOptions.Singleline).Value;
        var rest = Functions[function].Where(key => !byHand.Contains($"\n    {key.Column}: ", StringComparison.Ordinal)).ToList();
        text = Fill(text, @"    # The rest.*\n", rest.Select(key => $"    {key.Column}: {TypeOf(key)} | None = None,\n"));
        text = Fill(text, @"    Other Parameters:\n", rest.Select(key => Wrap($"{key.Column}: {Help(key, function)}".Split(' '), 8, 12)), 8);
        return Fill(text, @"    keys: .* = dict\(\n", [Wrap(Functions[function].Select(key => $"{key.Column}={key.Column},"), 8, 8)], 8);
    }

    private static bool ShapesDraws(Key key) => Models.All.Any(model => model.Takes(key.Parameter))
        ? key.Parameter.ShapesTrials
        : key.Stage == Stage.Channel && key.Section != Keys.Sampling.Section && !FileModel.Declaration.Takes(key.Parameter);

    // Replaces the indented lines after a heading.
    private static string Fill(string text, string heading, IEnumerable<string> lines, int indent = 4)
    {
        Match part = Assert.Single(Regex.Matches(text, $"(?<={heading})( {{{indent}}}.*\n)*"), match => text[match.Index - 1] == '\n');
        return text[..part.Index] + string.Concat(lines) + text[(part.Index + part.Length)..];
    }

    private static string Literal(Key key)
    {
        var names = ((ChoiceParameter)key.Parameter).Choices.Where(name => key != Keys.Method || Methods.Find(name) is not null)
            .Where(name => key != Keys.Model || name != FileModel.Declaration.Name).Select(name => $"\"{name}\",").ToList();
        string line = $"{Alias(key)} = Literal[{string.Join(' ', names).TrimEnd(',')}]\n";
        return line.Length <= Width ? line : $"{Alias(key)} = Literal[\n{Wrap(names, 4, 4)}]\n";
    }

    private static string Alias(Key key) => string.Concat(key.Column.Split('_').Select(word => char.ToUpperInvariant(word[0]) + word[1..]));

    private static string? Separator(Key key) =>
        key.Parameter is NumberParameter { AllowsGrid: true } ? "x" : (key.Parameter as TextParameter)?.Separator;

    private static string TypeOf(Key key) => key.Parameter switch
    {
        ChoiceParameter choice => $"_declared.{Alias(key)}" + (choice.Aliases.Any(alias => alias.Typed == "true") ? " | bool" : ""),
        NumberParameter { AllowsGrid: true, Whole: true } => "int | tuple[int, int] | str",
        NumberParameter { AllowsGrid: true } => "float | tuple[float, float] | str",
        NumberParameter number => number.Whole ? "int" : "float",
        TextParameter { Separator: not null } => "str | Sequence[float]",
        TextParameter { JoinsWords: true } => "str | Sequence[str]",
        _ => "str",
    };

    private static string Help(Key key, string function)
    {
        var takers = function == "select" ? Methods.All.Where(method => method.Parameters.Contains(key.Parameter)).Select(method => $"\"{method}\"") : [];
        string only = takers.Any() ? $" It is for {string.Join(" and ", takers)}."
            : function == "draw" && key.BelongsToComponents ? $" It is for {KeyTable.Takers(key.Parameter, Keys.Model)}." : "";
        string unit = key.Parameter.Unit is { } words ? $" Unit: {words}." : "";
        return key.Parameter.Summary + unit + only + (key.Parameter.Default is { } usual ? $" The default is {usual}." : "");
    }

    private static string Wrap(IEnumerable<string> words, int indent, int further)
    {
        List<string> lines = [new(' ', indent - 1)];
        foreach (string word in words)
        {
            if (lines[^1].Length + 1 + word.Length > Width)
                lines.Add(new(' ', further - 1));
            lines[^1] += " " + word;
        }

        return string.Join('\n', lines) + "\n";
    }
}
