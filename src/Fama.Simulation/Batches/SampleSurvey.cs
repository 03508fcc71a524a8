namespace Fama.Simulation.Batches;

/// <summary>A first look at every sample: which can be used, and where their power lies.</summary>
internal sealed class SampleSurvey
{
    // Products of powers up to this stay finite.
    private const double LargestPower = 1e100;

    private readonly SampleSet samples;
    private readonly List<long> skipped = [];
    private readonly SortedDictionary<int, (long Count, double Sum)> octaves = [];
    private double usablePower, silentPower, strongestPower;

    public SampleSurvey(SampleSet samples)
    {
        this.samples = samples;
        SubcarrierPowers = new double[samples.Shape.Subcarriers];
        int[] subcarriers = samples.Subcarriers;
        samples.Scan<Findings>(() => new Findings(samples.Shape.Subcarriers, subcarriers).Look, Take);

        double gainsEach = (double)subcarriers.Length * samples.Shape.Users * samples.Shape.Ports;
        MeanPower = (UsableSamples > 0 ? usablePower / UsableSamples : silentPower / Math.Max(1, Silent.Count)) / gainsEach;
    }

    /// <summary>The samples that hold NaN or infinity.</summary>
    public List<long> NotFinite { get; } = [];

    /// <summary>The samples whose wanted user is all zero.</summary>
    public List<long> Silent { get; } = [];

    public long UsableSamples => samples.Shape.Samples - skipped.Count;

    /// <summary>The mean of |gain|² over all that is used. If no sample is usable, it is that of the silent ones.</summary>
    public double MeanPower { get; }

    /// <summary>For each subcarrier in use, the sum of |gain|² over the usable samples.</summary>
    public double[] SubcarrierPowers { get; }

    /// <summary>The usable samples, counted and summed by the binary exponent of their power, ascending.</summary>
    public IReadOnlyDictionary<int, (long Count, double Sum)> SampleOctaves => octaves;

    public long StrongestSample { get; private set; }

    /// <summary>The subcarriers that are not skipped and carry something in some sample. It stops reading once all are seen to.</summary>
    public static int[] LiveSubcarriers(SampleSet samples)
    {
        int[] asked = [.. Enumerable.Range(0, samples.Shape.Subcarriers).Except(samples.Options.SkippedSubcarriers)];
        if (asked.Length == 0)
            throw new InputException($"{samples.Name}: every subcarrier is skipped. Leave at least one.");
        if (asked.Length == 1)
            return asked;

        bool[] live = new bool[samples.Shape.Subcarriers];
        bool AllLive() => Array.TrueForAll(asked, f => live[f]);
        int Look(SampleBlock block)
        {
            double[] powers = new double[live.Length];
            for (int i = 0; i < block.Count && !AllLive(); i++)
            {
                block.Powers(block.First + i, powers);
                foreach (int f in asked)
                {
                    if (powers[f] is > 0 and < LargestPower)
                        live[f] = true;
                }
            }
            return block.Count;
        }

        samples.Scan<int>(() => Look, take: null, until: AllLive);

        // If none is live, the survey skips each sample for its own cause.
        return live.Contains(true) ? [.. asked.Where(f => live[f])] : asked;
    }

    public bool IsUsable(long sample) => skipped.BinarySearch(sample) < 0;

    /// <summary>The number in the set of the usable sample with this rank.</summary>
    public long Usable(long rank)
    {
        // skipped[i] − i usable samples come before the skipped one at i.
        int low = 0, high = skipped.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = skipped[middle] - middle <= rank ? (middle + 1, high) : (low, middle);
        }
        return rank + low;
    }

    // Sample by sample and in order, so that the mean power does not depend on the threads.
    private void Take(Findings found)
    {
        long sample = found.First;
        foreach (var (power, hasWanted) in found.Samples)
        {
            if (!(power < LargestPower))
            {
                NotFinite.Add(sample);
                skipped.Add(sample);
            }
            else if (!hasWanted)
            {
                Silent.Add(sample);
                skipped.Add(sample);
                silentPower += power;
            }
            else
            {
                AddUsable(sample, power);
            }
            sample++;
        }

        for (int f = 0; f < SubcarrierPowers.Length; f++)
            SubcarrierPowers[f] += found.SubcarrierPowers[f];
        samples.Options.Progress?.Report((double)sample / samples.Shape.Samples);
    }

    private void AddUsable(long sample, double power)
    {
        usablePower += power;
        int octave = Math.ILogB(power);
        var (count, sum) = octaves.GetValueOrDefault(octave);
        octaves[octave] = (count + 1, sum + power);
        if (power > strongestPower)
            (strongestPower, StrongestSample) = (power, sample);
    }

    /// <summary>What one thread found in its last block.</summary>
    private sealed class Findings(int allSubcarriers, int[] subcarriers)
    {
        private readonly double[] powers = new double[allSubcarriers];

        public long First { get; private set; }

        public List<(double Power, bool HasWanted)> Samples { get; } = [];

        public double[] SubcarrierPowers { get; } = new double[allSubcarriers];

        public Findings Look(SampleBlock block)
        {
            First = block.First;
            Samples.Clear();
            Array.Clear(SubcarrierPowers);
            for (long sample = First; sample < First + block.Count; sample++)
            {
                block.Powers(sample, powers);
                double power = 0;
                bool hasWanted = false;
                foreach (int f in subcarriers)
                {
                    power += powers[f];
                    hasWanted = hasWanted || (powers[f] > 0 && block.HasWanted(sample, f));
                }

                Samples.Add((power, hasWanted));
                if (!hasWanted || !(power < LargestPower))
                    continue;
                foreach (int f in subcarriers)
                    SubcarrierPowers[f] += powers[f];
            }
            return this;
        }
    }
}
