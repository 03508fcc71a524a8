using Fama.Simulation;
using Fama.Simulation.Text;
using static Fama.Reports.PlotTerms;

namespace Fama.Reports.Charts;

/// <summary>Holds a plot's options against the results.</summary>
internal static class OptionChecks
{
    private const double LeastInches = 1, MostInches = 30, LeastFont = 4, MostFont = 40;

    /// <summary>The rows that meet a condition such as <c>method=ips,cuma</c>. Numbers match by value, and names also by label.</summary>
    public static Results Filter(Results results, string condition)
    {
        if (condition.Split('=', 2) is not [var name, var list])
            throw new InputException($"{Where} takes COLUMN=LIST, such as method=ips,cuma, not '{condition}'.");
        string column = Spelling.Choose(name, results.Columns, (Message)$"{Where} column");
        string[] cells = [.. results.Rows.Select(row => row.Cell(column)).Where(cell => cell.Length > 0).Distinct()];

        HashSet<string> wanted;
        if (cells.All(cell => double.IsFinite(ResultRow.NumberIn(cell))))
        {
            double[] numbers = NumberList.Parse(list, (Message)$"{Where} {column}");
            wanted = [.. cells.Where(cell => numbers.Contains(ResultRow.NumberIn(cell)))];
        }
        else
        {
            var typed = list.Split(',', StringSplitOptions.TrimEntries).ToHashSet(StringComparer.OrdinalIgnoreCase);
            wanted = [.. cells.Where(cell => typed.Contains(cell) || typed.Contains(Labels.Bare(column, cell)))];
        }
        return wanted.Count > 0
            ? results.Where(row => wanted.Contains(row.Cell(column)))
            : throw new InputException($"{Where} {condition} leaves no rows. Choose from {string.Join(", ", cells.Take(30))}.");
    }

    /// <summary>The options for one metric, with every column in its own spelling.</summary>
    public static PlotOptions Resolve(PlotOptions options, Results results, string metric)
    {
        var rows = results.Rows.Where(row => row.Metric == metric).ToList();
        string[] filled = [.. results.Columns.Where(column => rows.Exists(row => row.Cell(column).Length > 0))];
        string[] axes = results.Rows.Any(row => row.Metric == Declared.Efficiency) ? [.. filled, Declared.Efficiency] : filled;
        string[]? Columns(IReadOnlyList<string>? names, Term option) =>
            names?.Select(name => Spelling.Choose(name, filled, (Message)$"{option} column")).ToArray();
        var resolved = options with
        {
            X = options.X is null ? null : Spelling.Choose(options.X, axes, (Message)$"{X} column"),
            Series = Columns(options.Series, Series),
            Panels = Columns(options.Panels, Panels),
        };

        if (resolved.Series is { Count: > 2 })
            throw new InputException($"{Series} takes one or two columns. Give the others to {Panels}.");
        if (resolved.Named().CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            throw new InputException($"{twice} is named twice. A column goes to only one of {X}, {Series} and {Panels}.");
        if (options.Size is var (width, height) && !(Math.Min(width, height) >= LeastInches && Math.Max(width, height) <= MostInches))
            throw new InputException($"{Size} takes a width and a height of {LeastInches} to {MostInches} inches, such as 3.5x2.5.");
        if (!(options.FontSize is >= LeastFont and <= MostFont))
            throw new InputException($"{FontSize} takes {LeastFont} to {MostFont} points.");
        return resolved;
    }

    /// <summary>The columns that the options give a part.</summary>
    public static string[] Named(this PlotOptions options) =>
        [.. options.X is null ? [] : (string[])[options.X], .. options.Series ?? [], .. options.Panels ?? []];

    public static void CheckRange((double Min, double Max)? range, bool log, Term option)
    {
        if (range is not var (min, max) || (double.IsFinite(max - min) && max - min > 1e-9 * Math.Abs(max) && (min > 0 || !log)))
            return;
        throw new InputException(
            $"{option} takes MIN,MAX with MIN below MAX{(log ? " and, on a logarithmic axis, above 0" : "")}, "
            + $"not {NumberList.Format(min)},{NumberList.Format(max)}.");
    }
}
