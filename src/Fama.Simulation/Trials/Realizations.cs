using Fama.ChannelModels;
using Fama.Components;
using Fama.Propagation;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Trials;

/// <summary>The one way from a point to its channels, which runs, replays, datasets and drawn arrays all take.</summary>
internal static class Realizations
{
    public static Realization Create(Point point, ChannelModel model, Func<int, bool, double[]>? measurePowers = null)
    {
        double interferer = Math.Pow(10, point.Number(Keys.Interferer) / 10);
        var powers = new FixedPowers([1, .. Enumerable.Repeat(interferer, Limits.Users - 1)]);
        return new Realization(model, powers, compact: FastPath.CompactChannel.Admits(point))
        {
            MeasurePowers = point.Model.Has(Feature.PluginChannel) ? measurePowers : null,
        };
    }
}
