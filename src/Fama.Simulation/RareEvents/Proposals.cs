using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Simulation.RareEvents;

/// <summary>
/// Changes variates at random. Each call returns the logarithm of Hastings's odds: the variates' own density after the change over that
/// before it, times the chance of the way back over that of the way there.
/// </summary>
internal sealed class Proposals(VariateSource source)
{
    // A level holds a variate whose rms is below this, or above its inverse. Held variates need short steps, and the rest do not.
    private const double HeldRms = 0.82;

    private double[] noise = [];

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
            Span<double> values = track.Values, tuned = level.TunedSpreads[track.Index];
            bool anyShrunk = tuned.ContainsAnyInRange(0, HeldRms);
            for (int i = 0; i < values.Length; i++)
            {
                if (anyShrunk && !(i < tuned.Length && tuned[i] <= HeldRms))
                    continue;
                (parts, energy) = (parts + 1, energy + values[i] * values[i]);
                values[i] *= amplitude;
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
        Span<double> parts = track.Values, spreads = level.Spreads[track.Index], tuned = level.TunedSpreads[track.Index];
        double step = move.Size;
        if (noise.Length < parts.Length)
            noise = new double[parts.Length];
        source.Draw(VariateKind.Gaussian, noise.AsSpan(0, parts.Length));

        double kept = Math.Sqrt(1 - step * step), logOdds = 0;
        for (int i = 0; i < parts.Length; i++)
        {
            bool held = i < tuned.Length && (tuned[i] <= HeldRms || tuned[i] * HeldRms > 1);
            if (held != move.ForHeld)
                continue;
            double rms = i < spreads.Length ? spreads[i] : 1;
            double before = parts[i], after = kept * before + step * rms * noise[i];
            logOdds += (after * after - before * before) * (1 / (rms * rms) - 1);
            parts[i] = after;
        }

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
