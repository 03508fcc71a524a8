namespace Fama.Formats.Text;

/// <summary>How a text file's lines split into cells. A space as the delimiter stands for any run of white space.</summary>
internal readonly record struct Dialect(char Delimiter)
{
    private static readonly string[] MissingMarks = ["NA", "N/A", "#N/A", "<NA>", "None", "null"];

    /// <summary>The delimiter that leaves the least text unread in the later lines, where titles and headings are over.</summary>
    public static Dialect Detect(IReadOnlyList<string> lines, bool? decimalComma)
    {
        var body = lines.Skip(lines.Count / 2).ToList();
        var candidates = "\t;|, ".Where(c => c == ' ' || body.Any(line => line.Contains(c, StringComparison.Ordinal))).Select(c => new Dialect(c));

        // Labels hold spaces more often than other delimiters, so white space must win clearly.
        double Unread(Dialect dialect) => body.Sum(line => dialect.Split(line).Where(cell => !NumberParser.IsNumber(cell) && !NumberParser.IsNumber(cell, true) && !NumberParser.IsNumber(cell, false))
            .Sum(cell => (double)cell.Count(c => !char.IsWhiteSpace(c)))) * (dialect.Delimiter == ' ' ? 2 : 1) + (dialect.Delimiter == ',' && decimalComma == true ? 0.5 : 0);

        return candidates.MinBy(Unread);
    }

    /// <summary>Whether a line is a comment. A spreadsheet's error values, such as #N/A and #DIV/0!, are data.</summary>
    public static bool IsComment(string line)
    {
        var text = line.AsSpan().TrimStart();
        if (text is not ['#', ..])
            return text is ['%', ..] or ['/', '/', ..];
        var cell = text.IndexOfAny(",;|\t ") is >= 0 and var end ? text[..end] : text;
        return !(cell is "#N/A" or "#NV" || (cell is [_, >= 'A' and <= 'Z', .., '!' or '?']) || (cell.Length > 3 && cell.Length < text.Length && text[cell.Length] != ' ' && !cell.ContainsAnyExcept('#')));
    }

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
            cells.Add(cell is ['"', .. var quoted, '"'] ? quoted.Trim().ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : cell.ToString());
            if (end == rest.Length)
                return Delimiter == ' ' ? JoinParts(cells) : cells;
            rest = Delimiter == ' ' ? rest[end..].TrimStart() : rest[(end + 1)..];
        }
        throw new InvalidDataException($"a line has more than {FileLimits.TextColumns} columns. Save the array as .npy or .mat.");
    }

    private int CellEnd(ReadOnlySpan<char> text)
    {
        int at = 0;
        while (at < text.Length && text[at] == ' ' && Delimiter != ' ')
            at++;
        if (at < text.Length && text[at] == '(' && text[at..Math.Min(text.Length, at + 128)].IndexOf(')') is > 0 and var close)
            at += close;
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
            int parts = i + 1 == words.Count || words[i + 1] is not [var first, ..] || !NumberParser.IsSign(first) ? 1 : words[i + 1].Length == 1 && i + 2 < words.Count ? 3 : 2;
            string joined = parts == 1 ? words[i] : string.Concat(words.GetRange(i, parts));
            bool whole = parts > 1 && NumberParser.IsNumber(joined) && words[i][^1] is not ('i' or 'j');
            cells.Add(whole ? joined : words[i]);
            i += whole ? parts - 1 : 0;
        }
        return cells;
    }
}
