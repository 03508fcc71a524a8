using Fama.Simulation;
using Fama.Simulation.Scenarios;
using static Fama.Reports.PlotTerms;

namespace Fama.Reports.Charts;

/// <summary>Chooses the labels, the scales and the ends of a plot's axes.</summary>
internal sealed class AxisFitter
{
    // The least ratio of the top of the axis to a lower limit, whose arrow points up.
    private const double ArrowRoom = 1.1;

    private readonly Pivot pivot;
    private readonly string x;
    private readonly PlotOptions options;
    private readonly bool xLog, yLog;

    public AxisFitter(Pivot pivot, Arrangement parts, PlotOptions options)
    {
        (this.pivot, x, this.options) = (pivot, parts.X, options);
        Categories = x == Declared.Efficiency || pivot.IsNumeric(x) ? null : pivot.Values(x);
        xLog = Categories is null && (options.XLog ?? IsGeometric());
        yLog = options.YLog ?? pivot.Metric.Logarithmic;

        OptionChecks.CheckRange(options.XRange, xLog, XRange);
        OptionChecks.CheckRange(options.YRange, yLog, YRange);
        if (Categories is not null && options.XRange is not null)
            throw new InputException($"{XRange} needs numbers, and {x} has names. Choose among them with {Where}.");

        // A value of 0 is drawn at its upper limit, but a position of 0 has no place.
        if (xLog && pivot.Rows.Any(row => Position(row) <= 0))
        {
            throw new InputException(
                $"{Scaled('x', log: true)} needs values above 0, and {x} has others. "
                + $"Leave them out with {Where}, or give {Scaled('x', log: false)}.");
        }
        if (yLog && pivot.Rows.Any(row => row.Value < 0))
            throw new InputException(
                $"{Scaled('y', log: true)} cannot show the negative values of {pivot.Metric.Name}. Give {Scaled('y', log: false)}.");
    }

    /// <summary>The horizontal axis's values, if they are names.</summary>
    public List<string>? Categories { get; }

    /// <summary>Where a row lies along the horizontal axis; NaN if its column does not apply to it.</summary>
    public double Position(ResultRow row) =>
        Categories?.IndexOf(row.Cell(x)) ?? (x == Declared.Efficiency ? pivot.EfficiencyOf(row) : row.Number(x));

    /// <summary>The limits that stand for some of a curve's marks. Categories have no neighbours, so there each has its own.</summary>
    public List<Limit> Limits(List<Mark> marks)
    {
        List<Limit> Along(List<Mark> line) => [.. yLog ? LogAxis.Limits(line.ConvertAll(UnseenAsZero)) : [], .. LowerLimits(line)];
        return Categories is null ? Along(marks) : [.. marks.SelectMany(mark => Along([mark]))];
    }

    public Axis Horizontal(List<Curve> curves)
    {
        string label = options.XLabel ?? (x == Declared.Efficiency ? Labels.Metric(x) : Labels.Column(x));
        if (Categories?.ConvertAll(value => Labels.Bare(x, value)) is { } names)
            return new Axis(x, label, Scale.Of(names)) { Categories = names };
        var positions = curves.SelectMany(curve => curve.Marks).Select(mark => mark.X);
        bool snug = xLog && options.XRange is null;
        return new Axis(x, label, snug ? Scale.Around(positions) : Scale.Fit(positions, xLog, options.XRange?.Min, options.XRange?.Max));
    }

    public Axis Vertical(List<Curve> curves)
    {
        bool IsShown(double position) => options.XRange is not var (min, max) || !(position < min || position > max);
        var shown = curves.ConvertAll(curve => curve with
        {
            Marks = [.. curve.Marks.Where(mark => IsShown(mark.X))],
            Limits = [.. curve.Limits.Where(limit => IsShown(limit.X))],
        });
        double[] Extent(Mark mark) =>
            mark.IsAtLeast ? [mark.Y, Math.Ceiling(ArrowRoom * mark.Y)] : options.Intervals ? [mark.Low, mark.Y, mark.High] : [mark.Y];
        var heights = yLog ? LogAxis.Heights(shown) : shown.SelectMany(curve => curve.Marks).SelectMany(Extent);

        // Numbers of users compare by their ratio, which shows only from 0.
        double? bottom = options.YRange?.Min ?? (pivot.Searched && !yLog ? 0 : null);
        string label = Labels.Metric(pivot.Metric.Name) + (x == Keys.Outage.Column && pivot.Metric.Logarithmic ? " (CDF of the SINR)" : "");
        return new Axis(pivot.Metric.Name, options.YLabel ?? label, Scale.Fit(heights, yLog, bottom, options.YRange?.Max));
    }

    // A rate that has no value, but an upper limit, says what a zero says.
    private static Mark UnseenAsZero(Mark mark) => mark is { Y: double.NaN, High: > 0, Low: not > 0 } ? mark with { Y = 0 } : mark;

    // A dotted line joins an arrow to a neighbour that was measured.
    private static IEnumerable<Limit> LowerLimits(List<Mark> marks)
    {
        foreach (var (i, mark) in marks.Index().Where(mark => mark.Item.IsAtLeast))
        {
            Mark[] neighbours = [marks[Math.Max(0, i - 1)], marks[Math.Min(i + 1, marks.Count - 1)]];
            Mark from = neighbours.FirstOrDefault(other => !other.IsAtLeast && double.IsFinite(other.Y), mark);
            yield return new Limit(mark.X, mark.Y, from.X, from.Y, IsLower: true);
        }
    }

    // Values such as 10, 100, 1000 were meant for a logarithmic axis; 1, 2, 3 … 100 were not, and decibels are logarithms already.
    private bool IsGeometric()
    {
        double[] values = [.. pivot.Values(x).Select(ResultRow.NumberIn).Where(double.IsFinite)];
        return values is [> 0 and var first, .., var previous, var last]
            && last >= 30 * first
            && last >= 1.4 * previous
            && Declared.Column(x).Unit != "dB";
    }
}
