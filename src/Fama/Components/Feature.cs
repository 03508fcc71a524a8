namespace Fama.Components;

/// <summary>Something that one component brings into a trial, and that another may ask about or refuse.</summary>
/// <param name="Words">Its name in a message.</param>
internal sealed record Feature(string Words)
{
    /// <summary>The channel has more than one subcarrier.</summary>
    public static Feature Wideband { get; } = new("a wideband channel");

    /// <summary>The channel's draws are a user's stored samples, of which there are only so many.</summary>
    public static Feature Samples { get; } = new("channels from a file");

    public static Feature EstimatedCovariance { get; } = new("an estimated covariance");

    /// <summary>A chain is the sum of several ports.</summary>
    public static Feature SummedPorts { get; } = new("sums of ports");

    /// <summary>A method has no form for several chains.</summary>
    public static Feature OneChain { get; } = new("one RF chain");

    /// <summary>A method's choice depends on the seed.</summary>
    public static Feature RandomChoices { get; } = new("random choices");

    public static Feature UncodedLink { get; } = new("an uncoded link (link.modulation)");

    public static Feature CodedLink { get; } = new("a coded link (link.mcs)");
}
