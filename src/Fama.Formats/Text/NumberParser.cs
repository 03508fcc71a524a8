using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Fama.Formats.Text;

/// <summary>What a cell's number looked like.</summary>
[Flags]
internal enum Notation
{
    None = 0,
    Point = 1,
    Comma = 2,

    /// <summary>A mark that cannot group thousands, unlike the one in 1,234.</summary>
    SurelyDecimal = 4,
    Imaginary = 8,

    /// <summary>More than a sign and digits.</summary>
    NotInteger = 16,
}

/// <summary>Numbers as MATLAB, NumPy, Excel, Julia and C++ print them: 1-2i, (1+-2j), 1 - 2im, (1,-2), 1-j2.</summary>
internal ref partial struct NumberParser(ReadOnlySpan<char> cell, bool? decimalComma)
{
    private static readonly SearchValues<char> DigitsAndMarks = SearchValues.Create("0123456789.,");
    private ReadOnlySpan<char> text = cell.Trim();
    private Notation seen;

    /// <summary>Reads a cell. A number's last mark is the decimal one unless that is stated; the other groups thousands.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, bool? decimalComma, out Complex value, out Notation notation)
    {
        var parser = new NumberParser(cell, decimalComma);
        var number = parser.Number();
        (value, notation) = (number ?? 0, parser.seen);
        return number is not null && parser.text.IsEmpty;
    }

    public static bool IsNumber(ReadOnlySpan<char> cell, bool? decimalComma = null) => TryParse(cell, decimalComma, out _, out _);

    public static bool IsSign(char c) => c is '+' or '-' or '\u2212' or '\u2013';

    private Complex? Number()
    {
        // A spreadsheet guards a leading sign with an apostrophe.
        text = text is ['\'', _, ..] ? text[1..].TrimEnd('\'') : text;
        bool bracketed = text is ['(', .., ')'];
        text = bracketed ? text[1..^1].Trim() : text;
        if (bracketed && text.IndexOf(',') is > 0 and var comma && text[^1] is not ('i' or 'j'))
        {
            bool parsed = TryParse(text[..comma], false, out var re, out var left);
            parsed &= TryParse(text[(comma + 1)..], false, out var im, out seen) && !(left | seen).HasFlag(Notation.Imaginary);
            seen |= left | Notation.Imaginary | Notation.NotInteger;
            text = default;
            return parsed ? new Complex(re.Real, im.Real) : null;
        }

        // To an accountant, (0.5) is negative.
        if (Term() is not var (first, imaginary) || (text.IsEmpty && bracketed && !imaginary))
            return null;
        if ((text.IsEmpty || !IsSign(text[0]) ? (0, !imaginary) : Term()) is not var (second, other) || other == imaginary)
            return null;
        return imaginary ? new Complex(second, first) : new Complex(first, second);
    }

    private (double Value, bool Imaginary)? Term()
    {
        double sign = 1;
        for (int signs = 0; signs < 2 && !text.IsEmpty && IsSign(text[0]); signs++, text = text[1..].TrimStart())
            sign = text[0] == '+' ? sign : -sign;

        double? size = Magnitude();
        var unit = size is null ? text : text.TrimStart(" *");
        bool imaginary = unit is ['i' or 'j', ..] || (size is not null && unit is ['I' or 'J', ..]);
        if (imaginary)
        {
            text = size is null ? unit[1..].TrimStart('*') : unit[(unit.StartsWith("im") ? 2 : 1)..];
            size ??= Magnitude() ?? 1;
            seen |= Notation.Imaginary | Notation.NotInteger;
        }
        text = text.TrimStart();
        return size is null ? null : (sign * size.Value, imaginary);
    }

    private double? Magnitude()
    {
        if (text is ['n' or 'N' or 'i' or 'I', _, _, ..] && Word().Match(text.ToString()) is { Success: true } word)
        {
            text = text[word.Length..];
            seen |= Notation.NotInteger;
            return word.Value[0] is 'n' or 'N' ? double.NaN : double.PositiveInfinity;
        }

        // Fortran writes D for the exponent of a double.
        var mantissa = text[..(text.IndexOfAnyExcept(DigitsAndMarks) is >= 0 and var end ? end : text.Length)].TrimEnd(',');
        var power = text[mantissa.Length..] is ['e' or 'E' or 'd' or 'D', var sign, ..] rest ? rest[(IsSign(sign) ? 2 : 1)..] : [];
        var typed = power is [>= '0' and <= '9', ..] ? text[..^power.TrimStart("0123456789").Length] : mantissa;
        char mark = decimalComma ?? mantissa.LastIndexOf(',') > mantissa.LastIndexOf('.') ? ',' : '.', group = mark == ',' ? '.' : ',';
        bool grouped = mantissa.Contains(group);
        var plain = mark == '.' && !grouped && typed[mantissa.Length..] is [] or ['e' or 'E', <= '9', ..] ? typed
            : typed.ToString().Replace($"{group}", "").Replace(mark, '.').Replace('d', 'e').Replace('D', 'e')
                .Replace('\u2212', '-').Replace('\u2013', '-');
        if ((grouped && !Grouped().IsMatch(mantissa.ToString().Replace(group, ' ')))
            || !double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            return null;

        int at = typed.IndexOf(mark);
        bool mayGroup = !grouped && at is 1 or 2 or 3 && typed[0] != '0' && typed.Length == at + 4 && mantissa.Length == typed.Length;
        seen |= at < 0 ? 0 : (mark == ',' ? Notation.Comma : Notation.Point) | (mayGroup ? 0 : Notation.SurelyDecimal);
        seen |= at >= 0 || typed.Length > mantissa.Length ? Notation.NotInteger : 0;
        text = text[typed.Length..];
        return value;
    }

    [GeneratedRegex("(?i)^(nan|inf(inity)?)")]
    private static partial Regex Word();

    [GeneratedRegex("^[1-9][0-9]*( [0-9]{3})+([.,][0-9]*)?$")]
    private static partial Regex Grouped();
}
