namespace Fama.Components;

/// <summary>Something that one component brings into a trial, and that another may ask about or refuse.</summary>
/// <param name="Words">Its name in a message.</param>
internal sealed record Feature(string Words)
{
    /// <summary>The channel has more than one subcarrier.</summary>
    public static Feature Wideband { get; } = new("a wideband channel");

    /// <summary>The channel's draws are a user's stored samples, of which there are only so many.</summary>
    public static Feature Samples { get; } = new("channels from a file");

    /// <summary>A model gives the correlation between its ports, so that a sounding can take it for its prior.</summary>
    public static Feature KnownCorrelation { get; } = new("a known correlation");

    /// <summary>A model's correlation does not go by the distance between two ports, so no prior that does can fit it.</summary>
    public static Feature PlacelessCorrelation { get; } = new("a correlation that the ports' places do not set");

    public static Feature EstimatedCovariance { get; } = new("an estimated covariance");

    /// <summary>The receiver measures only some ports, with pilots.</summary>
    public static Feature Sounding { get; } = new("sounding (sounding.observed_ports)");

    public static Feature CsiError { get; } = new("a CSI error (receiver.csi_error_db)");

    /// <summary>The channel changes between the choice of the ports and the data.</summary>
    public static Feature Ageing { get; } = new("ageing (receiver.delay_ms)");

    /// <summary>No two chosen ports may be closer than some distance.</summary>
    public static Feature Spacing { get; } = new("a least spacing (receiver.min_spacing)");

    /// <summary>A method obeys <c>SearchProblem.Conflicts</c>.</summary>
    public static Feature KeptSpacing { get; } = new("ports that keep their distance");

    /// <summary>A method chooses by where the ports are.</summary>
    public static Feature UsesPlaces { get; } = new("the ports' places");

    /// <summary>A chain is the sum of several ports.</summary>
    public static Feature SummedPorts { get; } = new("sums of ports");

    /// <summary>A method has no form for several chains.</summary>
    public static Feature OneChain { get; } = new("one RF chain");

    /// <summary>A user's own code draws the channel.</summary>
    public static Feature PluginChannel { get; } = new("a channel of your own");

    public static Feature MostUsers { get; } = new("the search for the most users (link.users = \"max\")");

    /// <summary>A user's function is called for many trials at once.</summary>
    public static Feature Batches { get; } = new("a Python function");

    public static Feature UncodedLink { get; } = new("an uncoded link (link.modulation)");

    public static Feature CodedLink { get; } = new("a coded link (link.mcs)");
}
