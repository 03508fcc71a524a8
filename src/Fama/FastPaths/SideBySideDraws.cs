using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Fama.FastPaths;

/// <summary>The draws of a <see cref="LowRankChannel"/> in several trials at once: one in each lane of a vector.</summary>
/// <remarks>A trial with one chain is so short that, run alone, it mostly waits on its own steps.</remarks>
internal sealed class SideBySideDraws(LowRankFactor factor)
{
    /// <summary>The trials that are drawn at once. Where one trial has a number, these have so many in a row.</summary>
    public const int Count = RoundedGains.MaxCount;

    private readonly ComplexMatrix white = new();
    private readonly AlignedBuffer<long> trials = new(Count);

    public LowRankFactor Factor => factor;

    public long Seed { get; private set; }

    /// <summary>The trials' numbers, which the caller writes before it draws.</summary>
    public Row<long> Trials => trials.Row;

    /// <summary>For each user, the z of its link F·z.</summary>
    public ComplexRows White => white.Rows;

    [MethodImpl(Simd.Hot)]
    public void Draw(long seed, ReadOnlySpan<double> linkPowers)
    {
        Seed = seed;
        white.Resize(linkPowers.Length, factor.Rank * Count);
        for (int user = 0; user < linkPowers.Length; user++)
            BoxMuller.FillSideBySide(seed, Trials, user, Purpose.Channel, white[user], linkPowers[user]);
    }

    /// <summary>Makes one of the trials the draw that these variates give. The source adds any that they lack.</summary>
    [MethodImpl(Simd.Hot)]
    public void Set(int lane, Variates variates, VariateSource source, ReadOnlySpan<double> linkPowers)
    {
        white.Resize(linkPowers.Length, factor.Rank * Count);
        for (int user = 0; user < linkPowers.Length; user++)
        {
            Track track = variates.Find(Purpose.Channel, user, VariateKind.Gaussian);
            if (track.Count == 0) source.Gaussians(2 * factor.Rank).CopyTo(variates.Append(track, 2 * factor.Rank));
            ReadOnlySpan<Complex> z = MemoryMarshal.Cast<double, Complex>(track.Values)[..factor.Rank];
            (ComplexRow row, double amplitude) = (white[user], Math.Sqrt(linkPowers[user]));
            for (int j = 0; j < z.Length; j++) row[j * Count + lane] = z[j].Times(amplitude);
        }
    }
}
