using Fama.ChannelModels;
using static System.FormattableString;

namespace Fama.Simulation.Scenarios;

/// <summary>
/// Taps that arrive after the cyclic prefix interfere between symbols and subcarriers. A simulation of each subcarrier alone leaves
/// that out, so it is right only while their leak stays well below the noise.
/// </summary>
internal sealed class PrefixCheck
{
    private const double MostLeakOverNoise = 0.1;

    private readonly Dictionary<(Setting?, Setting?, Setting?), WidebandModel> profiles = [];

    /// <summary>The most users whose taps together leak little enough.</summary>
    public int MostUsers(Point point)
    {
        if (point.Find(ModelParameters.Prefix) != ModelParameters.Prefix.Default || ProfileOf(point).LeakedShare is not (> 0 and var leak))
            return Limits.Users;

        // The wanted link has power 1, and each further user that of an interferer.
        double allowedPower = MostLeakOverNoise * Noise.FromSnrDb(point.SnrDb).Power / leak;
        return allowedPower < 1 ? 0 : (int)Math.Min(Limits.Users, 1 + (allowedPower - 1) / InterfererPower(point));
    }

    /// <summary>Why a point cannot be simulated rightly; null if it can.</summary>
    public string? Refusal(Point point)
    {
        int users = point.SeeksMaxUsers ? 1 : point.Users;
        if (users <= MostUsers(point))
            return null;
        WidebandModel profile = ProfileOf(point);
        double leakDb = 10 * Math.Log10(profile.LeakedShare * (1 + (users - 1) * InterfererPower(point)));
        return Invariant($"{point.Model} with a delay spread of {profile.DelaySpreadNs} ns has delays up to ")
            + Invariant($"{profile.LongestDelayNs:0} ns, beyond the cyclic prefix of {profile.Carrier.CyclicPrefixNs:0} ns. ")
            + Invariant($"They would interfere at {leakDb:0.#} dB, beside noise at {-point.SnrDb} dB, and Fama does not simulate that. ")
            + $"Use a smaller {ModelParameters.Spacing} or spread, or set {ModelParameters.Prefix} = \"ideal\" to leave it out on purpose.";
    }

    private static double InterfererPower(Point point) => Math.Pow(10, point.Number(Keys.Interferer) / 10);

    // The leak goes by the delays and the symbol's length alone.
    private WidebandModel ProfileOf(Point point)
    {
        var name = (point[Keys.Model], point[Keys.Of(ModelParameters.DelaySpread)], point[Keys.Of(ModelParameters.Spacing)]);
        return profiles.GetValueOrDefault(name) ?? (profiles[name] = (WidebandModel)point.Create<ChannelModel>());
    }
}
