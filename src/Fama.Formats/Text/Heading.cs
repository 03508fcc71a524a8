using System.Globalization;
using System.Text.RegularExpressions;

namespace Fama.Formats.Text;

/// <summary>The part of a complex number that a column holds.</summary>
internal enum Part
{
    Whole,
    Real,
    Imaginary,
    Amplitude,
    Phase,
}

/// <summary>What a column's heading says, over one line or several.</summary>
internal sealed partial class Heading
{
    private static readonly (string Axis, string[] Words)[] AxisWords =
    [
        ("sample", ["sample", "snapshot", "trial", "packet", "frame", "realization", "realisation", "draw", "time", "timestamp"]),
        ("port", ["port", "rx", "antenna", "ant", "receiver", "element", "position"]),
        ("user", ["user", "tx", "ue", "transmitter", "sender", "stream"]),
        ("subcarrier", ["subcarrier", "sc", "tone", "carrier", "subband", "frequency", "freq"]),
    ];

    private static readonly (Part Part, string[] Words)[] PartWords =
    [
        (Part.Phase, ["phase", "phases", "angle", "ang", "arg", "argument", "pha", "ph", "phi", "theta", "winkel", "fase", "φ", "θ", "∠", "deg", "degree", "degrees", "°", "rad", "radian", "radians"]),
        (Part.Real, ["re", "real", "realteil", "inphase"]),
        (Part.Imaginary, ["im", "imag", "imaginary", "imaginärteil", "quadrature", "q"]),
        (Part.Amplitude, ["amplitude", "amplitudes", "amp", "ampl", "magnitude", "mag", "abs", "modulus", "betrag", "|", "power", "gain", "db", "dbm"]),
    ];

    private static readonly string[] Fillers = ["index", "idx", "id", "no", "nr", "number", "num", "hz", "khz", "mhz", "ghz", "s", "ms", "m", "mm", "unnamed", "row"];

    private readonly string[] words;

    /// <summary>Reads the cells above a column. <paramref name="besideQ"/> makes a lone I the in-phase part.</summary>
    public Heading(IEnumerable<string> cells, bool besideQ = false)
    {
        Text = string.Join(' ', cells.Where(cell => cell.Length > 0));
        string plain = Compound().Replace(Text[..Math.Min(Text.Length, 200)].Replace("^2", "²", StringComparison.Ordinal), match => string.Concat(match.Value.Where(char.IsLetter)).ToLowerInvariant());
        words = [.. Word().Matches(plain).Select(match => match.Value.ToLowerInvariant())];
        Part = besideQ && words.Contains("i") ? Part.Real : PartWords.FirstOrDefault(part => part.Words.Any(words.Contains)).Part;
        Key = string.Join(' ', words.Where(word => word != "i" && !PartWords.Any(part => part.Words.Contains(word))));

        // "Port" heads an index; "Port 1" heads one port's values.
        string[] named = [.. words.Where(word => !Fillers.Contains(word))];
        string?[] axes = [.. named.Where(word => !char.IsDigit(word[0])).Select(AxisOf)];
        bool numbered = named.Any(word => char.IsDigit(word[0]));
        string? axis = axes.Contains("user") && (words.Contains("tx") || !axes.Contains("port")) ? "user" : axes.FirstOrDefault(name => name is not null);
        IndexOf = Part == Part.Whole && !numbered && !axes.Contains(null) ? axis : null;
        NumberOf = numbered ? axis : null;
        Number = named.Where(word => char.IsDigit(word[0])).ToArray() is [var digits] && int.TryParse(digits, CultureInfo.InvariantCulture, out int number) ? number : null;
        Members = [.. named.Index().Where(word => char.IsDigit(word.Item[0]) && word.Item.Length < 10)
            .Select(word => (word.Index > 0 ? AxisOf(named[word.Index - 1]) : null, int.Parse(word.Item, CultureInfo.InvariantCulture)))];
        IsRowLabel = named.Length == 0 || words is ["unnamed", _];
        Stem = string.Concat(named.Where(word => !char.IsDigit(word[0])));
    }

    public string Text { get; }

    public Part Part { get; }

    /// <summary>What is left without the words for the part, which two columns of one number share.</summary>
    public string Key { get; }

    /// <summary>The words without their numbers, which "h1" and "h2" share.</summary>
    public string Stem { get; }

    /// <summary>The axis whose index the column holds.</summary>
    public string? IndexOf { get; }

    /// <summary>The axis of which the column is one numbered member.</summary>
    public string? NumberOf { get; }

    /// <summary>The heading's one number, as in "User 2".</summary>
    public int? Number { get; }

    /// <summary>Each number with the axis that is named before it, as in "rx2_tx1".</summary>
    public (string? Axis, int Number)[] Members { get; }

    /// <summary>Whether the heading is empty or says only "index".</summary>
    public bool IsRowLabel { get; }

    public bool IsQuadrature => words.Contains("q");

    public bool InDecibels => words.Contains("db") || words.Contains("dbm");

    public bool IsPower => words.Contains("power") || words.Contains("²");

    public bool IsLoss => words.Contains("loss") || words.Contains("attenuation");

    public bool? InDegrees => words.Any(word => word is "deg" or "degree" or "degrees" or "°") ? true : words.Any(word => word is "rad" or "radian" or "radians") ? false : null;

    private static string? AxisOf(string word) => AxisWords.FirstOrDefault(axis => axis.Words.Contains(word) || (word[^1] == 's' && axis.Words.Contains(word[..^1]))).Axis;

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+|[0-9]+|[°∠|²]")]
    private static partial Regex Word();

    // Words that a change of case or a hyphen would otherwise split.
    [GeneratedRegex(@"(?<![a-z])dBm?(?![a-z])|[kMG]Hz|(?i:sub[-_ ]?carrier|in[-_ ]?phase)")]
    private static partial Regex Compound();
}
