using Fama.Channels;
using Fama.Combining;
using Fama.Receivers;
using Fama.Selection;

namespace Fama.Simulation.Samples;

/// <summary>Runs receivers on a user's samples. Each thread makes its own, and the results do not depend on the threads.</summary>
internal sealed class BatchSelection(SampleSet samples, Func<SlowFamaReceiver[]> createReceivers, Noise noise, long seed)
{
    private long done;

    /// <summary>Is shown one selector's choice for one sample. The front end and the output are good until it returns.</summary>
    public delegate void Observer(long sample, int selector, FrontEnd frontEnd, Reception output);

    public IProgress<double>? Progress { get; init; }

    /// <summary>The noise that gives the samples this mean SNR.</summary>
    public static Noise NoiseAt(SampleSet samples, double snrDb)
    {
        double power = samples.Survey.MeanPower;
        if (power == 0)
            throw new InputException($"{samples.Name} is all zeros, so the SNR has no power to refer to.");
        if (power * Math.Pow(10, -snrDb / 10) is < 1e-100 or > 1e100)
        {
            throw new InputException(FormattableString.Invariant(
                $"{samples.Name}: its mean power is {power:G4}, which puts the noise outside 1e-100 to 1e100. Scale the array."));
        }
        return Noise.FromSnrDb(snrDb, power);
    }

    /// <summary>Selects for every usable sample, a block at a time on all threads, and hands the results over in order.</summary>
    /// <param name="createBatch">Makes one thread's collector of a block's results.</param>
    /// <param name="observe">How a collector takes a result, on its own thread.</param>
    /// <param name="take">Takes and empties a collector, in the order of the samples.</param>
    public void Run<TBatch>(Func<TBatch> createBatch, Func<TBatch, Observer> observe, Action<TBatch> take) =>
        Run(samples.Survey, createBatch, observe, take);

    /// <summary>
    /// Selects for every sample, in any order, for results that have a place for each. A silent sample gets an SINR of 0.
    /// </summary>
    public void RunAll(Observer observe) => Run(survey: null, () => observe, each => each, take: null);

    /// <summary>Each port's SINR on its own in one sample, in dB. Over many subcarriers it is the effective one.</summary>
    public double[] OwnSinrDb(long sample)
    {
        var block = samples.CreateBlock(1);
        var channel = new DenseChannel();
        block.Read(sample);
        block.CopyTo(channel, sample, Ones());
        return [.. Enumerable.Range(0, channel.Ports).Select(port => 10 * Math.Log10(channel.Sinr([port], noise)))];
    }

    private void Run<TBatch>(SampleSurvey? survey, Func<TBatch> createBatch, Func<TBatch, Observer> observe, Action<TBatch>? take)
    {
        // They are found by a scan of their own, which must not start inside this one.
        _ = samples.Subcarriers;
        double usable = survey?.UsableSamples ?? samples.Shape.Samples;

        Func<SampleBlock, TBatch> CreateWorker()
        {
            var batch = createBatch();
            var worker = new Worker(this, createReceivers(), observe(batch), usable);
            return block =>
            {
                for (long sample = block.First; sample < block.First + block.Count; sample++)
                {
                    if (survey?.IsUsable(sample) != false)
                        worker.Select(block, sample);
                }
                return batch;
            };
        }

        samples.Scan(CreateWorker, take);
    }

    private double[] Ones() => [.. Enumerable.Repeat(1.0, samples.Shape.Users)];

    // With fewer samples than threads, a long search takes the spare ones.
    private SearchProblem Problem(Channel channel, long sample, IProgress<double> progress) => new(channel, noise.Power, seed, sample)
    {
        Threads = Math.Max(1, samples.Options.Threads / samples.Threads),
        Progress = samples.Threads == 1 && Progress is not null ? progress : null,
        Cancellation = samples.Options.Cancellation,
    };

    private sealed class Worker(BatchSelection run, SlowFamaReceiver[] receivers, Observer observe, double samples) : IProgress<double>
    {
        private readonly double allSearches = samples * receivers.Length;
        private readonly double[] ones = run.Ones();
        private readonly DenseChannel channel = new();
        private readonly FrontEnd frontEnd = new();

        public void Select(SampleBlock block, long sample)
        {
            block.CopyTo(channel, sample, ones);
            var problem = run.Problem(channel, sample, this);
            for (int i = 0; i < receivers.Length; i++)
            {
                problem.Cancellation.ThrowIfCancellationRequested();
                observe(sample, i, frontEnd, receivers[i].Receive(problem, frontEnd));
                run.Progress?.Report(Interlocked.Increment(ref run.done) / allSearches);
            }
        }

        public void Report(double value) => run.Progress?.Report((run.done + value) / allSearches);
    }
}
