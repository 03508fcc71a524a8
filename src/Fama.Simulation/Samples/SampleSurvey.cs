namespace Fama.Simulation.Samples;

/// <summary>A first look at every sample: which can be used, and where their power lies.</summary>
internal sealed class SampleSurvey
{
    // Products of powers up to this stay finite.
    private const double LargestPower = 1e100;

    private readonly SampleSet samples;
    private readonly LinkSurvey? links;

    /// <summary>Reads the samples through, and on the way shows the usable ones to <paramref name="links"/>.</summary>
    public SampleSurvey(SampleSet samples, LinkSurvey? links = null)
    {
        (this.samples, this.links) = (samples, links);
        Power = new PowerSpread(samples.Subcarriers.Length, samples.Shape.Users * samples.Shape.Ports);
        samples.Scan<Findings>(() => new Findings(samples, links is null ? null : new(samples)).Look, Take);
        links?.Finish();
    }

    /// <summary>The samples that hold NaN, infinity or a gain too large to work with.</summary>
    public List<long> NotFinite { get; } = [];

    /// <summary>Those of them that hold no NaN, and so are not marked as missing.</summary>
    public List<long> TooLarge { get; } = [];

    public long UsableSamples => samples.Shape.Samples - NotFinite.Count;

    /// <summary>The power of all links together.</summary>
    public PowerSpread Power { get; }

    /// <summary>The mean of |gain|² over all that is used.</summary>
    public double MeanPower => Power.Mean;

    /// <summary>The subcarriers that are not skipped and carry something in some sample. It stops reading once all are seen to.</summary>
    public static int[] LiveSubcarriers(SampleSet samples)
    {
        if (samples.Shape.Subcarriers == 1 && samples.Options.SkippedSubcarriers.Count == 0)
            return [0];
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

    public bool IsUsable(long sample) => NotFinite.BinarySearch(sample) < 0;

    /// <summary>The number in the set of the usable sample with this rank.</summary>
    public long Usable(long rank)
    {
        // NotFinite[i] − i usable samples come before the skipped one at i.
        int low = 0, high = NotFinite.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = NotFinite[middle] - middle <= rank ? (middle + 1, high) : (low, middle);
        }
        return rank + low;
    }

    private void Take(Findings found)
    {
        long sample = found.First;
        foreach (double power in found.SamplePowers)
        {
            if (power < LargestPower)
                Power.AddSample(sample, power);
            else
                NotFinite.Add(sample);
            if (power >= LargestPower)
                TooLarge.Add(sample);
            sample++;
        }

        Power.AddSubcarriers(found.SubcarrierPowers);
        links?.Take(found.Links!);
        samples.Options.Progress?.Report((double)sample / samples.Shape.Samples);
    }

    /// <summary>What one thread found in its last block.</summary>
    private sealed class Findings(SampleSet samples, LinkSurvey.Findings? links)
    {
        private readonly double[] powers = new double[samples.Shape.Subcarriers];
        private readonly int[] subcarriers = samples.Subcarriers;

        public long First { get; private set; }

        public List<double> SamplePowers { get; } = [];

        public double[] SubcarrierPowers { get; } = new double[samples.Subcarriers.Length];

        public LinkSurvey.Findings? Links => links;

        public Findings Look(SampleBlock block)
        {
            First = block.First;
            SamplePowers.Clear();
            Array.Clear(SubcarrierPowers);
            for (long sample = First; sample < First + block.Count; sample++)
            {
                block.Powers(sample, powers);
                double power = 0;
                foreach (int f in subcarriers)
                    power += powers[f];

                SamplePowers.Add(power);
                if (!(power < LargestPower))
                    continue;
                for (int i = 0; i < subcarriers.Length; i++)
                    SubcarrierPowers[i] += powers[subcarriers[i]];
                links?.Look(block, sample);
            }
            return this;
        }
    }
}
