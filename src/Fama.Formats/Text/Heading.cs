using System.Globalization;
using System.Text.RegularExpressions;

namespace Fama.Formats.Text;

/// <summary>What a column's heading says, over one line or several. The words of <c>--columns</c> are read as headings too.</summary>
/// <remarks><paramref name="besideQ"/> makes a lone I the in-phase part.</remarks>
internal sealed partial class Heading(string text, bool besideQ = false)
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
        amplitude amp ampl magnitude mag abs modulus betrag |
        gain
        value h g channel csi coefficient complex part linear lin v mv w mw rssi unwrapped path signal level measured
        total sum mean average avg median std max maximum min minimum all summe gesamt mittelwert
        desired wanted interferer interference jammer
        au norm normalized normalised rms received relative rel of in
        index idx id no nr number num hz khz mhz ghz s ms m mm unnamed row
        """.Split('\n').Select(line => line.Split(' '))];

    private static readonly string[] Axes = [.. Vocabulary[..4].Select(line => line[0])];
    private static readonly string[] Quantities = [.. Vocabulary[4..^5].Select(line => line[0])];

    private readonly List<(string Text, string? Meaning)> words = [.. Word().Matches(Simplified(text))
        .Select(match => match.Value.ToLowerInvariant())
        .Select(word => (Text: word, Meaning: besideQ && word == "i" ? "re" : MeaningOf(word)))
        .Where(word => word.Meaning != "index")];

    public string Text => text;

    /// <summary>The quantity that is named, by the first word of its line in the vocabulary, or "value" if none is.</summary>
    public string Holds => field ??= Quantities.FirstOrDefault(Says, "value") is var first and not "db" ? first
        : Says("loss") ? "loss_db" : "db";

    public string[] Unknown => [.. words.Where(word => word.Meaning is null).Select(word => word.Text)];

    /// <summary>Whether some of its bytes were not UTF-8.</summary>
    public bool IsGarbled => text.Contains('\ufffd');

    /// <summary>What is left without the words for the quantity, which two columns of one number share.</summary>
    public string Key => string.Join(' ', words.Where(word => !Quantities.Contains(word.Meaning)).Select(word => word.Text));

    /// <summary>The words without their numbers, which "h1" and "h2" share.</summary>
    public string Stem => string.Concat(words.Where(word => word.Meaning != "0").Select(word => word.Text));

    /// <summary>The axis that is named, as in "Port 1", or implied, as in "Interferer".</summary>
    public string? Axis => Says("user") && (!Says("port") || words.Contains(("tx", "user"))) ? "user"
        : words.Find(word => Axes.Contains(word.Meaning)).Meaning ?? (Says("desired") ? "user" : null);

    /// <summary>The axis whose index the column holds. "Port" heads an index; "Port 1" heads one port's values.</summary>
    public string? IndexOf => words.TrueForAll(word => Axes.Contains(word.Meaning)) ? Axis : null;

    /// <summary>The axis of which the column is one member, as in "Port 1" or "Port A".</summary>
    public string? NumberOf => Numbers is [_, ..] || Unknown is [[_]] ? Axis : null;

    /// <summary>Each number with the axis that is named before it, as in "rx2_tx1".</summary>
    public (string? Axis, int Number)[] Numbers => field ??= [.. words.Index().Where(word => word.Item.Meaning == "0").Select(word =>
        (words.ElementAtOrDefault(word.Index - 1).Meaning is var before && Axes.Contains(before) ? before : null,
        int.TryParse(word.Item.Text, CultureInfo.InvariantCulture, out int number) ? number : -1))];

    public int? Number => Numbers is [var only] ? only.Number : null;

    /// <summary>Whether the heading is empty or says only "index".</summary>
    public bool IsRowLabel => words.Count == 0 || (Stem.Length == 0 && text.StartsWith("Unnamed", StringComparison.OrdinalIgnoreCase));

    public bool IsAngle => Holds is "phase" or "angle" or "deg" or "rad";

    /// <summary>For a column that holds the size of a gain, what turns its numbers into amplitudes.</summary>
    public Func<double, double>? ToAmplitude => Holds switch
    {
        "amplitude" or "gain" => size => size,
        "power" => Math.Sqrt,
        "db" => size => Math.Pow(10, size / 20),
        "loss_db" => size => Math.Pow(10, -size / 20),
        _ => null,
    };

    /// <summary>Reads the user's list of what the columns hold.</summary>
    public static List<Heading> Stated(string list) => [.. list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).Select(word =>
        new Heading(word) is { Unknown: [], Stem: not "" } known ? known
        : throw new InvalidDataException($"'{word}' is not something that a column can hold. Choose from {Choices}."))];

    public bool Says(string meaning) => words.Exists(word => word.Meaning == meaning);

    public override string ToString() => $"'{text.Brief()}'";

    private static string Simplified(string text) => Compound().Replace(
        text[..Math.Min(text.Length, 200)].Replace("**", "^").Replace("^ ", "^").Replace("^2", "²"),
        match => string.Concat(match.Value.Where(char.IsLetter)).ToLowerInvariant());

    private static string? MeaningOf(string word) => char.IsAsciiDigit(word[0]) ? "0"
        : Array.Find(Vocabulary, line => line.Contains(word) || (word is [_, _, .., 's'] and not "res" && line.Contains(word[..^1])))?[0];

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+|[0-9]+|[°∠|²]")]
    private static partial Regex Word();

    // Words that a change of case or a hyphen would otherwise split.
    [GeneratedRegex(@"(?<![a-z])dBm?(?![a-z])|[kMG]Hz|(?i:sub[-_ ]?carrier|in[-_ ]?phase|\ba\.u\b)")]
    private static partial Regex Compound();
}
