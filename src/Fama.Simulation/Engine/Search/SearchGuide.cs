using Fama.Nr;
using Fama.Simulation.Links;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using MathNet.Numerics;

namespace Fama.Simulation.Engine;

/// <summary>
/// Guesses from a few SINR-only trials where a search should start, taking the SINR in dB as normal and the interference as noise.
/// A poor guess costs time, never accuracy.
/// </summary>
internal static class SearchGuide
{
    public const long Trials = 32;

    /// <summary>Climbs 1, 2, 3, 4, 6, 8, 12 and so on, the same for every link, and interpolates where the target is passed.</summary>
    /// <returns>The guess, or null if <paramref name="sinrAt"/> had no tally yet.</returns>
    public static int? Guess(Point point, double? outageDb, int limit, Func<int, SinrTally?> sinrAt)
    {
        // Error rates are compared as normal quantiles, in which they are nearly linear in the logarithm of the users.
        double target = Quantiles.Normal(point.Number(Keys.Target)), lastExcess = 0;
        for (int users = 1, last = 0; last < limit; (last, users) = (users, Math.Min(limit, NextRung(users))))
        {
            if (sinrAt(users) is not { } sinr)
                return null;
            double rate = ErrorRate(point, outageDb, sinr.MeanDb(1).Value, sinr.DeviationDb);
            double excess = Quantiles.Normal(Math.Clamp(rate, 1e-15, 1 - 1e-15)) - target;
            if (excess >= 0)
                return last == 0 ? 1 : (int)(last * Math.Pow((double)users / last, lastExcess / (lastExcess - excess)));
            lastExcess = excess;
        }

        return limit;
    }

    private static int NextRung(int users) => users + Math.Max(1, (1 << int.Log2(users)) / 2);

    private static double ErrorRate(Point point, double? outageDb, double meanDb, double deviationDb)
    {
        if (outageDb is null && !point.IsCoded)
            return SymbolErrorRate(UncodedModem.BitsPerSymbol(point), meanDb, deviationDb);
        return Q((meanDb - (outageDb ?? DecodingThresholdDb(point))) / double.Hypot(deviationDb, 0.2));
    }

    // The codes work this far from Shannon's limit, to about half a dB.
    private static double DecodingThresholdDb(Point point)
    {
        double bits = CodedModemSettings.InformationBits(point);
        double gapDb = (CodedModemSettings.Algorithm(point) == LdpcAlgorithm.MinSum ? 2.1 : 1.3) + 0.45 * Math.Max(0, bits - 3);
        return gapDb + 10 * Math.Log10(Math.Pow(2, bits) - 1);
    }

    private static double SymbolErrorRate(int bitsPerSymbol, double meanDb, double deviationDb)
    {
        const int Slices = 64;
        double order = Math.Pow(2, bitsPerSymbol), sum = 0;
        for (int i = 0; i < Slices; i++)
        {
            double sinr = Math.Pow(10, (meanDb + deviationDb * Quantiles.Normal((i + 0.5) / Slices)) / 10);
            double onOneAxis = 2 * (1 - 1 / Math.Sqrt(order)) * Q(Math.Sqrt(3 * sinr / (order - 1)));
            sum += onOneAxis * (2 - onOneAxis);
        }

        return sum / Slices;
    }

    private static double Q(double z) => SpecialFunctions.Erfc(z / Math.Sqrt(2)) / 2;
}
