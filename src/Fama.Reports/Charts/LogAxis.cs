namespace Fama.Reports.Charts;

/// <summary>What a logarithmic axis shows of rates that were seen seldom or never.</summary>
internal static class LogAxis
{
    // One failed block has an upper limit of 5.6 times its rate, and two have 3.6 times.
    private const double LoosestLimit = 5;

    // A stray symbol error can lie a hundred times under its upper limit. It then says no more than a zero does.
    private const double StrayLimit = 10;

    // The least ratio of a marker's height to the bottom of the axis.
    private const double Clearance = 1.15;

    /// <summary>
    /// The zeros that are worth an arrow: those next to a point that lies above their upper limit. Any other zero says nothing that its
    /// curve has not said. A curve of nothing but zeros and stray errors gets an arrow at each end.
    /// </summary>
    public static List<Limit> Limits(IReadOnlyList<Mark> marks)
    {
        if (marks.Count > 0 && marks.All(IsStray))
        {
            Mark first = marks[0], last = marks[^1];
            Limit[] ends = [new(first.X, first.High, first.X, first.High), new(last.X, last.High, first.X, first.High)];
            return [.. ends.Distinct()];
        }

        var limits = new List<Limit>();
        foreach (var (i, zero) in marks.Index().Where(mark => mark.Item is { Y: 0, High: > 0 }))
        {
            Mark[] neighbours = [marks.ElementAtOrDefault(i - 1), marks.ElementAtOrDefault(i + 1)];
            if (neighbours.MaxBy(mark => mark.Y) is var above && above.Y > zero.High)
                limits.Add(new Limit(zero.X, zero.High, above.X, above.Y));
        }
        return limits;
    }

    /// <summary>
    /// Drops the arrows that would float above a curve which did see errors there, and so make the better curve look the worse.
    /// A curve that has nothing else to show keeps them.
    /// </summary>
    public static Curve WithoutMisleadingLimits(Curve curve, IReadOnlyList<Curve> panel)
    {
        var others = panel.Where(other => other != curve && !other.IsFormula).SelectMany(other => other.Marks).ToList();
        bool Floats(Limit limit) =>
            !limit.IsLower && others.Exists(mark => mark.X == limit.X && mark.Y < limit.Y && !IsStray(mark));
        return curve.Marks.All(IsStray) ? curve : curve with { Limits = [.. curve.Limits.Where(limit => !Floats(limit))] };
    }

    /// <summary>
    /// The heights that the axis must reach. It shows something of every simulated curve, and ends under the lowest measurement:
    /// a stray error or a formula does not stretch it, unless there is nothing else.
    /// </summary>
    public static List<double> Heights(IReadOnlyList<Curve> curves)
    {
        var all = curves.SelectMany(curve => curve.Marks).Where(mark => mark.Y > 0).ToList();
        List<double> heights = [.. curves.Where(curve => !curve.IsFormula).SelectMany(Needed)];
        if (heights.Count == 0)
            heights.AddRange(all.Select(mark => mark.Y));
        if (heights.Count == 0)
            return [];

        // One error in a round number of trials would otherwise sit on the frame.
        double bottom = Scale.RoundDown(heights.Min() / Clearance);
        bool touched = all.Exists(mark => mark.Y > 0.999 * bottom && mark.Y < Clearance * bottom);
        var tops = all.Select(mark => mark.High > mark.Y ? mark.High : mark.Y);
        return [touched ? bottom / Clearance : heights.Min() / Clearance, tops.Concat(heights).Max()];
    }

    private static IEnumerable<double> Needed(Curve curve)
    {
        var seen = curve.Marks.Where(mark => mark.Y > 0 && !IsStray(mark)).ToList();
        var measured = seen.Where(mark => !(mark.High > LoosestLimit * mark.Y));
        var arrows = curve.Limits.SelectMany(limit => (double[])[limit.Y, limit.IsLower ? 2 * limit.Y : limit.Y / 2]);
        return measured.Select(mark => mark.Y).Concat(seen.Select(mark => mark.Y).OrderDescending().Take(1)).Concat(arrows);
    }

    private static bool IsStray(Mark mark) => mark.High > StrayLimit * mark.Y;
}
