using Fama.Components;

namespace Fama.Simulation;

/// <summary>The choice between plain and rare-event sampling.</summary>
internal static class Sampling
{
    public static Component Plain { get; } = new SamplingMode("plain", "plain sampling", "Independent draws.");

    public static Component Rare { get; } = new SamplingMode(
        "rare", "rare-event sampling", "Draws that are led into the tail of the SINR, and weighted.")
    {
        Unsupported = [(Feature.Samples, "It has to move a draw a little, and a stored sample cannot be moved. Use plain sampling.")],

        // Revision 1 could miss all but one of several ways of failing.
        Revision = 2,
    };

    public static ComponentParameter Parameter { get; } =
        new("measure.sampling", [Plain, Rare],
            "How draws are made. \"rare\" reaches small outages and error rates, and gives no SINR metrics.")
        {
            Default = "plain",
            Single = true,
            Noun = "way of sampling",
        };

    extension(Arguments point)
    {
        public bool IsRare => point.Find(Parameter) == Rare.Name;
    }

    private sealed class SamplingMode(string name, string label, string summary) : Component(name, label, summary);
}
