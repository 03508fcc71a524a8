using Fama.Simulation.Text;
using Fama.Threading;

namespace Fama.Simulation.Samples;

/// <summary>The lengths of an array of channel samples.</summary>
internal readonly record struct SampleShape(long Samples, int Ports, int Users, int Subcarriers)
{
    /// <summary>The gains of one sample.</summary>
    public long Entries => (long)Ports * Users * Subcarriers;

    public override string ToString() =>
        $"{Plural.Of(Samples, "sample")} of {Plural.Of(Ports, "port")} and {Plural.Of(Users, "user")}"
        + (Subcarriers > 1 ? $" on {Subcarriers} subcarriers" : "");
}

/// <summary>Which part of the samples is wanted, and how to go through them.</summary>
internal sealed record SampleOptions
{
    /// <summary>The wanted transmitter, counted from 0.</summary>
    public int WantedUser { get; init; }

    /// <summary>Subcarriers to leave out, counted from 0.</summary>
    public IReadOnlyList<int> SkippedSubcarriers { get; init; } = [];

    /// <summary>Whether the call that brings the samples has a setting for that.</summary>
    public bool CanSkipSubcarriers { get; init; }

    /// <summary>What messages count samples, users and subcarriers from.</summary>
    public int IndexBase { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Takes the share done of the survey.</summary>
    public IProgress<double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }
}

/// <summary>
/// Samples of a channel that the user brings, in a file or in memory. All that follows from their values is worked out here, the same
/// for both. Whatever is wrong with them is an <see cref="InputException"/>.
/// </summary>
internal abstract class SampleSet
{
    private const long BytesInFlight = 96 << 20, BlockBytes = 16 << 20;

    private readonly int blockSamples;
    private readonly SampleBlock?[] blocks;
    private SampleSurvey? survey;

    protected SampleSet(string name, SampleShape shape, SampleOptions options)
    {
        (Name, Shape, Options) = (name, shape, options);
        CheckIndex(options.WantedUser, shape.Users, "user");
        foreach (int subcarrier in options.SkippedSubcarriers)
            CheckIndex(subcarrier, shape.Subcarriers, "subcarrier");

        // Small blocks keep every thread busy on few samples; large ones make long reads of a column-major file.
        long sampleBytes = 16 * shape.Entries;
        Threads = (int)Math.Clamp(Math.Min(shape.Samples, 8 * BytesInFlight / sampleBytes), 1, options.Threads);
        long fitting = Math.Min(BlockBytes, BytesInFlight / Threads) / sampleBytes;
        blockSamples = (int)Math.Clamp(Math.Min(fitting, shape.Samples / (16 * Threads)), 1, 2048);
        blocks = new SampleBlock?[Threads];
    }

    /// <summary>The file or the array, as a message names it.</summary>
    public string Name { get; }

    public SampleShape Shape { get; }

    public SampleOptions Options { get; }

    /// <summary>The threads that <see cref="Scan"/> uses.</summary>
    public int Threads { get; }

    /// <summary>The subcarriers in use, counted from 0: those not skipped, and not zero or NaN in every sample.</summary>
    public int[] Subcarriers => field ??= SampleSurvey.LiveSubcarriers(this);

    /// <summary>Reads every sample on first use.</summary>
    public SampleSurvey Survey => survey ??= new SampleSurvey(this);

    /// <summary>Reads every sample on first use. If that comes before the use of <see cref="Survey"/>, one reading serves both.</summary>
    public LinkSurvey Links => field ??= SurveyLinks();

    /// <summary>Whether the source gives the sizes of the gains, and not their phases.</summary>
    public virtual bool SizesOnly => false;

    /// <summary>How the shape was read.</summary>
    public virtual string Summary => $"{Name}: {Shape}";

    /// <summary>What was assumed in reading the shape, which the user should check.</summary>
    public virtual IEnumerable<string> Assumptions => [];

    /// <summary>A hash of the content, in hexadecimal.</summary>
    public abstract string Fingerprint();

    /// <summary>Room for a run of up to so many samples.</summary>
    public abstract SampleBlock CreateBlock(int capacity);

    /// <summary>Gets ready to read single samples in any order, and returns the maker of each thread's block.</summary>
    public virtual Func<SampleBlock> PrepareRandomAccess() => () => CreateBlock(1);

    /// <summary>Reads every block on all threads, and takes what the workers make of them in order.</summary>
    public void Scan<T>(Func<Func<SampleBlock, T>> createWorker, Action<T>? take, Func<bool>? until = null)
    {
        IEnumerable<long> Starts()
        {
            for (long first = 0; first < Shape.Samples && until?.Invoke() != true; first += Reach(first, blockSamples))
                yield return first;
        }

        Func<long, T> CreateReader(int thread)
        {
            var block = blocks[thread] ??= CreateBlock(blockSamples);
            var worker = createWorker();
            return first =>
            {
                Options.Cancellation.ThrowIfCancellationRequested();
                block.Read(first);
                return worker(block);
            };
        }

        OrderedWork.Run(Starts(), Threads, CreateReader, take);
    }

    /// <summary>The samples that one block takes from <paramref name="first"/> on: at most <paramref name="most"/>, at least one.</summary>
    public virtual int Reach(long first, int most) => (int)Math.Min(most, Shape.Samples - first);

    private LinkSurvey SurveyLinks()
    {
        var links = new LinkSurvey(this);
        survey = new SampleSurvey(this, links);
        return links;
    }

    private void CheckIndex(int index, int count, string axis)
    {
        int first = Options.IndexBase;
        if (index < 0 || index >= count)
            throw new InputException($"{Name}: there is no {axis} {index + first} in {Shape}. Choose from {first} to {count - 1 + first}.");
    }
}
