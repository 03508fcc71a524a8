using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Simulation.RareEvents;

/// <summary>
/// Changes variates at random. Each call returns the logarithm of Hastings's odds: the variates' own density after the change over that
/// before it, times the chance of the way back over that of the way there.
/// </summary>
internal sealed class Proposals(VariateSource source)
{
    /// <summary>Multiplies the power of a move's Gaussian variates by e^t. In n complex dimensions the Jacobian is e^(n·t).</summary>
    /// <remarks>Where the level has shrunk some of them, only those are multiplied.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Scale(Variates variates, in Move move, Level level, double t)
    {
        double amplitude = Math.Exp(t / 2), parts = 0, energy = 0;
        foreach (Track track in variates.Tracks)
        {
            if (!move.Changes(track))
                continue;
            Span<double> values = track.Values;
            int[] shrunk = level.Spreads.Of(track).Shrunk;
            for (int i = 0; i < (shrunk.Length > 0 ? shrunk.Length : values.Length); i++)
            {
                int place = shrunk.Length > 0 ? shrunk[i] : i;
                if (place >= values.Length)
                    break;
                (parts, energy) = (parts + 1, energy + values[place] * values[place]);
                values[place] *= amplitude;
            }
        }

        return parts / 2 * t - energy * (amplitude * amplitude - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Change(Variates variates, in Move move, Level level)
    {
        double logOdds = 0;
        foreach (Track track in variates.Tracks)
        {
            if (!move.Changes(track))
                continue;
            if (track.Kind == VariateKind.Gaussian)
                logOdds += CrankNicolson(track, move, level);
            else if (track.Kind == VariateKind.Uniform)
                WalkOnCircle(track.Values, move.Size);
            else
                RedrawSome(track.Values, move.Size);
        }

        return logOdds;
    }

    // x′ = √(1 − s²)·x + s·r·ξ leaves CN(0, r²) as it is (Cotter, Roberts, Stuart and White, 2013). With r the variate's rms on the
    // level, long steps stay on it. The odds turn that law into the true one, CN(0, 1).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CrankNicolson(Track track, in Move move, Level level)
    {
        Span<double> parts = track.Values;
        TrackSpreads spreads = level.Spreads.Of(track);
        Spread[] moved = move.ForHeld ? spreads.Held : spreads.Free;
        double step = move.Size, kept = Math.Sqrt(1 - step * step), logOdds = 0;
        ReadOnlySpan<double> noise = source.Gaussians(moved.Length);
        for (int i = 0; i < moved.Length && moved[i].Place < parts.Length; i++)
        {
            ref readonly Spread spread = ref moved[i];
            ref double part = ref parts[spread.Place];
            double after = kept * part + step * spread.Rms * noise[i];
            logOdds += (after * after - part * part) * spread.Excess;
            part = after;
        }

        if (move.ForHeld || spreads.Count >= parts.Length)
            return logOdds;
        Span<double> unmeasured = parts[spreads.Count..];
        noise = source.Gaussians(unmeasured.Length);
        for (int i = 0; i < unmeasured.Length; i++)
            unmeasured[i] = kept * unmeasured[i] + step * noise[i];
        return logOdds;
    }

    // A symmetric step on a circle keeps a uniform variate uniform.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WalkOnCircle(Span<double> values, double step)
    {
        const double Least = 1.0 / (1L << 53);
        ref RandomStream random = ref source.Random;
        foreach (ref double value in values)
        {
            double moved = value + step * (random.NextDouble() - 0.5);
            value = Math.Clamp(moved - Math.Floor(moved), Least, 1 - Least);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RedrawSome(Span<double> values, double share)
    {
        ref RandomStream random = ref source.Random;
        foreach (ref double value in values)
        {
            if (random.NextDouble() < share)
                value = random.NextDouble();
        }
    }
}
