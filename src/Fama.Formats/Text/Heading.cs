using System.Globalization;
using System.Text.RegularExpressions;

namespace Fama.Formats.Text;

/// <summary>What a column's heading says, over one line or several. The words of <c>--columns</c> are read as headings too.</summary>
internal sealed partial class Heading
{
    public const string Choices = "sample, port, user, subcarrier, gain, re, im, amplitude, power, db, loss_db, deg, rad and skip";

    // The first word of each line is the meaning of all on it. Of two quantities in one heading, the earlier line decides.
    private static readonly string[][] Vocabulary = [.. """
        sample snapshot trial packet frame realization realisation draw time timestamp
        port rx antenna ant receiver element position
        user tx ue transmitter sender stream
        subcarrier sc tone carrier subband frequency freq
        skip
        deg degree °
        rad radian
        phase arg argument pha ph fase ∠
        angle ang phi theta winkel φ θ
        re real realteil inphase
        im imag imaginary imaginärteil quadrature q
        db dbm
        loss pathloss attenuation
        power squared square sq sqr pow pwr ²
        amplitude amp ampl magnitude mag abs modulus betrag | gain
        value h g channel csi coefficient complex part linear lin v mv w mw rssi unwrapped path signal level measured desired interferer
        index idx id no nr number num hz khz mhz ghz s ms m mm unnamed row
        """.Split('\n').Select(line => line.Split(' '))];

    private static readonly string[] Axes = [.. Vocabulary[..4].Select(line => line[0])];
    private static readonly string[] Quantities = [.. Vocabulary[4..^2].Select(line => line[0])];

    /// <summary>Reads a heading. <paramref name="besideQ"/> makes a lone I the in-phase part.</summary>
    public Heading(string text, bool besideQ = false)
    {
        string start = text[..Math.Min(text.Length, 200)].Replace("**", "^").Replace("^ ", "^").Replace("^2", "²");
        string plain = Compound().Replace(start, match => string.Concat(match.Value.Where(char.IsLetter)).ToLowerInvariant());
        var words = Word().Matches(plain).Select(match => match.Value.ToLowerInvariant())
            .Select(word => (Text: word, Meaning: besideQ && word == "i" ? "re" : MeaningOf(word)))
            .Where(word => word.Meaning != "index").ToList();
        var meanings = words.ConvertAll(word => word.Meaning);
        Holds = Quantities.FirstOrDefault(meanings.Contains, "value") is var first and not "db" ? first
            : meanings.Contains("loss") ? "loss_db" : "db";
        (Text, Meanings) = (text, meanings);
        Unknown = [.. words.Where(word => word.Meaning is null).Select(word => word.Text)];
        Key = string.Join(' ', words.Where(word => !Quantities.Contains(word.Meaning)).Select(word => word.Text));
        Stem = string.Concat(words.Where(word => word.Meaning != "0").Select(word => word.Text));
        Numbers = [.. words.Index().Where(word => word.Item.Meaning == "0").Select(word =>
            (meanings.ElementAtOrDefault(word.Index - 1) is var before && Axes.Contains(before) ? before : null,
            int.TryParse(word.Item.Text, CultureInfo.InvariantCulture, out int number) ? number : -1))];

        // "Port" heads an index; "Port 1" heads one port's values.
        bool user = meanings.Contains("user") && (!meanings.Contains("port") || words.Contains(("tx", "user")));
        string? axis = user ? "user" : meanings.FirstOrDefault(Axes.Contains);
        IndexOf = meanings.All(Axes.Contains) ? axis : null;
        NumberOf = Numbers.Length > 0 ? axis : null;
        IsRowLabel = words.Count == 0 || (Stem.Length == 0 && text.StartsWith("Unnamed", StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>The quantity that is named, by the first word of its line in the vocabulary, or "value" if none is.</summary>
    public string Holds { get; }

    public string Text { get; }

    public string[] Unknown { get; }

    /// <summary>What is left without the words for the quantity, which two columns of one number share.</summary>
    public string Key { get; }

    /// <summary>The words without their numbers, which "h1" and "h2" share.</summary>
    public string Stem { get; }

    /// <summary>The axis whose index the column holds.</summary>
    public string? IndexOf { get; }

    /// <summary>The axis of which the column is one numbered member.</summary>
    public string? NumberOf { get; }

    /// <summary>Each number with the axis that is named before it, as in "rx2_tx1".</summary>
    public (string? Axis, int Number)[] Numbers { get; }

    public int? Number => Numbers is [var only] ? only.Number : null;

    /// <summary>Whether the heading is empty or says only "index".</summary>
    public bool IsRowLabel { get; }

    public bool IsAngle => Holds is "phase" or "angle" or "deg" or "rad";

    public List<string?> Meanings { get; }

    /// <summary>For a column that holds the size of a gain, what turns its numbers into amplitudes.</summary>
    public Func<double, double>? ToAmplitude => Holds switch
    {
        "amplitude" => size => size,
        "power" => Math.Sqrt,
        "db" => size => Math.Pow(10, size / 20),
        "loss_db" => size => Math.Pow(10, -size / 20),
        _ => null,
    };

    /// <summary>Reads the user's list of what the columns hold.</summary>
    public static List<Heading> Stated(string list) => [.. list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).Select(word =>
        new Heading(word) is { Unknown: [], Stem: not "" } known ? known
        : throw new InvalidDataException($"'{word}' is not something that a column can hold. Choose from {Choices}."))];

    /// <summary>A stated word, with the numbers of ports or users that the column's own heading gives it.</summary>
    public string NumberedLike(Heading own) => IndexOf is not null || Numbers.Length > 0 ? Text
        : Text + string.Concat(own.Numbers.Where(part => part.Axis is not null).Select(part => $" {part.Axis}{part.Number}"));

    private static string? MeaningOf(string word) => char.IsAsciiDigit(word[0]) ? "0"
        : Array.Find(Vocabulary, line => line.Contains(word) || (word is [_, _, .., 's'] and not "res" && line.Contains(word[..^1])))?[0];

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+|[0-9]+|[°∠|²]")]
    private static partial Regex Word();

    // Words that a change of case or a hyphen would otherwise split.
    [GeneratedRegex(@"(?<![a-z])dBm?(?![a-z])|[kMG]Hz|(?i:sub[-_ ]?carrier|in[-_ ]?phase)")]
    private static partial Regex Compound();
}
