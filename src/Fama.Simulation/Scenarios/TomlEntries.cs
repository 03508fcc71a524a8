using System.Globalization;
using Fama.Formats;
using Fama.Simulation.Text;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Fama.Simulation.Scenarios;

/// <summary>Reads TOML and <c>--set</c> options into entries that remember where they were typed.</summary>
internal static class TomlEntries
{
    private const int DeepestNesting = 16, LongestKey = 80;
    private const string NotUtf8 = "Some of this text is not UTF-8. Save the file as UTF-8.";

    // Bytes that are not UTF-8 arrive as U+FFFD, which the parser refuses even in a comment. This stands in for it.
    private const char Undecoded = '\ufffc';

    public static List<Entry> Parse(string text, string name)
    {
        // ReplaceLineEndings would also break a line at U+2028 and the like, which TOML allows in comments and strings.
        text = text.TrimStart('\ufeff').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        text = text.Replace('\ufffd', Undecoded);
        var document = ParseSyntax(text, name);

        // Text pasted from a page has no-break spaces where TOML wants plain ones.
        if (document.HasErrors && text.Contains('\u00a0'))
            document = ParseSyntax(text = text.Replace('\u00a0', ' '), name);
        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            int line = error.Span.Start.Line;
            throw new InputException($"{name}:{line + 1}: {Explain(error, text.Split('\n').ElementAtOrDefault(line) ?? "")}");
        }

        var entries = new List<Entry>();
        AddAll(entries, "", document.KeyValues, name);
        foreach (var table in document.Tables)
        {
            string section = Name(table.Name!);
            if (table is TableArraySyntax)
                throw new InputException(
                    $"{name}:{table.Span.Start.Line + 1}: write [{section}] with single brackets, and a list for each key that varies.");
            AddAll(entries, section + ".", table.Items, name);
        }
        return entries;
    }

    /// <summary>Reads KEY=VALUE. The value is TOML, or text whose quotes the shell has taken.</summary>
    public static Entry ParseOverride(string assignment)
    {
        string source = $"--set {Shortened(assignment)}";
        if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } value])
            throw new InputException($"{source}: write KEY=VALUE, such as link.snr_db=20.");
        key = Shortened(key);

        if (value is ['[', .. var list, ']'] && !list.Contains('"') && !list.Contains('\''))
        {
            string[] items = list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            return new Entry(key, [.. items.Select(Bare)], source);
        }
        return value[0] is '[' or '"' or '\'' && ParseSyntax($"value = {value}", source) is { HasErrors: false } document
            ? new Entry(key, Items(document.KeyValues.First().Value, $"{source}: {key}"), source)
            : new Entry(key, [Bare(value)], source);
    }

    /// <summary>A value as a TOML file has it: a number bare, and anything else in quotes.</summary>
    public static string Spell(string value) => NumberList.TryNumber(value, out _) ? value : $"\"{value}\"";

    private static Item Bare(string text) => NumberList.TryNumber(text.Replace("_", "", StringComparison.Ordinal), out double number)
        ? new(NumberList.Format(number), IsNumber: true) { Typed = text }
        : new(text, IsNumber: false);

    private static DocumentSyntax ParseSyntax(string text, string name)
    {
        try
        {
            return SyntaxParser.Parse(text, new TomlSerializerOptions { MaxDepth = DeepestNesting }, name, validate: true);
        }
        catch (TomlException exception)
        {
            throw new InputException($"{name}: its brackets are nested too deep. A key takes a value or a flat list.", exception);
        }
    }

    private static void AddAll(List<Entry> entries, string prefix, IEnumerable<KeyValueSyntax> pairs, string name)
    {
        foreach (var pair in pairs)
        {
            string key = prefix + Name(pair.Key!), source = $"{name}:{pair.Key!.Span.Start.Line + 1}";
            if (pair.Value is InlineTableSyntax table)
                AddAll(entries, key + ".", table.Items.Select(item => item.KeyValue!), name);
            else
                entries.Add(new Entry(key, Items(pair.Value, $"{source}: {key}"), source));
        }
    }

    private static Item[] Items(ValueSyntax? value, string where) =>
        value is ArraySyntax array ? [.. array.Items.Select(item => Scalar(item.Value, where))] : [Scalar(value, where)];

    private static Item Scalar(ValueSyntax? value, string where) => value switch
    {
        IntegerValueSyntax integer => new(integer.Value.ToString(CultureInfo.InvariantCulture), true) { Typed = integer.Token!.Text! },
        FloatValueSyntax real => new(NumberList.Format(real.Value), true) { Typed = real.Token!.Text! },
        StringValueSyntax text when text.Value?.Contains(Undecoded) == true => throw new InputException($"{where}: {NotUtf8}"),
        StringValueSyntax text => new(text.Value ?? "", false, IsQuoted: true),
        BooleanValueSyntax flag => new(flag.Value ? "true" : "false", false),

        // TOML takes a range such as 10:20 for a time of day.
        DateTimeValueSyntax time => new(time.Token?.Text ?? "", false),
        _ => throw new InputException($"{where} takes a value or a flat list. Write a grid as text, such as \"150x3\"."),
    };

    private static string Name(KeySyntax key)
    {
        var parts = key.DotKeys.Select(dotted => dotted.Key).Prepend(key.Key);
        return Shortened(string.Join('.', parts.Select(part => part switch
        {
            BareKeySyntax bare => bare.Key?.Text,
            StringValueSyntax quoted => quoted.Value,
            _ => "",
        })));
    }

    // For messages. No key is this long, so one that is cut is refused as unknown.
    private static string Shortened(string key) => key.Length > LongestKey ? key.Brief() : key;

    private static string Explain(DiagnosticMessage error, string line)
    {
        if (error.Message.Contains("already defined", StringComparison.Ordinal))
            return $"'{Shortened(line.Split('=')[0].Trim())}' appears twice. Keep one; a list, such as [2, 4], sweeps a key.";

        string[] sides = line.Split('#')[0].Split('=', 2, StringSplitOptions.TrimEntries);
        string fix = sides switch
        {
            _ when line.Split('#')[0].Contains(Undecoded) => NotUtf8,
            _ when line.AsSpan().ContainsAny("“”‘’") => "Use straight quotes (\").",
            _ when line.TrimStart() is ['%' or ';' or '/', ..] => "A comment starts with #.",
            [_, var rest] when rest.Split('"')[^1].Contains('%') && !rest.EndsWith('%') => "A comment starts with #.",
            [_, ""] => "The value is missing.",
            [_, [.., ';']] => "Leave out the semicolon.",
            [_, ['"', ..] quoted] when quoted.Contains('\\') => "Write a Windows path in single quotes, or with forward slashes.",
            [_, ['"' or '\'', ..]] => "Close the quotes; several values go in [brackets].",
            [_, ['[', ..]] => "Write a list as [2, 4, 8] or [\"ips\", \"ss\"], and a range as \"0:5:40\".",
            [_, var bare] when bare.Contains(',') => "Write a list in [brackets], and a number with a decimal point and no commas.",
            [_, ['.', ..]] => "Write a 0 before the decimal point.",
            [{ Length: <= LongestKey } key, { Length: < 60 } bare] =>
                $"A number takes no unit, and text, grids and ranges take quotes: {key} = \"{bare}\".",
            _ => "A scenario holds [section] and key = value lines; fama init writes one.",
        };
        string shown = line.Trim() is { Length: > 60 } start ? start[..60] + "..." : line.Trim();
        return $"cannot read '{shown}'. {fix}";
    }
}
