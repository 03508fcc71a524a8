using System.Globalization;

namespace Fama.Simulation.Text;

/// <summary>Lists of numbers: <c>2,4,8</c>, ranges as in MATLAB (<c>2:20</c>, <c>0:5:40</c>), or a mix of both.</summary>
internal static class NumberList
{
    /// <summary>Reads a list. <paramref name="what"/> is the <see cref="Term"/> or the words that a refusal names.</summary>
    public static double[] Parse(string text, object what)
    {
        var values = new List<double>();
        foreach (string item in Items(text))
        {
            double[] parts = [.. item.Split(':').Select(part => TryNumber(part, out double value) ? value : throw NotAList(text, what))];
            if (parts.Length > 3)
                throw NotAList(text, what);
            if (parts.Length == 1)
                values.Add(parts[0]);
            else
                AddRange(values, parts[0], parts.Length == 3 ? parts[1] : 1, parts[^1], $"{what}: the range {item}");
        }
        return values.Count > 0 ? [.. values] : throw NotAList(text, what);
    }

    /// <summary>Reads a list of whole numbers from <paramref name="min"/> to <paramref name="max"/>.</summary>
    public static int[] ParseIntegers(string text, object what, int min, int max) =>
        [.. Parse(text, what).Select(value => double.IsInteger(value) && value >= min && value <= max
            ? (int)value
            : throw new InputException($"{what} takes whole numbers from {Format(min)} to {Format(max)}, not {Format(value)}."))];

    /// <summary>Reads the one whole number of an option, if it is given. 1e6 is one too.</summary>
    public static long? ParseWhole(string? text, object what, double min, double max) =>
        text is null ? null
        : TryNumber(text, out double value) && double.IsInteger(value) && value >= min && value <= max ? (long)value
        : throw new InputException($"{what} takes whole numbers from {Format(min)} to {Format(max)}, not '{text}'.");

    /// <summary>The same for any finite number.</summary>
    public static double? ParseOne(string? text, object what) =>
        text is null ? null
        : TryNumber(text, out double value) ? value : throw new InputException($"{what} takes one number, not '{text}'.");

    /// <summary>Reads one finite number. A minus sign pasted from a paper counts.</summary>
    public static bool TryNumber(string text, out double value) =>
        double.TryParse(text.Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <summary>The shortest text that reads back as the same number, in any locale.</summary>
    public static string Format(double value) => (value + 0.0).ToString(CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>Warns of each range that makes more sense in Python's order, FIRST:LAST:STEP, than in MATLAB's.</summary>
    public static IEnumerable<Message> Warnings(string text, object what)
    {
        foreach (string item in Items(text))
        {
            if (item.Split(':') is not [var a, var b, var c])
                continue;
            if (!TryNumber(a, out double first) || !TryNumber(b, out double middle) || !TryNumber(c, out double last))
                continue;

            double steps = (last - first) / middle, pythonSteps = (middle - first) / last;
            bool missesItsEnd = Math.Abs(steps - Math.Round(steps)) > 1e-9 || steps == 0;
            if (missesItsEnd && double.IsFinite(pythonSteps) && pythonSteps > Math.Max(steps, 1))
            {
                string ending = steps < 1 ? " alone" : steps >= 5 ? ", ..." : "";
                string values = string.Join(", ", Parse(item, what).Take(5).Select(Format)) + ending;
                yield return $"{what}: the range {item} gives {values}, since a range is FIRST:STEP:LAST as in MATLAB. "
                    + $"For {a} to {b} in steps of {c}, write {a}:{c}:{b}.";
            }
        }
    }

    private static string[] Items(string text)
    {
        string tight = string.Join(':', text.Trim().TrimStart('[').TrimEnd(']').Split(':', StringSplitOptions.TrimEntries));
        return tight.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
    }

    private static void AddRange(List<double> values, double first, double step, double last, Message range)
    {
        double steps = Math.Floor((last - first) / step + 1e-9);
        if (step == 0 || steps < 0)
            throw new InputException($"{range} is empty. A range is FIRST:LAST or FIRST:STEP:LAST, as in MATLAB.");
        if (values.Count + steps >= Limits.SweepPoints)
            throw new InputException($"{range} has more than {Limits.SweepPoints} values. Take a larger step.");

        // Decimal arithmetic makes 0:0.1:1 hold 0.3 itself, as typed in a list.
        bool exact = new[] { first, step, last }.All(value => value == 0 || Math.Abs(value) is > 1e-12 and < 1e14);
        for (int i = 0; i <= steps; i++)
            values.Add(exact ? (double)((decimal)first + i * (decimal)step) : first + i * step);
    }

    private static InputException NotAList(string text, object what) =>
        new($"{what}: '{text}' is not a number, a list such as 2,4,8 or a range such as 0:5:40.");
}
