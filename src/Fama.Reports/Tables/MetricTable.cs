using System.Globalization;
using Fama.Formats;
using Fama.Simulation;
using Fama.Simulation.Scenarios;

namespace Fama.Reports.Tables;

/// <summary>One metric as text: the swept key down, and the curves across, each value with its own interval.</summary>
internal sealed class MetricTable
{
    /// <summary>A blank line, the title, the headings and the rule under them.</summary>
    private const int Overhead = 4;

    private const int LeastRows = 5, LongestName = 30;

    private readonly Pivot pivot;
    private readonly string across;
    private readonly List<string> down;
    private readonly List<List<ResultRow>> rows;

    public MetricTable(Pivot pivot)
    {
        this.pivot = pivot;
        string swept = pivot.SweptColumn([]);
        var compared = pivot.Compared([swept]);
        across = compared.FirstOrDefault("");
        down = [.. compared.Skip(1), swept];
        rows = pivot.Split(pivot.Rows, down);
        Decimals = pivot.Rows.All(row => !(Math.Abs(row.Value % 1) > 0 || row.High % 1 > 0)) ? 0 : 2;
    }

    public Pivot Pivot => pivot;

    private int Decimals { get; }

    /// <summary>The table in about <paramref name="most"/> lines at the most, and how many of its values those show.</summary>
    public (List<string> Lines, int Shown) Write(int most)
    {
        if (pivot.Rows is [var only])
            return ([$"{Name(only)}: {Value(only)}{TrialsOf([only], " from ")}"], 1);

        var curves = pivot.Values(across);
        var blocks = Blocks(curves).Take(Math.Max(1, most / (Overhead + Math.Min(LeastRows, rows.Count)))).ToList();
        var shown = Thinned(Math.Max(LeastRows, most / blocks.Count - Overhead));
        var lines = new List<string>();
        int count = 0;
        foreach (var block in blocks)
        {
            var values = shown.SelectMany(row => row).Where(row => block.Contains(row.Cell(across))).ToList();
            if (values.Count == 0)
                continue;

            // Trials that differ get a column for each curve, if there is room.
            var counted = values.Where(pivot.IsSimulated).DistinctBy(row => row.Trials).Count() > 1
                ? Block(block, shown, withTrials: true)
                : null;
            bool withTrials = counted is not null && Fits(counted);
            string interval = values.Exists(pivot.IsSimulated) ? " [95% interval]" : "";
            lines.AddRange(["", $"{Name(values[0])}{interval}{(withTrials ? "" : TrialsOf(values, ", "))}"]);
            lines.AddRange(withTrials ? counted! : Block(block, shown, withTrials: false));
            count += values.Count;
        }
        return (lines, count);
    }

    // The metric, with the settings that only it has.
    private string Name(ResultRow row)
    {
        string threshold = row.Cell(Keys.Outage.Column);
        bool shared = threshold.Length > 0 && pivot.Values(Keys.Outage.Column).Count == 1;
        return PlainText.Printable(Labels.Metric(row.Metric) + (shared ? $" at {Labels.Value(Keys.Outage.Column, threshold)}" : ""));
    }

    // As many curves side by side as the width allows.
    private IEnumerable<List<string>> Blocks(List<string> curves)
    {
        List<string> block = [];
        var sample = Thinned(200);
        foreach (string curve in curves)
        {
            if (block.Count > 0 && !Fits(Block([.. block, curve], sample, withTrials: false)))
            {
                yield return block;
                block = [];
            }
            block.Add(curve);
        }
        yield return block;
    }

    private static bool Fits(List<string> lines) => lines.TrueForAll(line => line.Length <= Summary.Width);

    // Keeps evenly spaced values of the swept key, with both ends, and then as many of the other keys' values as fit.
    private List<List<ResultRow>> Thinned(int most)
    {
        if (rows.Count <= most)
            return rows;
        var swept = pivot.Values(down[^1]);
        int groups = rows.DistinctBy(row => row[0].Identity(down[..^1])).Count();
        int count = Math.Max(3, most / groups);
        var kept = Enumerable.Range(0, count).Select(i => swept[(int)Math.Round(i * (swept.Count - 1.0) / (count - 1))]).ToHashSet();
        return [.. rows.Where(row => kept.Contains(row[0].Cell(down[^1]))).Take(most - most % kept.Count)];
    }

