namespace Fama.Cli.Plots;

/// <summary>A value at <paramref name="X"/>, with its 95% interval.</summary>
internal readonly record struct Mark(double X, double Y, double Low, double High)
{
    public static Mark Exact(double x, double y) => new(x, y, y, y);
}

/// <summary>One curve. A single mark whose X is NaN holds for every X, and is drawn as a level line.</summary>
internal sealed record Curve(Style Style, IReadOnlyList<Mark> Marks);

/// <summary>One pair of axes.</summary>
internal sealed record Panel(string Title, IReadOnlyList<Curve> Curves);

/// <summary>What an axis shows. With <see cref="Categories"/>, its values are their indices.</summary>
internal sealed record Axis(string Label, bool Log = false)
{
    public double? Min { get; init; }

    public double? Max { get; init; }

    public IReadOnlyList<string>? Categories { get; init; }
}

/// <summary>A style and what it stands for.</summary>
internal sealed record LegendEntry(string Label, Style Style);

/// <summary>Panels that share their axes' meaning and a legend, each of whose groups starts a row.</summary>
internal sealed record Chart(Axis X, Axis Y, IReadOnlyList<Panel> Panels, IReadOnlyList<IReadOnlyList<LegendEntry>> Legend)
{
    public string Title { get; init; } = "";

    /// <summary>Small print under the legend.</summary>
    public string Note { get; init; } = "";

    /// <summary>Whether all panels take one vertical range, for comparison by eye.</summary>
    public bool SharedY { get; init; } = true;
}
