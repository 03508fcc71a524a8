using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Simulation.Trials;
using MathNet.Numerics;

namespace Fama.Simulation.Engine;

/// <summary>Guesses from a few SINR-only trials where a search should start. A poor guess costs time, never accuracy.</summary>
internal static class SearchGuide
{
    public const long Trials = 32;

    /// <summary>Climbs 1, 2, 3, 4, 6, 8, 12 and so on, the same for every link, and interpolates where the target is passed.</summary>
    /// <returns>The guess, or null if <paramref name="sinrAt"/> had no tally yet.</returns>
    public static int? Guess(Point point, int limit, Func<int, SinrTally?> sinrAt)
    {
        double target = Quantiles.Normal(point.Number(Keys.Target)), lastExcess = 0;
        for (int users = 1, last = 0; last < limit; (last, users) = (users, Math.Min(limit, users + Math.Max(1, (1 << int.Log2(users)) / 2))))
        {
            if (sinrAt(users) is not { } sinr)
                return null;
            double excess = Quantiles.Normal(Math.Clamp(ErrorRate(point, sinr.MeanDb(1).Value, sinr.DeviationDb), 1e-15, 1 - 1e-15)) - target;
            if (excess >= 0)
                return last == 0 ? 1 : (int)(last * Math.Pow((double)users / last, lastExcess / (lastExcess - excess)));
            lastExcess = excess;
        }
        return limit;
    }

    // Takes the SINR in dB as normal, and the interference as noise.
    private static double ErrorRate(Point point, double meanDb, double deviationDb)
    {
        double bits = LinkSettings.InformationBits(point);
        if (point.IsCoded)
        {
            // The codes work this far from Shannon's limit, to about half a dB.
            double gapDb = (point.Text(Keys.Decoder) == "min-sum" ? 2.1 : 1.3) + 0.45 * Math.Max(0, bits - 3);
            return Tail((meanDb - gapDb - 10 * Math.Log10(Math.Pow(2, bits) - 1)) / double.Hypot(deviationDb, 0.2));
        }

        const int Slices = 64;
        double order = Math.Pow(2, bits), sum = 0;
        for (int i = 0; i < Slices; i++)
        {
            double sinr = Math.Pow(10, (meanDb + deviationDb * Quantiles.Normal((i + 0.5) / Slices)) / 10);
            double axis = 2 * (1 - 1 / Math.Sqrt(order)) * Tail(Math.Sqrt(3 * sinr / (order - 1)));
            sum += axis * (2 - axis);
        }
        return sum / Slices;
    }

    private static double Tail(double z) => SpecialFunctions.Erfc(z / Math.Sqrt(2)) / 2;
}
