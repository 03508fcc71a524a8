using System.Text.RegularExpressions;

namespace Fama.Formats.Text;

/// <summary>How a text file's lines split into cells. A space as the delimiter stands for any run of white space.</summary>
internal readonly partial record struct Dialect(char Delimiter)
{
    private static readonly string[] MissingMarks = ["NA", "N/A", "#N/A", "<NA>", "None", "null"];

    /// <summary>The delimiter that leaves the least text unread in the later lines, where titles and headings are over.</summary>
    public static Dialect Detect(IEnumerable<string> lines, bool? decimalComma)
    {
        var body = lines.Skip(lines.Count() / 2).ToList();
        static bool IsNumber(string cell) => NumberParser.IsNumber(cell, true) || NumberParser.IsNumber(cell, false);
        static bool IsList(string cell) =>
            cell is ['[' or '{', .., ']' or '}'] || (cell.Trim('(', ')').Split(' ') is [_, _, _, ..] all && all.All(IsNumber));
        static int Text(string cell) => IsNumber(cell) ? 0 : IsList(cell) ? 1 : cell.Count(c => !char.IsWhiteSpace(c));

        // Labels hold spaces more often than other delimiters, so white space must win clearly.
        double Unread(char c) =>
            body.SelectMany(new Dialect(c).Split).Sum(Text) * (c == ' ' ? 2 : 1) + (c == ',' && decimalComma == true ? 0.5 : 0);
        return new("\t;|, ".Where(c => c == ' ' || body.Any(line => line.Contains(c))).MinBy(Unread));
    }

    /// <summary>Whether a line is a comment. A spreadsheet's #N/A, #DIV/0! and #### are data.</summary>
    [GeneratedRegex(@"^\s*(%|//|```|#(?!(N/A|NV|[A-Z][^,;|\s]*[!?])([,;|\s]|$)|#{3,}[,;|\t]))")]
    public static partial Regex Comment { get; }

    public static bool IsMissing(string cell) => cell.Length == 0 || MissingMarks.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>The cells of a line, trimmed and unquoted.</summary>
    public List<string> Split(string line)
    {
        var cells = new List<string>();
        var rest = Delimiter == ' ' ? line.AsSpan().Trim() : line;
        while (cells.Count <= FileLimits.TextColumns)
        {
            int end = CellEnd(rest);
            var cell = rest[..end].Trim();
            cells.Add(cell is ['"', .. var quoted, '"'] ? quoted.Trim().ToString().Replace("\"\"", "\"") : cell.ToString());
            if (end == rest.Length)
                return Delimiter == ' ' ? JoinParts(cells) : cells;
            rest = Delimiter == ' ' ? rest[end..].TrimStart() : rest[(end + 1)..];
        }
        throw new InvalidDataException($"a line has more than {FileLimits.TextColumns} columns. Save the array as .npy or .mat.");
    }

    private int CellEnd(ReadOnlySpan<char> text)
    {
        int at = text.Length - text.TrimStart(' ').Length;
        if (text[at..] is ['(', ..] or ['[', ..])
            at += Math.Max(0, text[at] == '[' ? text[at..].IndexOf(']') : text[at..Math.Min(text.Length, at + 128)].IndexOf(')'));
        for (bool quoted = false, opens = at < text.Length && text[at] == '"'; at < text.Length; at++)
        {
            if (text[at] == '"' && opens)
                quoted = !quoted;
            else if (!quoted && (Delimiter == ' ' ? char.IsWhiteSpace(text[at]) : text[at] == Delimiter))
                break;
        }
        return at;
    }

    // "1 + 2i" and "1 +2i" are one number each, though white space divides them.
    private static List<string> JoinParts(List<string> words)
    {
        var cells = new List<string>(words.Count);
        for (int i = 0; i < words.Count; i++)
        {
            bool signed = i + 1 < words.Count && NumberParser.IsSign(words[i + 1].FirstOrDefault());
            int parts = !signed ? 1 : words[i + 1].Length == 1 && i + 2 < words.Count ? 3 : 2;
            string joined = parts == 1 ? words[i] : string.Concat(words.GetRange(i, parts));
            bool whole = parts > 1 && NumberParser.IsNumber(joined) && words[i][^1] is not ('i' or 'j');
            cells.Add(whole ? joined : words[i]);
            i += whole ? parts - 1 : 0;
        }
        return cells;
    }
}
