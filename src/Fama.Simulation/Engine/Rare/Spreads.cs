using Fama.Numerics;

namespace Fama.Simulation.Engine;

/// <summary>A Gaussian variate, and its rms among the draws of a level. Among all draws that is 1.</summary>
/// <param name="Place">Its place among the complex variates of its track.</param>
/// <param name="Rms">r.</param>
internal readonly record struct Spread(int Place, double Rms)
{
    /// <summary>1/r² − 1, by which the exponent of CN(0, r²) differs from that of CN(0, 1).</summary>
    public double Excess { get; } = 1 / (Rms * Rms) - 1;
}

/// <summary>The variates of one track. Any beyond these are free, and have an rms of 1.</summary>
/// <param name="Held">Those that the level holds away from their usual size. They need short steps.</param>
/// <param name="Free">The others.</param>
/// <param name="Shrunk">The places of both parts of the held ones that are smaller than usual.</param>
internal sealed record TrackSpreads(Spread[] Held, Spread[] Free, int[] Shrunk)
{
    public static TrackSpreads None { get; } = new([], [], []);

    public int Count => Held.Length + Free.Length;
}

/// <summary>What a level does to each Gaussian variate. Threads share it.</summary>
internal sealed class Spreads
{
    // A level holds a variate whose rms is below this, or above its inverse.
    private const double HeldRms = 0.78;

    private readonly TrackSpreads?[] tracks = [];

    /// <param name="measured">The rms of each part.</param>
    /// <param name="tuned">The rms that the moves were tuned with, which says what is held.</param>
    public Spreads(Variates measured, Variates tuned)
    {
        foreach (Track track in measured.Tracks)
        {
            double[] rms = track.Values.ToArray(), known = tuned[track.Index].ToArray();
            double TunedRms(int part) => part < known.Length ? known[part] : 1;
            bool IsShrunk(int part) => TunedRms(part) <= HeldRms;
            bool IsHeld(Spread x) => IsShrunk(2 * x.Place) || TunedRms(2 * x.Place) * HeldRms > 1;
            var byHeld = Enumerable.Range(0, rms.Length / 2).Select(i => new Spread(i, rms[2 * i])).ToLookup(IsHeld);
            if (track.Index >= tracks.Length)
                Array.Resize(ref tracks, track.Index + 1);
            tracks[track.Index] = new([.. byHeld[true]], [.. byHeld[false]], [.. Enumerable.Range(0, rms.Length).Where(IsShrunk)]);
        }
    }

    public TrackSpreads Of(Track track) => (track.Index < tracks.Length ? tracks[track.Index] : null) ?? TrackSpreads.None;
}
