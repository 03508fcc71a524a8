using System.Numerics;
using System.Runtime.InteropServices;
using Fama.Channels;
using Fama.Combining;
using Fama.Selection;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Trials;

namespace Fama.Native;

/// <summary>
/// Chooses ports for each sample. Its arrays are the complex gains (sample, port, user, subcarrier), which it reads, and
/// then its results: 64-bit ports (sample, chain, <see cref="PortsEach"/>), padded with −1; complex weights
/// (sample, chain, subcarrier); the linear SINR (sample); the rate (sample); and the noise power.
/// </summary>
internal sealed unsafe class SelectJob : Job
{
    private readonly long samples, seed;
    private readonly int ports, users, subcarriers, wantedUser;
    private readonly double snrDb;
    private readonly Noise? givenNoise;
    private readonly PortSelector selector;

    public SelectJob(Options options, long samples, long ports, long users, long subcarriers)
        : base(options.TakeThreads())
    {
        if (ports is < 1 or > Limits.Ports || users is < 1 or > Limits.Users || subcarriers < 1 || ports * users * (double)subcarriers > int.MaxValue / 2)
        {
            throw new InputException(
                $"H was read as {ports} ports, {users} users and {subcarriers} subcarriers. The limits are 1 to {Limits.Ports} ports, 1 to {Limits.Users} users and 2^30 gains a sample. Name its axes with axes=.");
        }
        (this.samples, this.ports, this.users, this.subcarriers) = (samples, (int)ports, (int)users, (int)subcarriers);
        wantedUser = (int)(options.TakeWhole("user", 0, users - 1) ?? 0);
        givenNoise = options.Take("noise_power") is { } power ? Noise.FromPower(power) : null;

        Point point = options.ToPoint((Keys.Model, "file"), (Keys.Path, "H"), (Keys.Users, "1"));
        (seed, snrDb, selector) = ((long)point.Seed, point.SnrDb, Methods.Find(point.Method)!.Create(Models.MethodOptions(point)));
        selector.CheckPorts(this.ports);
    }

    public int Chains => selector.RfChains;

    /// <summary>The most ports that one chain sums.</summary>
    public int PortsEach => selector is CumaSelector cuma ? Math.Min(cuma.MaxPorts, ports) : 1;

    private int GainsEach => ports * users * subcarriers;

    protected override void Run(nint[] arrays)
    {
        if (samples == 0)
            return;
        var gains = (Complex*)arrays[0];
        double noise = (givenNoise ?? Noise.FromSnrDb(snrDb, MeanPower(gains))).Power;
        *(double*)arrays[5] = noise;
        ForEachSample(samples, () =>
        {
            var (channel, search, frontEnd, combiner) = (new DenseChannel(), selector.CreateSearch(), new FrontEnd(), new Combiner());
            return sample =>
            {
                Load(channel, gains, sample);
                search.Run(new SearchProblem(channel, noise, seed, sample) { Threads = (int)Math.Max(1, Threads / samples), Cancellation = Cancellation }, frontEnd);
                Store(frontEnd, combiner.Combine(channel, channel, frontEnd, noise), arrays, sample);
            };
        });
    }

    private ReadOnlySpan<Complex> Sample(Complex* gains, long sample) => new(gains + sample * GainsEach, GainsEach);

    private void Load(DenseChannel channel, Complex* gains, long sample)
    {
        try
        {
            channel.Load(Sample(gains, sample), ports, users, subcarriers, wantedUser);
        }
        catch (InputException refusal) when (samples > 1)
        {
            throw new InputException($"Sample {sample}: {refusal.Message}", refusal);
        }
    }

    // Summed sample by sample and then in order, so that it does not depend on the threads.
    private double MeanPower(Complex* gains)
    {
        double[] powers = new double[samples];
        ForEachSample(samples, () => sample =>
        {
            powers[sample] = SumOfSquares(MemoryMarshal.Cast<Complex, double>(Sample(gains, sample)));
            if (!(powers[sample] < 1e99))
                Load(new DenseChannel(), gains, sample); // It names the bad gain.
        });
        double mean = powers.Sum() / samples / GainsEach;
        return mean > 0 ? mean : throw new InputException("H is all zeros, so snr_db has no power to refer to.");
    }

    private static double SumOfSquares(ReadOnlySpan<double> values)
    {
        Vector<double> sums = default;
        foreach (Vector<double> vector in MemoryMarshal.Cast<double, Vector<double>>(values)) sums += vector * vector;
        double sum = Vector.Sum(sums);
        foreach (double value in values[^(values.Length % Vector<double>.Count)..]) sum += value * value;
        return sum;
    }

    private void Store(FrontEnd frontEnd, CombinerOutput output, nint[] arrays, long sample)
    {
        for (int chain = 0; chain < Chains; chain++)
        {
            long row = sample * Chains + chain;
            var chosen = new Span<long>((long*)arrays[1] + row * PortsEach, PortsEach);
            chosen.Fill(-1);
            for (int i = 0; i < frontEnd[chain].Length; i++) chosen[i] = frontEnd[chain][i];
            Complex* weights = (Complex*)arrays[2] + row * subcarriers;
            for (int f = 0; f < subcarriers; f++) weights[f] = output.Weights[chain][f];
        }
        ((double*)arrays[3])[sample] = output.EffectiveSinr;
        ((double*)arrays[4])[sample] = output.Rate;
    }
}
