namespace Fama.Reports;

/// <summary>What to plot and how. Whatever is left out is chosen from the results. <c>fama plot</c> has an option for each.</summary>
public sealed record PlotOptions
{
    /// <summary>The metric, such as <c>ser</c>. By default the most telling one.</summary>
    public string? Y { get; init; }

    /// <summary>The column along the horizontal axis, or <c>spectral_efficiency</c>.</summary>
    public string? X { get; init; }

    /// <summary>One or two columns that make curves: the first sets colour and marker, the second the dashes.</summary>
    public IReadOnlyList<string>? Series { get; init; }

    /// <summary>The columns that make panels.</summary>
    public IReadOnlyList<string>? Panels { get; init; }

    /// <summary>Conditions such as <c>method=ips,cuma</c> or <c>users=4:12</c>. Only rows that meet them all are plotted.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>Whether the horizontal axis is logarithmic.</summary>
    public bool? XLog { get; init; }

    /// <summary>Whether the vertical axis is logarithmic.</summary>
    public bool? YLog { get; init; }

    /// <summary>The ends of the horizontal axis.</summary>
    public (double Min, double Max)? XRange { get; init; }

    /// <summary>The ends of the vertical axis.</summary>
    public (double Min, double Max)? YRange { get; init; }

    /// <summary>The words under the horizontal axis.</summary>
    public string? XLabel { get; init; }

    /// <summary>The words beside the vertical axis.</summary>
    public string? YLabel { get; init; }

    /// <summary>A line above the plot.</summary>
    public string Title { get; init; } = "";

    /// <summary>Other words for entries of the legend and titles of panels, such as <c>ips=Proposed</c>.</summary>
    public IReadOnlyList<string> Legend { get; init; } = [];

    /// <summary>Where the legend stands.</summary>
    public LegendPlace LegendPlace { get; init; }

    /// <summary>The size of the whole plot, in inches. By default it is as wide as a journal's column, or its page.</summary>
    public (double Width, double Height)? Size { get; init; }

    /// <summary>The size of the axes' labels, in points. All other text, the lines and the markers keep in proportion.</summary>
    public double FontSize { get; init; } = 8;

    /// <summary>Whether to show the 95% intervals.</summary>
    public bool Intervals { get; init; } = true;

    /// <summary>Whether to show the small print that names the set-up.</summary>
    public bool Footer { get; init; } = true;

    /// <summary>Which panels have one vertical range.</summary>
    internal Sharing SharedY { get; init; }
}

/// <summary>The panels that share a range.</summary>
internal enum Sharing
{
    All,

    /// <summary>Those with one value of the first panel column.</summary>
    Row,
    None,
}

/// <summary>Where a plot's legend stands. The corners are those of the first panel.</summary>
public enum LegendPlace
{
    /// <summary>Under the panels, where it can cover no data.</summary>
    Below,

    /// <summary>In the top left corner.</summary>
    TopLeft,

    /// <summary>In the top right corner.</summary>
    TopRight,

    /// <summary>In the bottom left corner.</summary>
    BottomLeft,

    /// <summary>In the bottom right corner.</summary>
    BottomRight,

    /// <summary>Nowhere.</summary>
    None,
}
