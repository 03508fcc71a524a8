using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Simulation.RareEvents;

/// <summary>
/// Changes variates at random. Each call returns the logarithm of Hastings's odds: the variates' own density after the change over that
/// before it, times the chance of the way back over that of the way there.
/// </summary>
internal sealed class Proposals(VariateSource source)
{
    // 1 − c for a Gaussian variate that moves, where there are enough of them to choose from.
    private const double UsualRenewal = 0.2;

    // A uniform variate's step is the longest one, or a half of it, a quarter, and so on.
    private const int StepLengths = 5;

    // With fewer on average, many moves would change nothing.
    private const double FewestUniforms = 3;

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

    /// <summary>Moves a few of a move's variates far, which mixes faster than moving them all a little.</summary>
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
                WalkOnCircle(track.Values, move);
            else
                RedrawSome(track.Values, move.Size);
        }

        return logOdds;
    }

    // x′ = c·x + √(1 − c²)·r·ξ leaves CN(0, r²) as it is (Cotter, Roberts, Stuart and White, 2013). With r the variate's rms on the
    // level, long steps stay on it. The odds turn that law into the true one, CN(0, 1).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CrankNicolson(Track track, in Move move, Level level)
    {
        Span<double> parts = track.Values;
        TrackSpreads spreads = level.Spreads.Of(track);
        Spread[] candidates = move.ForHeld ? spreads.Held : spreads.Free;

        // Over all the candidates, the mean of 1 − c is the square of the size.
        double renewal = move.Size * move.Size, logOdds = 0;
        if (candidates.Length > 0)
        {
            double share = Math.Clamp(renewal / UsualRenewal, 1.0 / candidates.Length, 1);
            double kept = 1 - renewal / share, step = Math.Sqrt(1 - kept * kept), stride = 1 / share;
            for (double at = stride * source.Random.NextDouble(); at < candidates.Length; at += stride)
            {
                ref readonly Spread spread = ref candidates[(int)at];
                if (spread.Place >= parts.Length)
                    break;
                Span<double> x = parts.Slice(spread.Place, 2);
                ReadOnlySpan<double> noise = source.Gaussians(2);
                double before = x[0] * x[0] + x[1] * x[1];
                (x[0], x[1]) = (kept * x[0] + step * spread.Rms * noise[0], kept * x[1] + step * spread.Rms * noise[1]);
                logOdds += (x[0] * x[0] + x[1] * x[1] - before) * spread.Excess;
            }
        }

        if (!move.ForHeld && spreads.Parts < parts.Length)
            StepUnmeasured(parts[spreads.Parts..], kept: 1 - renewal);
        return logOdds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepUnmeasured(Span<double> parts, double kept)
    {
        double step = Math.Sqrt(1 - kept * kept);
        ReadOnlySpan<double> noise = source.Gaussians(parts.Length);
        for (int i = 0; i < parts.Length; i++)
            parts[i] = kept * parts[i] + step * noise[i];
    }

    // A symmetric step on a circle keeps a uniform variate uniform. A level may pin one ray's direction and leave the next one free,
    // so no one length of step suits them all.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WalkOnCircle(Span<double> values, in Move move)
    {
        const double Least = 1.0 / (1L << 53);

        // A smaller move takes fewer variates, and once they are few, shorter steps.
        double share = Math.Max(move.Size * move.Size, Math.Min(1, FewestUniforms / move.Count)), longest = move.Size / Math.Sqrt(share);
        ref RandomStream random = ref source.Random;
        foreach (ref double value in values)
        {
            if (random.NextDouble() >= share)
                continue;
            double moved = value + longest * (random.NextDouble() - 0.5) / (1 << random.NextBelow(StepLengths));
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
