using System.Globalization;
using System.Text;

namespace Fama.Formats;

/// <summary>Keeps a user's text from acting as a formula or a terminal command where it is shown.</summary>
internal static class PlainText
{
    /// <summary>As much of a text as a message can show.</summary>
    public static string Brief(this string text) => text.Length > 40 ? text[..40] + "..." : text;

    /// <summary>The first few items, and the number of the others.</summary>
    public static string Listed<T>(this IReadOnlyCollection<T> items, int most = 5) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");

    /// <summary>
    /// A CSV cell, quoted where needed. Text that a spreadsheet would evaluate gets a leading apostrophe; numbers stay as they are.
    /// </summary>
    public static string CsvCell(string text)
    {
        bool number = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value);
        if (!number && (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..]))
            text = "'" + text;
        bool needsQuotes = text.Any(c => c is ',' or ';' or '"' or '\t' or '\r' or '\n');
        return needsQuotes ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>One line for a terminal: control and text-direction characters are spelled as escapes.</summary>
    public static string Printable(string text)
    {
        var line = new StringBuilder(text.Length);
        foreach (char c in text)
        {
            if (char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069'))
                line.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}");
            else
                line.Append(c);
        }
        return line.ToString();
    }
}
