using System.Globalization;

namespace Fama.Cli.Plots;

/// <summary>A mark on an axis. A minor one has no label; a power of ten is "10" with an exponent.</summary>
internal readonly record struct Tick(double Value, string Label, string Exponent = "");

/// <summary>An axis fitted to its data: the range, the ticks, and the place of a value along it.</summary>
internal sealed record Scale(double Min, double Max, bool Log, IReadOnlyList<Tick> Ticks)
{
    /// <summary>From 0 at <see cref="Min"/> to 1 at <see cref="Max"/>, bounded so that far values stay drawable.</summary>
    public float Place(double value) =>
        (float)Math.Clamp(Log ? (Math.Log(Math.Max(value, 0)) - Math.Log(Min)) / (Math.Log(Max) - Math.Log(Min)) : (value - Min) / (Max - Min), -100, 100);

    public static Scale Fit(Axis axis, IEnumerable<double> data)
    {
        if (axis.Categories is { } names)
            return new Scale(-0.5, names.Count - 0.5, false, [.. names.Select((name, i) => new Tick(i, name))]);

        double[] values = [.. data.Where(value => double.IsFinite(value) && (!axis.Log || value > 0)).DefaultIfEmpty(1)];
        double min = axis.Min ?? Math.Min(values.Min(), axis.Max ?? double.MaxValue), max = Math.Max(min, axis.Max ?? values.Max());
        return axis.Log ? Logarithmic(axis, min, max) : Linear(axis, min, max, values.All(double.IsInteger));
    }

    private static Scale Linear(Axis axis, double min, double max, bool whole)
    {
        bool flat = max - min <= 1e-9 * Math.Abs(max);
        double margin = flat ? Math.Max(1, Math.Abs(max) / 10) : 0.04 * (max - min);
        min = axis.Min ?? min - margin;
        max = axis.Max ?? max + margin;

        double unit = Math.Pow(10, Math.Floor(Math.Log10((max - min) / 8)));
        double step = unit * ((double[])[1, 2, 5, 10]).First(factor => (max - min) / (unit * factor) <= 9);
        if (whole && max - min >= 1)
            step = Math.Max(step, 1);
        double first = Math.Ceiling(min / step - 1e-9);
        int count = (int)(Math.Floor(max / step + 1e-9) - first) + 1;
        return new Scale(min, max, false, [.. Enumerable.Range(0, count).Select(i => (first + i) * step).Select(value => new Tick(value, Number(value)))]);
    }

    private static Scale Logarithmic(Axis axis, double min, double max)
    {
        min = axis.Min ?? RoundDown(min * 0.999);
        max = axis.Max ?? Math.Max(RoundUp(max), RoundUp(min * 1.5));
        double decades = Math.Log10(max) - Math.Log10(min);
        int stride = (int)Math.Ceiling(decades / 9);

        var ticks = new List<Tick>();
        for (int exponent = (int)Math.Floor(Math.Log10(min)); exponent <= Math.Log10(max) + 1e-9; exponent++)
        {
            for (int digit = 1; digit <= (decades <= 7 ? 9 : 1); digit++)
            {
                double value = digit * Math.Pow(10, exponent);
                if (value < min * (1 - 1e-9) || value > max * (1 + 1e-9))
                    continue;
                if (decades < 2)
                    ticks.Add(new Tick(value, digit is 1 or 2 or 5 || decades < 0.6 ? Number(value) : ""));
                else
                    ticks.Add(digit == 1 && exponent % stride == 0 ? new Tick(value, "10", Number(exponent)) : new Tick(value, ""));
            }
        }
        return new Scale(min, max, true, ticks);
    }

    private static double RoundDown(double value) => Rounds(value).Last(round => round <= value);

    private static double RoundUp(double value) => Rounds(value).First(round => round >= value * (1 - 1e-12));

    private static IEnumerable<double> Rounds(double value) =>
        ((double[])[0.5, 1, 2, 5, 10]).Select(digit => digit * Math.Pow(10, Math.Floor(Math.Log10(value))));

    private static string Number(double value) => (value + 0.0).ToString("G10", CultureInfo.InvariantCulture).Replace('E', 'e').Replace('-', '−');
}
