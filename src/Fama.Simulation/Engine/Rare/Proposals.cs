using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fama.Numerics;

namespace Fama.Simulation.Engine;

/// <summary>
/// Changes variates at random. Each call returns the logarithm of Hastings's odds: the variates' own density after the change over that
/// before it, times the chance of the way back over that of the way there.
/// </summary>
internal sealed class Proposals(VariateSource source)
{
    // A step of one of a few uniform variates is the longest one, or a half of it, a quarter, and so on.
    private const int StepLengths = 5;

    // The longest step of all variates together over the shortest.
    private const double StepRange = 4;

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Change(Variates variates, in Move move, Level level)
    {
        if (move.TakesAll)
        {
            ChangeAll(variates, move.Size);
            return 0;
        }

        double logOdds = 0;
        foreach (Track track in variates.Tracks)
        {
            if (!move.Changes(track))
                continue;
            if (track.Kind == VariateKind.Gaussian)
                logOdds += CrankNicolson(track, move, level);
            else if (move.TakesFew)
                WalkFew(track.Values, move);
            else if (track.Kind == VariateKind.Uniform)
                WalkAll(track.Values, move.Size);
            else
                RedrawSome(track.Values, move.Size);
        }

        return logOdds;
    }

    // Another way of failing may need longer or shorter steps than the pilot's, so the length is drawn from a range around that.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChangeAll(Variates variates, double size)
    {
        double step = Math.Min(1, size * Math.Pow(StepRange, source.Random.NextDouble() - 0.5));
        foreach (Track track in variates.Tracks)
        {
            if (track.Kind == VariateKind.Gaussian)
                CrankNicolson(track.Values, step);
            else if (track.Kind == VariateKind.Uniform)
                WalkAll(track.Values, step);
            else
                RedrawSome(track.Values, step * step);
        }
    }

    // x′ = √(1 − s²)·x + s·ξ leaves CN(0, 1) as it is (Cotter, Roberts, Stuart and White, 2013).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CrankNicolson(Span<double> parts, double step)
    {
        double kept = Math.Sqrt(1 - step * step);
        ReadOnlySpan<double> noise = source.Gaussians(parts.Length);
        for (int i = 0; i < parts.Length; i++)
            parts[i] = kept * parts[i] + step * noise[i];
    }

    // The same with s·r·ξ leaves CN(0, r²) as it is. With r the variate's rms on the level, long steps stay on it.
    // The odds turn that law into the true one, CN(0, 1).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double CrankNicolson(Track track, in Move move, Level level)
    {
        Span<Complex> variates = MemoryMarshal.Cast<double, Complex>(track.Values);
        TrackSpreads spreads = level.Spreads.Of(track);
        Spread[] moved = move.ForHeld ? spreads.Held : spreads.Free;
        double step = move.Size, kept = Math.Sqrt(1 - step * step), logOdds = 0;
        ReadOnlySpan<Complex> noise = MemoryMarshal.Cast<double, Complex>(source.Gaussians(2 * moved.Length));
        for (int i = 0; i < moved.Length && moved[i].Place < variates.Length; i++)
        {
            ref readonly Spread spread = ref moved[i];
            ref Complex x = ref variates[spread.Place];
            double scale = step * spread.Rms;
            double re = kept * x.Real + scale * noise[i].Real, im = kept * x.Imaginary + scale * noise[i].Imaginary;
            logOdds += (re * re + im * im - x.Power()) * spread.Excess;
            x = new Complex(re, im);
        }

        // The pilot never met those beyond.
        if (!move.ForHeld && spreads.Count < variates.Length)
            CrankNicolson(track.Values[(2 * spreads.Count)..], step);
        return logOdds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WalkAll(Span<double> values, double step)
    {
        foreach (ref double value in values)
            value = Walk(value, step);
    }

    // A level may pin one ray's direction and leave the next one free, so no one length of step suits them all.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WalkFew(Span<double> values, in Move move)
    {
        // A smaller move takes fewer variates, and once they are few, shorter steps.
        double share = Math.Max(move.Size * move.Size, Math.Min(1, FewestUniforms / move.Count)), longest = move.Size / Math.Sqrt(share);
        ref RandomStream random = ref source.Random;
        foreach (ref double value in values)
        {
            if (random.NextDouble() < share)
                value = Walk(value, longest / (1 << random.NextBelow(StepLengths)));
        }
    }

    // A symmetric step on a circle keeps a uniform variate uniform.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Walk(double value, double step)
    {
        const double Least = 1.0 / (1L << 53);
        double moved = value + step * (source.Random.NextDouble() - 0.5);
        return Math.Clamp(moved - Math.Floor(moved), Least, 1 - Least);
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