    private List<string> Block(List<string> curves, List<List<ResultRow>> shown, bool withTrials)
    {
        bool efficiency = down.Contains(Keys.Mcs.Column)
            && shown.TrueForAll(row => row.Select(pivot.EfficiencyOf).Distinct().ToList() is [> 0]);
        string[] Optional(bool wanted, string cell) => wanted ? [cell] : [];
        string Heading(string curve) => across.Length == 0 ? pivot.Metric.Name : Brief(Labels.Value(across, curve));

        var table = new TextTable(
        [
            .. down,
            .. Optional(efficiency, Declared.Metric(Declared.Efficiency).Unit!),
            .. curves.SelectMany(curve => (string[])[Heading(curve), .. Optional(withTrials, "trials")]),
        ]);
        foreach (var row in shown.Where(row => row.Exists(value => curves.Contains(value.Cell(across)))))
        {
            var values = curves.Select(curve => row.Find(value => value.Cell(across) == curve));
            table.Add(
            [
                .. down.Select(column => row[0].Cell(column) is { Length: > 0 } cell ? Brief(Labels.Bare(column, cell)) : "-"),
                .. Optional(efficiency, Fixed(pivot.EfficiencyOf(row[0]), 3)),
                .. values.SelectMany(value => (string[])[Value(value), .. Optional(withTrials, value is null ? "" : Count(value.Trials))]),
            ]);
        }
        return table.Lines();
    }

    private string Value(ResultRow? row)
    {
        if (row is null)
            return "";
        if (pivot.IsAtLeast(row))
            return Labels.AtLeast(row.Low);
        string value = double.IsNaN(row.Value) ? "no value"
            : pivot.Metric.Logarithmic ? Rate(row.Value, "0.00e+0")
            : Fixed(row.Value, Decimals);
        bool open = double.IsNaN(row.Low) && double.IsNaN(row.High);
        if (!pivot.IsSimulated(row) || (row.Low == row.High && !pivot.Searched) || (open && double.IsNaN(row.Value)))
            return value;
        if (pivot.Metric.Logarithmic)
            value = value.PadRight("1.23e-4".Length);
        return open
            ? $"{value} [no interval]"
            : $"{value} [{Limit(row.Low, MidpointRounding.ToNegativeInfinity)}, {Limit(row.High, MidpointRounding.ToPositiveInfinity)}]";
    }

    // A rate's limits have a digit less than its value, and are rounded outward so that they still hold it.
    private string Limit(double limit, MidpointRounding direction)
    {
        if (!pivot.Metric.Logarithmic || !(limit > 0))
            return Fixed(limit, pivot.Metric.Logarithmic ? 0 : Decimals);
        double unit = Math.Pow(10, Math.Floor(Math.Log10(limit)) - 1);
        double rounded = Math.Round(Math.Round(limit / unit, 6), direction) * unit;
        return Rate(Math.Abs(rounded - 1) < 1e-9 ? 1 : rounded, "0.0e+0");
    }

    private string TrialsOf(List<ResultRow> values, string lead)
    {
        long least = values.Min(row => row.Trials), most = values.Max(row => row.Trials);
        string range = least == most ? Count(most) : $"{Count(least)} to {Count(most)}";
        return values.Exists(pivot.IsSimulated) ? $"{lead}{range} trial{(most == 1 ? "" : "s")}" : "";
    }

    private static string Count(long trials) => trials.ToString("N0", CultureInfo.InvariantCulture);

    private static string Rate(double value, string format) =>
        value is 0 or 1 or double.NaN ? Fixed(value, 0) : value.ToString(format, CultureInfo.InvariantCulture);

    private static string Fixed(double value, int decimals) => value switch
    {
        double.NaN => "?",
        double.NegativeInfinity => "-inf",
        double.PositiveInfinity => "inf",
        _ => (Math.Round(value, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture),
    };

    // Paths differ at either end.
    private static string Brief(string name) =>
        name.Length <= LongestName ? name : $"{name[..(LongestName / 3)]}...{name[^(2 * LongestName / 3 - 3)..]}";
}
