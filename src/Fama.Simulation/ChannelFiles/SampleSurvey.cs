namespace Fama.Simulation.ChannelFiles;

/// <summary>A first look at every sample: which subcarriers and samples can be used, and their mean power.</summary>
internal sealed class SampleSurvey
{
    // Products of powers up to this stay finite.
    private const double LargestPower = 1e100;

    private readonly ChannelFile file;
    private readonly List<long> skipped = [];

    public SampleSurvey(ChannelFile file)
    {
        this.file = file;
        int[] wanted = [.. Enumerable.Range(0, file.Layout.Subcarriers).Except(file.Source.SkippedSubcarriers)];
        if (wanted.Length == 0)
            throw new InvalidDataException("every subcarrier is skipped. Leave at least one.");

        // If none is alive, each sample is skipped below for its own cause.
        Subcarriers = wanted.Length > 1 && Alive(wanted) is [_, ..] alive ? alive : wanted;
        DeadSubcarriers = [.. wanted.Except(Subcarriers)];

        double sum = 0;
        long sample = 0;
        file.Scan<double[]>(() => block => [.. Enumerable.Range(0, block.Count).Select(i => Power(block, block.First + i))], powers =>
        {
            foreach (double power in powers)
            {
                if (power > 0)
                {
                    sum += power;
                }
                else
                {
                    skipped.Add(sample);
                    (power == 0 ? Silent : NotFinite).Add(sample);
                }
                sample++;
            }
        });
        MeanPower = sum / ((double)UsableSamples * Subcarriers.Length * file.Layout.Users * file.Layout.Ports);
    }

    /// <summary>The subcarriers in use, counted from 0.</summary>
    public int[] Subcarriers { get; }

    /// <summary>The subcarriers that are NaN or zero in every sample.</summary>
    public int[] DeadSubcarriers { get; }

    /// <summary>The samples that hold NaN or infinity.</summary>
    public List<long> NotFinite { get; } = [];

    /// <summary>The samples whose wanted user is all zero.</summary>
    public List<long> Silent { get; } = [];

    public long UsableSamples => file.Layout.Samples - skipped.Count;

    /// <summary>The mean of |gain|² over all that is used.</summary>
    public double MeanPower { get; }

    public bool IsUsable(long sample) => skipped.BinarySearch(sample) < 0;

    /// <summary>The number in the file of the usable sample with this rank.</summary>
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

    private int[] Alive(int[] subcarriers)
    {
        bool[] alive = new bool[file.Layout.Subcarriers];
        file.Scan<int>(() => block =>
        {
            foreach (int f in subcarriers)
            {
                for (int i = 0; i < block.Count && !alive[f]; i++)
                {
                    if (Power(block, block.First + i, f) is > 0 and < LargestPower)
                        alive[f] = true;
                }
            }
            return block.Count;
        }, _ => { }, until: () => subcarriers.All(f => alive[f]));
        return [.. subcarriers.Where(f => alive[f])];
    }

    private double Power(SampleBlock block, long sample, int subcarrier)
    {
        double sum = 0;
        for (int user = 0; user < file.Layout.Users; user++)
            sum += block.Power(sample, subcarrier, user);
        return sum;
    }

    // NaN marks a sample that is not finite, and 0 one whose wanted user is silent.
    private double Power(SampleBlock block, long sample)
    {
        double sum = 0, wanted = 0;
        foreach (int f in Subcarriers)
        {
            sum += Power(block, sample, f);
            wanted += wanted > 0 ? 0 : block.Power(sample, f, file.Source.WantedUser);
        }
        return !(sum < LargestPower) ? double.NaN : wanted > 0 ? sum : 0;
    }
}
