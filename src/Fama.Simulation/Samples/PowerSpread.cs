using System.Runtime.InteropServices;

namespace Fama.Simulation.Samples;

/// <summary>Subcarriers or samples that are too strong to be the channel's own peaks.</summary>
/// <param name="Count">How many they are.</param>
/// <param name="AboveDb">How far they stand out.</param>
/// <param name="RiseDb">How much they raise the mean power.</param>
internal sealed record Outliers(long Count, double AboveDb, double RiseDb);

/// <summary>How the power of some links is spread over the usable samples and over the subcarriers in use.</summary>
internal sealed class PowerSpread(int subcarriers, int gainsOnSubcarrier)
{
    // What raises the mean power by less does no harm.
    private const double NotableRiseDb = 1;

    // An outlier stands out by a margin, and by twice what the others differ among themselves. A few others show that poorly, so
    // the margin grows by the last number over their count.
    private const double SubcarrierMarginDb = 10, SampleMarginDb = 15, FewOthersDb = 60;

    // A subcarrier is held against so many on either side.
    private const int Neighbours = 8;

    // More of the samples than this are a state of the channel, such as a line of sight.
    private const double MostOutlyingShare = 0.05;

    private const double DbPerOctave = 3.0103;

    private readonly double[] ofSubcarriers = new double[subcarriers];

    // The samples that have any power, counted and summed by its binary exponent.
    private readonly Dictionary<int, (long Count, double Sum)> octaves = [];
    private double total, strongest;
    private long samples;

    /// <summary>The mean of |gain|².</summary>
    public double Mean => total / Math.Max(1, samples) / ((double)subcarriers * gainsOnSubcarrier);

    public long StrongestSample { get; private set; }

    /// <summary>Takes a sample's sum of |gain|². They must come in order, so that the mean does not depend on the threads.</summary>
    public void AddSample(long sample, double power)
    {
        (total, samples) = (total + power, samples + 1);
        if (power == 0)
            return;
        ref var octave = ref CollectionsMarshal.GetValueRefOrAddDefault(octaves, Math.ILogB(power), out _);
        octave = (octave.Count + 1, octave.Sum + power);
        if (power > strongest)
            (strongest, StrongestSample) = (power, sample);
    }

    /// <summary>Takes each subcarrier's sum over some samples.</summary>
    public void AddSubcarriers(ReadOnlySpan<double> powers)
    {
        for (int f = 0; f < powers.Length; f++)
            ofSubcarriers[f] += powers[f];
    }

    /// <summary>
    /// Spikes such as a DC offset, with their places among the subcarriers in use. A channel's own peak is either wide, or no higher
    /// than the steps between other subcarriers suggest.
    /// </summary>
    public (Outliers Found, int[] Places)? StrongSubcarriers()
    {
        int[] heard = [.. Enumerable.Range(0, subcarriers).Where(f => ofSubcarriers[f] > 0)];
        double[] db = Array.ConvertAll(heard, f => Decibels(ofSubcarriers[f]));
        if (db.Length < 2)
            return null;

        double[] steps = [.. db.Skip(1).Zip(db, (next, last) => Math.Abs(next - last))];
        double marginDb = SubcarrierMarginDb + FewOthersDb / db.Length + (steps.Length > 3 ? 2 * LowerMedian(steps) : 0);
        double[] Around(int i) => [.. db[Math.Max(0, i - Neighbours)..i], .. db[(i + 1)..Math.Min(db.Length, i + 1 + Neighbours)]];
        double Above(int i) => db[i] - UpperMedian(Around(i));
        int[] spikes = [.. Enumerable.Range(0, db.Length).Where(i => Above(i) > marginDb)];
        int[] places = Array.ConvertAll(spikes, i => heard[i]);
        double others = Enumerable.Range(0, subcarriers).Except(places).Average(f => ofSubcarriers[f]);
        double riseDb = Decibels(ofSubcarriers.Average() / others);
        return riseDb < NotableRiseDb ? null : (new Outliers(places.Length, spikes.Max(Above), riseDb), places);
    }

    /// <summary>A few samples that a wide gap parts from all the others. Shadowing and path loss leave no such gap.</summary>
    public Outliers? StrongSamples()
    {
        var rising = octaves.OrderBy(octave => octave.Key).ToList();
        long heard = rising.Sum(octave => octave.Value.Count), below = 0;
        double sumBelow = 0;
        for (int i = 0; i + 1 < rising.Count; i++)
        {
            (below, sumBelow) = (below + rising[i].Value.Count, sumBelow + rising[i].Value.Sum);
            long strong = heard - below;
            if (strong > Math.Max(1, MostOutlyingShare * heard))
                continue;

            double gapDb = MeanDb(i + 1) - MeanDb(i), spreadDb = DbPerOctave * (OctaveAt(0.75 * below) - OctaveAt(0.25 * below));
            double riseDb = Decibels(total / samples / (sumBelow / (samples - strong)));
            if (gapDb > SampleMarginDb + FewOthersDb / heard + 2 * spreadDb && riseDb >= NotableRiseDb)
                return new Outliers(strong, gapDb, riseDb);
        }
        return null;

        double MeanDb(int i) => Decibels(rising[i].Value.Sum / rising[i].Value.Count);
        int OctaveAt(double rank) => rising.First(octave => (rank -= octave.Value.Count) <= 0).Key;
    }

    private static double Decibels(double ratio) => 10 * Math.Log10(ratio);

    private static double LowerMedian(double[] values) => values.Order().ElementAt((values.Length - 1) / 2);

    private static double UpperMedian(double[] values) => values.Order().ElementAt(values.Length / 2);
}
