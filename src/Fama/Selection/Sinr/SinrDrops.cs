using Fama.Channels;

namespace Fama.Selection;

/// <summary>Which port goes next: the one whose loss costs the least rate or SINR, or the one with the least weight.</summary>
internal enum DropRule
{
    LeastRate,
    LeastSinr,
    LeastWeight,
}

/// <summary>The loss of each remaining port over a band. An <see cref="InverseCovariance"/> updates it on each subcarrier.</summary>
internal sealed class SinrDrops(DropRule rule) : IDrops
{
    private readonly List<InverseCovariance> subcarriers = [];
    private readonly InverseCovariance.Scratch scratch = new();
    private readonly BandScore score = new();
    private int inUse;

    public void Start(DenseChannel channel, double noisePower)
    {
        inUse = channel.Subcarriers;
        while (subcarriers.Count < inUse) subcarriers.Add(new InverseCovariance(scratch));
        for (int f = 0; f < inUse; f++) subcarriers[f].Start(channel, f, noisePower);
    }

    // The place is found again if a subcarrier has to renew its factors to tell.
    public int LeastMissed(ReadOnlySpan<int> remaining)
    {
        while (true)
        {
            score.Start(remaining.Length, rule == DropRule.LeastRate);
            for (int f = 0; f < inUse; f++) subcarriers[f].Score(remaining, rule, score);
            score.Finish();
            int place = score.Lowest(remaining);
            bool trusted = true;
            for (int f = 0; f < inUse; f++) trusted &= subcarriers[f].Confirms(place);
            if (trusted) return place;
        }
    }

    public void Drop(int place)
    {
        for (int f = 0; f < inUse; f++) subcarriers[f].Drop(place);
    }
}
