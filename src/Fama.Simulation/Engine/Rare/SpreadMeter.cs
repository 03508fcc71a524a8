using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Simulation.Engine;

/// <summary>Measures the rms of each Gaussian variate over the draws of a level.</summary>
internal sealed class SpreadMeter
{
    private readonly Variates energies = new();
    private int draws;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Variates variates)
    {
        draws++;
        foreach (Track track in variates.Tracks)
        {
            if (track.Kind != VariateKind.Gaussian)
                continue;
            Track sums = energies.Like(track);
            if (sums.Count < track.Count)
                energies.Append(sums, track.Count - sums.Count).Clear();
            Span<double> parts = track.Values, totals = sums.Values;
            for (int i = 0; i < parts.Length; i++)
                totals[i] += parts[i] * parts[i];
        }
    }

    /// <summary>Each variate's rms, once for each of its two parts.</summary>
    /// <remarks>
    /// The noise in many separate estimates would cost more than they gain, so variates whose power is near their stream's median
    /// share one estimate.
    /// </remarks>
    public Variates Spreads()
    {
        var spreads = new Variates();
        foreach (Track track in energies.Tracks)
        {
            double[] powers = new double[track.Count / 2];
            for (int i = 0; i < powers.Length; i++)
                powers[i] = (track.Values[2 * i] + track.Values[2 * i + 1]) / draws;
            double median = powers.Order().ElementAt(powers.Length / 2);
            bool IsUsual(double power) => Math.Abs(Math.Log(power / median)) < 0.5;
            double usual = powers.Where(IsUsual).Average();

            Span<double> rms = spreads.Append(spreads.Like(track), track.Count);
            for (int i = 0; i < rms.Length; i++)
                rms[i] = Math.Sqrt(IsUsual(powers[i / 2]) ? usual : powers[i / 2]);
        }

        return spreads;
    }
}
