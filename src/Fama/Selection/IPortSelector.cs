namespace Fama;

/// <summary>Your own selection method. The simulator runs it beside the built-in ones, on the same draws.</summary>
public interface IPortSelector
{
    /// <summary>The name that scenarios and results use.</summary>
    string Name { get; }

    /// <summary>Any text that states its version. A folder redoes the method's points when this changes, or when its answers do.</summary>
    string Fingerprint => "";

    /// <summary>
    /// Chooses one port for each RF chain. Many threads call this at once, and results are reproducible only if the
    /// choice depends on nothing but the arguments.
    /// </summary>
    /// <param name="channel">What the receiver knows, on the subcarriers that selection looks at. It is good during this call only.</param>
    /// <param name="noise">The noise at each port.</param>
    /// <param name="ports">One entry a chain, to fill with distinct ports, counting from 0.</param>
    void ChoosePorts(Channel channel, Noise noise, Span<int> ports);
}
