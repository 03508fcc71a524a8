using Fama.Channels;
using Fama.Combining;
using Fama.Selection;

namespace Fama.Simulation.ChannelFiles;

/// <summary>Runs selectors on every usable sample of a file. The results do not depend on the number of threads.</summary>
internal sealed class FileSelection(ChannelFile file, IReadOnlyList<PortSelector> selectors, Noise noise, long seed)
{
    private long done;

    /// <summary>Is shown one selector's choice for one sample. The front end and the output are good until it returns.</summary>
    public delegate void Observer(long sample, int selector, FrontEnd frontEnd, CombinerOutput output);

    public IProgress<double>? Progress { get; init; }

    /// <summary>Selects a block at a time on all threads.</summary>
    /// <param name="createBatch">Makes one thread's collector of a block's results.</param>
    /// <param name="observe">How a collector takes a result, on its own thread.</param>
    /// <param name="take">Takes and empties a collector, in the order of the samples.</param>
    public void Run<TBatch>(Func<TBatch> createBatch, Func<TBatch, Observer> observe, Action<TBatch> take)
    {
        var survey = file.Survey;
        file.Scan<TBatch>(() =>
        {
            var (worker, batch) = (new Worker(this), createBatch());
            var observer = observe(batch);
            return block =>
            {
                for (long sample = block.First; sample < block.First + block.Count; sample++)
                {
                    if (survey.IsUsable(sample))
                        worker.Select(block, sample, observer);
                }
                return batch;
            };
        }, take);
    }

    /// <summary>Each port's SINR on its own in one sample, in dB. Over many subcarriers it is the effective one.</summary>
    public double[] OwnSinrDb(long sample)
    {
        var (block, channel) = (new SampleBlock(file, 1), new DenseChannel());
        block.Read(sample);
        block.CopyTo(channel, sample, Ones());
        return [.. Enumerable.Range(0, channel.Ports).Select(port => 10 * Math.Log10(channel.Sinr([port], noise)))];
    }

    private double[] Ones() => [.. Enumerable.Repeat(1.0, file.Layout.Users)];

    private void Report(double searches) => Progress?.Report(searches / ((double)file.Survey.UsableSamples * selectors.Count));

    private PortSearch[] CreateSearches() => [.. selectors.Select(selector => selector.CreateSearch())];

    // With fewer samples than threads, a long search takes the spare ones.
    private SearchProblem Problem(Channel channel, long sample, IProgress<double> progress) => new(channel, noise.Power, seed, sample)
    {
        Threads = Math.Max(1, file.Source.Options.Threads / file.Threads),
        Progress = file.Threads == 1 ? progress : null,
        Cancellation = file.Source.Options.Cancellation,
    };

    private sealed class Worker(FileSelection run) : IProgress<double>
    {
        private readonly PortSearch[] searches = run.CreateSearches();
        private readonly double[] ones = run.Ones();
        private readonly DenseChannel channel = new();
        private readonly FrontEnd frontEnd = new();
        private readonly Combiner combiner = new();

        public void Select(SampleBlock block, long sample, Observer observe)
        {
            block.CopyTo(channel, sample, ones);
            var problem = run.Problem(channel, sample, this);
            for (int i = 0; i < searches.Length; i++)
            {
                problem.Cancellation.ThrowIfCancellationRequested();
                searches[i].Run(problem, frontEnd);
                observe(sample, i, frontEnd, combiner.Combine(channel, channel, frontEnd, problem.NoisePower));
                run.Report(Interlocked.Increment(ref run.done));
            }
        }

        public void Report(double value) => run.Report(run.done + value);
    }
}
