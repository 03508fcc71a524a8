namespace Fama;

internal enum Language
{
    Command,
    Python,
    Matlab,
    CSharp,
}

/// <summary>How one interface spells keys and options.</summary>
/// <param name="Language">Where the user typed them.</param>
/// <param name="OfScenario">Whether the keys come in a scenario, under their full names, rather than as flags or arguments.</param>
internal readonly record struct Wording(Language Language, bool OfScenario)
{
    public static Wording Scenario => new(Language.Command, OfScenario: true);

    public static Wording Flags => new(Language.Command, OfScenario: false);

    /// <summary>An argument that a shell passes on unchanged.</summary>
    public static string Quote(string argument) =>
        argument.Length > 0 && argument.All(IsPlain) ? argument
        : OperatingSystem.IsWindows() ? $"\"{argument}\""
        : $"'{argument.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public string Spell(Term term) => term.IsKey && OfScenario ? term.Name : Language switch
    {
        Language.Python => term == Term.Out ? "out=" : term.Column,
        Language.Matlab => $"'{term.Flag.Replace('-', '_')}'",
        Language.CSharp => term == Term.Out ? "folder" : string.Concat(term.Flag.Split('-').Select(Capitalized)),
        _ => $"--{term.Flag}",
    };

    /// <summary>A term with its value: text, a number, or true for a switch.</summary>
    public string Spell(Term term, object value)
    {
        string plain = Convert.ToString(value, System.Globalization.CultureInfo.InvariantCulture)!;
        string Literal(char quote) => value is string ? $"{quote}{plain}{quote}" : value is bool ? plain.ToLowerInvariant() : plain;
        return (term.IsKey && OfScenario) || Language == Language.CSharp ? $"{Spell(term)} = {Literal('"')}" : Language switch
        {
            Language.Python => $"{term.Column}={(value is true ? "True" : Literal('"'))}",
            Language.Matlab => $"{Spell(term)}, {Literal('\'')}",
            _ => value is true ? Spell(term) : $"{Spell(term)} {Quote(plain)}",
        };
    }

    private static string Capitalized(string word) => char.ToUpperInvariant(word[0]) + word[1..];

    private static bool IsPlain(char c) =>
        char.IsLetterOrDigit(c) || c is '_' or '.' or ',' or '-' or '/' or ':' || (c == '\\' && OperatingSystem.IsWindows());
}
