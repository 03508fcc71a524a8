using Fama.Components;

namespace Fama.Simulation;

/// <summary>The choice between plain and rare-event sampling.</summary>
internal static class Sampling
{
    public static Component Plain { get; } = new("plain", "plain sampling", "Independent draws.");

    public static Component Rare { get; } = new(
        "rare", "rare-event sampling", "Draws that are led into the tail of the SINR, and weighted.")
    {
        Unsupported =
        [
            (Feature.Samples, "It has to move a draw a little, and a stored sample cannot be moved. Use plain sampling."),
            (Feature.PluginChannel, "It has to move a draw a little, and cannot move those of your code. Use plain sampling."),
            (Feature.MostUsers, "Sweep the users, such as \"2:20\"."),
        ],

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
}
