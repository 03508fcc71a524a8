using System.Numerics;
using System.Text.RegularExpressions;
using csFastFloat;

namespace Fama.Formats.Text;

/// <summary>Numbers as MATLAB, NumPy, Excel, Julia and C++ print them: 1-2i, (1+-2j), 1 - 2im, (1,-2), 1-j2.</summary>
internal ref partial struct NumberParser(ReadOnlySpan<char> cell, char mark)
{
    private static readonly string[] MissingMarks = ["", "NA", "N/A", "#N/A", "<NA>", "None", "null"];
    private ReadOnlySpan<char> text = cell;

    /// <summary>Reads a cell with a decimal mark. The other mark groups thousands; in 1,234 only if the mark was stated.</summary>
    public static (Complex Value, bool WrittenComplex)? Parse(ReadOnlySpan<char> cell, char mark, bool stated = false)
    {
        if (new NumberParser(cell, mark).Number() is { } number)
            return number;
        char group = mark == '.' ? ',' : '.';
        bool grouped = Grouped.IsMatch(cell) && cell[cell.IndexOfAny('.', ',')] == group && (stated || cell.CountAny('.', ',') > 1);

        // Fortran writes D for the exponent of a double.
        string plain = grouped ? cell.ToString().Replace($"{group}", "") : cell.ToString().Replace('d', 'e').Replace('D', 'e');
        return new NumberParser(plain, mark).Number();
    }

    /// <summary>A quicker way for the usual cell, which holds one real number in digits and nothing else.</summary>
    public static bool TryPlain(ReadOnlySpan<char> cell, char mark, out double value)
    {
        const int MostDigits = 9;

        int whole = 0, digits = 0;
        for (; cell.Length <= MostDigits && digits < cell.Length && char.IsAsciiDigit(cell[digits]); digits++)
            whole = 10 * whole + (cell[digits] - '0');
        value = whole;
        return cell is [.., >= '0' and <= '9'] and ([>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..]) && (digits == cell.Length
            || (FastDoubleParser.TryParseDouble(cell, out int length, out value, decimal_separator: mark) && length == cell.Length));
    }

    public static bool IsNumber(ReadOnlySpan<char> cell) =>
        TryPlain(cell, '.', out _) || (Parse(cell, '.', stated: true) ?? Parse(cell, ',', stated: true)) is not null;

    public static bool IsMissing(string cell) => MissingMarks.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>A number whose first mark may group thousands.</summary>
    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]*)?$")]
    public static partial Regex Grouped { get; }

    private (Complex, bool)? Number()
    {
        // A spreadsheet guards a leading sign with an apostrophe.
        text = text is ['\'', _, ..] ? text[1..].TrimEnd('\'') : text;
        bool bracketed = text is ['(', .., ')'];
        text = bracketed ? text[1..^1].Trim() : text;
        if (bracketed && text.IndexOf(',') is > 0 and var comma && text[^1] is not ('i' or 'j'))
        {
            var (left, right) = (new NumberParser(text[..comma], '.').Sum(), new NumberParser(text[(comma + 1)..].Trim(), '.').Sum());
            return left is (var re, false) && right is (var im, false) ? (new Complex(re.Real, im.Real), true) : null;
        }

        // To an accountant, (0.5) is negative.
        return Sum() is var (value, complex) && (complex || !bracketed) ? (value, complex) : null;
    }

    private (Complex, bool)? Sum()
    {
        if (Term() is not var (first, imaginary))
            return null;
        if (text.IsEmpty)
            return (imaginary ? new Complex(0, first) : first, imaginary);
        if (text[0] is not ('+' or '-') || Term() is not var (second, other) || other == imaginary || !text.IsEmpty)
            return null;
        return (imaginary ? new Complex(second, first) : new Complex(first, second), true);
    }

    private (double Value, bool Imaginary)? Term()
    {
        double sign = 1;
        for (int signs = 0; signs < 2 && text is ['+' or '-', ..]; signs++, text = text[1..].TrimStart())
            sign = text[0] == '+' ? sign : -sign;

        double? size = Magnitude();
        var unit = size is null ? text : text.TrimStart(" *");
        bool imaginary = unit is ['i' or 'j', ..] || (size is not null && unit is ['I' or 'J', ..]);
        if (imaginary)
        {
            text = size is null ? unit[1..].TrimStart('*') : unit[(unit.StartsWith("im") ? 2 : 1)..];
            size ??= Magnitude() ?? 1;
        }
        text = text.TrimStart();
        return size is null ? null : (sign * size.Value, imaginary);
    }

    private double? Magnitude()
    {
        if (text is ['+' or '-', ..] || !FastDoubleParser.TryParseDouble(text, out int length, out double value, decimal_separator: mark))
            return null;
        text = text[length..];
        return value;
    }
}
