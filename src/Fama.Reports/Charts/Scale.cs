using System.Globalization;

namespace Fama.Reports.Charts;

/// <summary>A mark on an axis. A minor one has no label; a power of ten is "10" with an exponent.</summary>
internal readonly record struct Tick(double Value, string Label, string Exponent = "");

/// <summary>An axis fitted to its data: the range, the ticks, and the place of a value along it.</summary>
internal sealed record Scale(double Min, double Max, bool Log, IReadOnlyList<Tick> Ticks)
{
    private const double Margin = 0.04;

    /// <summary>Whether its ticks are the names of categories.</summary>
    public bool IsOfNames { get; private init; }

    /// <summary>From 0 at <see cref="Min"/> to 1 at <see cref="Max"/>, bounded so that far values stay drawable.</summary>
    public float Place(double value)
    {
        double Along(double x) => Log ? Math.Log(Math.Max(x, 0)) : x;
        return (float)Math.Clamp((Along(value) - Along(Min)) / (Along(Max) - Along(Min)), -100, 100);
    }

    /// <summary>The value at a <see cref="Place"/>.</summary>
    public double At(double place) => Log ? Min * Math.Pow(Max / Min, place) : Min + (Max - Min) * place;

    public bool Holds(double value) => Place(value) is >= -1e-6f and <= 1 + 1e-6f;

    public static Scale Of(IReadOnlyList<string> categories) =>
        new(-0.5, categories.Count - 0.5, false, [.. categories.Select((name, i) => new Tick(i, name))]) { IsOfNames = true };

    /// <summary>The scale around some data. An end that is given is kept exactly.</summary>
    public static Scale Fit(IEnumerable<double> data, bool log = false, double? min = null, double? max = null)
    {
        double[] values = [.. data.Where(value => double.IsFinite(value) && (!log || value > 0)).DefaultIfEmpty(1)];
        double least = min ?? Math.Min(values.Min(), max ?? double.MaxValue);
        double most = Math.Max(least, max ?? values.Max());
        if (log)
        {
            least = min ?? RoundDown(least * 0.999);
            return Logarithmic(least, max ?? RoundUp(Math.Max(most, least * 1.5)));
        }

        bool flat = most - least <= 1e-9 * Math.Abs(most);
        double margin = flat ? Math.Max(1, Math.Abs(most) / 10) : Margin * (most - least);
        return Linear(min ?? least - margin, max ?? most + margin, whole: values.All(double.IsInteger));
    }

    /// <summary>A logarithmic scale with the margins of a linear one, for values that were chosen, such as 1 to 50 ports.</summary>
    public static Scale Around(IEnumerable<double> data)
    {
        double[] values = [.. data.Where(value => double.IsFinite(value) && value > 0).DefaultIfEmpty(1)];
        double ratio = values.Max() / values.Min(), margin = Math.Pow(ratio, Margin);
        return ratio < 3 ? Fit(values, log: true) : Logarithmic(values.Min() / margin, values.Max() * margin);
    }

    /// <summary>The nearest 1, 2 or 5 times a power of ten at or below a value.</summary>
    public static double RoundDown(double value) => Rounds(value).Last(round => round <= value);

    private static Scale Linear(double min, double max, bool whole)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10((max - min) / 8)));
        double step = unit * ((double[])[1, 2, 5, 10]).First(factor => (max - min) / (unit * factor) <= 9);
        if (whole && max - min >= 1)
            step = Math.Max(step, 1);
        double first = Math.Ceiling(min / step - 1e-9);
        int count = (int)(Math.Floor(max / step + 1e-9) - first) + 1;
        var values = Enumerable.Range(0, count).Select(i => (first + i) * step);
        return new Scale(min, max, false, [.. values.Select(value => new Tick(value, Number(value)))]);
    }

    private static Scale Logarithmic(double min, double max)
    {
        double decades = Math.Log10(max) - Math.Log10(min);
        int stride = (int)Math.Ceiling(decades / 11);
        bool plain = decades < 2 || (decades < 2.5 && min > 0.5 && max < 2000);

        var ticks = new List<Tick>();
        for (int exponent = (int)Math.Floor(Math.Log10(min)); exponent <= Math.Log10(max) + 1e-9; exponent++)
        {
            for (int digit = 1; digit <= (decades <= 7 ? 9 : 1); digit++)
            {
                double value = digit * Math.Pow(10, exponent);
                if (value < min * (1 - 1e-9) || value > max * (1 + 1e-9))
                    continue;
                if (plain)
                    ticks.Add(new Tick(value, digit is 1 or 2 or 5 || decades < 0.6 ? Number(value) : ""));
                else
                    ticks.Add(digit == 1 && exponent % stride == 0 ? new Tick(value, "10", Number(exponent)) : new Tick(value, ""));
            }
        }
        return new Scale(min, max, true, ticks);
    }

    private static double RoundUp(double value) => Rounds(value).First(round => round >= value * (1 - 1e-12));

    private static IEnumerable<double> Rounds(double value) =>
        ((double[])[0.5, 1, 2, 5, 10]).Select(digit => digit * Math.Pow(10, Math.Floor(Math.Log10(value))));

    private static string Number(double value) =>
        (value + 0.0).ToString("G10", CultureInfo.InvariantCulture).Replace('E', 'e').Replace('-', '−');
}
