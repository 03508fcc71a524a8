using System.Globalization;
using System.Numerics;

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

/// <summary>Real and complex numbers as MATLAB, NumPy, Excel, Julia and C++ print them: <c>1-2i</c>, <c>(1+-2j)</c>, <c>1 - 2im</c>, <c>(1,-2)</c>, <c>1-j2</c>.</summary>
internal static class NumberParser
{
    /// <summary>Reads a cell. Either mark is taken as decimal unless <paramref name="decimalComma"/> says which; the other then groups thousands.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, bool? decimalComma, out Complex value, out Notation notation)
    {
        (value, notation) = (default, Notation.None);
        text = text.Trim();

        // A spreadsheet guards a leading sign with an apostrophe.
        if (text is ['\'', _, ..])
            text = text[1..].TrimEnd('\'');
        bool bracketed = text is ['(', .., ')'];
        if (bracketed)
        {
            notation = Notation.NotInteger;
            text = text[1..^1].Trim();
            if (text.IndexOf(',') is > 0 and var comma && text[^1] is not ('i' or 'j'))
            {
                notation |= Notation.Imaginary;
                ReadOnlySpan<char> left = text[..comma], right = text[(comma + 1)..];
                bool parsed = Term(ref left, false, ref notation, out double re, out bool leftUnit) & Term(ref right, false, ref notation, out double im, out bool rightUnit);
                value = new Complex(re, im);
                return parsed && !leftUnit && !rightUnit && left.IsEmpty && right.IsEmpty;
            }
        }

        if (!Term(ref text, decimalComma, ref notation, out double first, out bool imaginary))
            return false;
        value = imaginary ? new Complex(0, first) : first;

        // To an accountant, (0.5) is negative.
        if (text.IsEmpty)
            return imaginary || !bracketed;
        if (!IsSign(text[0]) || !Term(ref text, decimalComma, ref notation, out double second, out bool secondImaginary) || secondImaginary == imaginary)
            return false;
        value = imaginary ? new Complex(second, first) : new Complex(first, second);
        return text.IsEmpty;
    }

    /// <summary>As <see cref="TryParse"/>, but also takes 1,250.25 and 1.250,25, which show by themselves which mark is which.</summary>
    public static bool TryParseGrouped(ReadOnlySpan<char> text, bool? decimalComma, out Complex value, out Notation notation)
    {
        if (TryParse(text, decimalComma, out value, out notation))
            return true;
        bool grouped = decimalComma is null && text.Contains('.') && text.Contains(',') && TryParse(text, text.LastIndexOf(',') > text.LastIndexOf('.'), out value, out notation);
        notation |= Notation.SurelyDecimal;
        return grouped;
    }

    public static bool IsNumber(ReadOnlySpan<char> text, bool? decimalComma = null) => TryParseGrouped(text, decimalComma, out _, out _);

    public static bool IsSign(char c) => c is '+' or '-' or '\u2212' or '\u2013';

    private static bool Term(ref ReadOnlySpan<char> text, bool? decimalComma, ref Notation notation, out double value, out bool imaginary)
    {
        double sign = 1;
        text = text.TrimStart();
        for (int signs = 0; signs < 2 && !text.IsEmpty && IsSign(text[0]); signs++, text = text[1..].TrimStart())
            sign = text[0] == '+' ? sign : -sign;

        bool found = Magnitude(ref text, decimalComma, ref notation, out value);
        imaginary = Unit(ref text, afterNumber: found);
        if (!found && imaginary && !Magnitude(ref text, decimalComma, ref notation, out value))
            value = 1;
        if (imaginary)
            notation |= Notation.Imaginary | Notation.NotInteger;
        value *= sign;
        text = text.TrimStart();
        return found || imaginary;
    }

    private static bool Unit(ref ReadOnlySpan<char> text, bool afterNumber)
    {
        var rest = afterNumber ? text.TrimStart(" *") : text;
        if (rest is not ['i' or 'j', ..] && !(afterNumber && rest is ['I' or 'J', ..]))
            return false;
        text = afterNumber ? rest[(rest.StartsWith("im") ? 2 : 1)..] : rest[1..].TrimStart('*');
        return true;
    }

    private static bool Magnitude(ref ReadOnlySpan<char> text, bool? decimalComma, ref Notation notation, out double value)
    {
        value = 0;
        if (text.IsEmpty || char.IsAsciiLetter(text[0]))
            return Word(ref text, ref notation, out value);

        Span<char> digits = stackalloc char[400];
        int length = 0, at = 0, mark = -1;
        for (; at < text.Length && length < digits.Length - 8; at++)
        {
            char c = text[at];
            if (char.IsAsciiDigit(c))
            {
                digits[length++] = c;
            }
            else if (c is not ('.' or ',') || mark >= 0)
            {
                break;
            }
            else if (decimalComma is null || decimalComma == (c == ','))
            {
                notation |= Notation.NotInteger | (c == ',' ? Notation.Comma : Notation.Point);
                digits[mark = length++] = '.';
            }
            else if (length == 0 || text[0] == '0' || !ThreeDigits(text[(at + 1)..]))
            {
                return false;
            }
        }
        if (length == (mark < 0 ? 0 : 1) || text[at - 1] == ',')
            return false;

        // Fortran writes D for the exponent of a double.
        int sign = at + 1 < text.Length && IsSign(text[at + 1]) ? 1 : 0;
        bool exponent = at + 1 + sign < text.Length && text[at] is 'e' or 'E' or 'd' or 'D' && char.IsAsciiDigit(text[at + 1 + sign]);
        if (mark >= 0 && (exponent || mark is 0 or > 3 || digits[0] == '0' || length - mark != 4))
            notation |= Notation.SurelyDecimal;
        if (exponent)
        {
            notation |= Notation.NotInteger;
            digits[length++] = 'e';
            digits[length++] = sign == 1 && text[at + 1] != '+' ? '-' : '+';
            for (at += 1 + sign; at < text.Length && char.IsAsciiDigit(text[at]) && length < digits.Length; at++)
                digits[length++] = text[at];
        }
        text = text[at..];
        return double.TryParse(digits[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    private static bool ThreeDigits(ReadOnlySpan<char> text) => (text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length) == 3;

    private static bool Word(ref ReadOnlySpan<char> text, ref Notation notation, out double value)
    {
        bool nan = text.StartsWith("nan", StringComparison.OrdinalIgnoreCase);
        value = nan ? double.NaN : double.PositiveInfinity;
        if (!nan && !text.StartsWith("inf", StringComparison.OrdinalIgnoreCase))
            return false;
        text = text[(text.StartsWith("infinity", StringComparison.OrdinalIgnoreCase) ? 8 : 3)..];
        notation |= Notation.NotInteger;
        return true;
    }
}
