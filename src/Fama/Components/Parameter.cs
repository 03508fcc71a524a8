namespace Fama.Components;

/// <summary>
/// A setting, declared once. The scenario key, its line in <c>fama init</c> and in the manual, the command's flag,
/// Python's argument and the plots' labels all follow from it.
/// </summary>
/// <param name="name">The scenario key, such as <c>cuma.rho</c>. No two keys may end in the same word.</param>
/// <param name="summary">What it means: one sentence for users.</param>
internal abstract class Parameter(string name, string summary) : Term(name)
{
    public string Summary => summary;

    /// <summary>The words on a plot's axis, without the unit.</summary>
    public string Label
    {
        get => field ?? char.ToUpperInvariant(Column[0]) + Column[1..].Replace('_', ' ');
        init;
    }

    public string? Unit { get; init; }

    /// <summary>A value in a legend, with {0} for the value, such as "{0} RF chains".</summary>
    public string? Phrase { get; init; }

    /// <summary>The phrase for the value 1, where the plural would be wrong.</summary>
    public string? PhraseOfOne { get; init; }

    /// <summary>The value where none is given, as a user would type it. It must never change: stored work leaves it out.</summary>
    public string? Default { get; init; }

    /// <summary>Another default, or null, given the keys that come before this one. Stored work names it like a given value.</summary>
    public Func<Arguments, string?>? DefaultBeside { get; init; }

    /// <summary>A value to suggest where there is no default.</summary>
    public string? Example { get; init; }

    public bool Required { get; init; }

    /// <summary>Whether a list of values is refused.</summary>
    public bool Single { get; init; }

    /// <summary>False for a setting that leaves every trial as it is, such as a limit or a divisor of a result.</summary>
    public bool ShapesTrials { get; init; } = true;
}

/// <summary>A number from <paramref name="min"/> to <paramref name="max"/>.</summary>
internal sealed class NumberParameter(string name, double min, double max, string summary) : Parameter(name, summary)
{
    public double Min => min;

    public double Max => max;

    public bool Whole { get; init; }

    /// <summary>Advice for a value out of range, which is often a slip of the unit.</summary>
    public string Hint { get; init; } = "";

    /// <summary>Whether 0 is right although it lies below <see cref="Min"/>.</summary>
    public bool AllowsZero { get; init; }

    /// <summary>A word that may stand in place of a number.</summary>
    public string? Word { get; init; }

    /// <summary>Whether two numbers may stand as a grid, such as 150x3.</summary>
    public bool AllowsGrid { get; init; }
}

/// <summary>One of several names.</summary>
internal class ChoiceParameter(string name, IReadOnlyList<string> choices, string summary) : Parameter(name, summary)
{
    public IReadOnlyList<string> Choices => choices;

    /// <summary>What a message calls one of the choices.</summary>
    public string Noun
    {
        get => field ?? Column.Replace('_', ' ');
        init;
    }

    /// <summary>Other spellings that people use.</summary>
    public IReadOnlyList<(string Typed, string Name)> Aliases { get; init; } = [];

    /// <summary>A choice as papers print it.</summary>
    public Func<string, string> LabelOf { get; init; } = choice => choice;
}

/// <summary>A choice among components. The chosen one's own parameters then apply.</summary>
internal sealed class ComponentParameter : ChoiceParameter
{
    public ComponentParameter(string name, IReadOnlyList<Component> components, string summary)
        : base(name, [.. components.Select(component => component.Name)], summary)
    {
        Components = components;
        LabelOf = choice => components.FirstOrDefault(component => component.Name == choice)?.Label ?? choice;
    }

    public IReadOnlyList<Component> Components { get; }
}

/// <summary>Text that is kept as it was typed.</summary>
internal sealed class TextParameter(string name, string summary) : Parameter(name, summary)
{
    /// <summary>Whether the text is words with commas between them, so that a list of words is one value and no sweep.</summary>
    public bool JoinsWords { get; init; }

    /// <summary>For text that is a row of numbers: what stands between them. A call takes them as a list too.</summary>
    public string? Separator { get; init; }
}
