using Fama.Formats;
using Fama.Formats.Arrays;
using Fama.Simulation.Text;
using Fama.Threading;

namespace Fama.Simulation.ChannelFiles;

/// <summary>A user's channels, open for reading a block of samples at a time. Whatever is wrong with them is an <see cref="InputException"/> that names the file.</summary>
internal sealed class ChannelFile : IDisposable
{
    private const long BytesInFlight = 96 << 20, BlockBytes = 16 << 20;

    private readonly ArrayFile file;
    private readonly ArrayChoice choice;
    private readonly int blockSamples;
    private readonly SampleBlock?[] blocks;
    private NumericArray? array;
    private SampleSurvey? survey;

    private ChannelFile(ArrayFile file, ChannelSource source)
    {
        (this.file, Source) = (file, source);
        choice = new ArrayChoice(file, source);
        Layout = new AxisLayout(choice, source);
        if ((uint)source.WantedUser >= Layout.Users)
            throw new InvalidDataException($"there is no user {source.WantedUser + source.IndexBase}: {Layout.Description} has users {source.IndexBase} to {Layout.Users - 1 + source.IndexBase}.");
        if (source.SkippedSubcarriers.Any(f => f >= Layout.Subcarriers))
            throw new InvalidDataException($"there is no subcarrier {source.SkippedSubcarriers.Max() + source.IndexBase} to skip: {Layout.Description} has subcarriers {source.IndexBase} to {Layout.Subcarriers - 1 + source.IndexBase}.");

        // Small blocks keep every thread busy on a short file; large ones make long reads of a column-major file.
        long sampleBytes = 16L * Layout.SampleEntries;
        Threads = (int)Math.Clamp(Math.Min(Layout.Samples, 8 * BytesInFlight / sampleBytes), 1, source.Options.Threads);
        blockSamples = (int)Math.Clamp(Math.Min(Math.Min(BlockBytes, BytesInFlight / Threads) / sampleBytes, Layout.Samples / (16 * Threads)), 1, 2048);
        blocks = new SampleBlock?[Threads];
    }

    public ChannelSource Source { get; }

    public AxisLayout Layout { get; }

    /// <summary>The threads that <see cref="Scan"/> uses.</summary>
    public int Threads { get; }

    public NumericArray Array => array ??= Source.Reading(choice.Open);

    /// <summary>Reads the whole array on first use, and refuses one without a usable sample.</summary>
    public SampleSurvey Survey => survey ??= Source.Reading(() =>
    {
        var found = new SampleSurvey(this);
        return found.UsableSamples > 0 ? found : throw new InvalidDataException($"no sample can be used: {string.Join("; ", SkippedSamples(found))}. Mend the data, or check the axes and the wanted user.");
    });

    /// <summary>How the shape was read.</summary>
    public string Summary =>
        $"{Source.Path}: read {Layout.Description}: {Plural.Of(Layout.Samples, "sample")} of {Plural.Of(Layout.Ports, "port")} and {Plural.Of(Layout.Users, "user")}"
        + (Layout.Subcarriers > 1 ? $" on {Layout.Subcarriers} subcarriers" : "");

    /// <summary>What was assumed in reading the shape, which the user should check.</summary>
    public IEnumerable<string> Doubts
    {
        get
        {
            foreach (string note in file.Notes)
                yield return $"{Source.Path}: {note}";
            if (!choice.IsComplex && !Layout.HasParts)
                yield return $"{Source.Path}: the array is real, so its gains have no phase. If its parts lie apart, pair them as in {Source.Spell("var", "H_re,H_im")}, name an axis reim, or head a table's columns Re and Im";
            if (choice.PassedOver is { } others)
                yield return $"{Source.Path}: it also holds {others}. Only {choice.Name} is read, and it must hold the wanted user as well as the others";
            if (Transposition is { } advice)
                yield return $"{Source.Path}: it has more users than ports. {advice}";
            if (Source.Axes is not null && choice.NamedAxes is { } named && Spelling.Fold(named) != Spelling.Fold(Source.Axes))
                yield return $"{Source.Path}: the file names its axes {named}, and {Source.Spell("axes", Source.Axes)} overrules that";
        }
    }

    /// <summary>Advice for a matrix that may lie the other way round than was assumed.</summary>
    public string? Transposition => Source.Axes is null && choice.NamedAxes is null && Layout.Users > Layout.Ports ? $"If its rows are the users, give {Source.Spell("axes", "user,port")}" : null;

    /// <summary>The subcarriers and samples that <see cref="Survey"/> left out.</summary>
    public IEnumerable<string> Omissions =>
    [
        .. Survey.DeadSubcarriers is [_, ..] dead
            ? [$"{Source.Path}: left out {dead.Length} of {Layout.Subcarriers} subcarriers that are NaN or zero in every sample: {Ranges([.. dead.Select(f => (long)f)])}"]
            : System.Array.Empty<string>(),
        .. SkippedSamples(Survey).Select(cause => $"{Source.Path}: skipped, and left out of averages: {cause}"),
    ];

    /// <summary>Opens the file and settles its axes, without reading its samples.</summary>
    public static ChannelFile Open(ChannelSource source) => source.Reading(() =>
    {
        var file = ArrayFile.Open(source.Path, source.Options with { LacksChoices = source.InScenario });
        try
        {
            return new ChannelFile(file, source);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    });

    /// <summary>A hash of the file's content.</summary>
    public string Fingerprint() => Source.Reading(file.Fingerprint);

    /// <summary>Reads every block on all threads, and takes what the workers make of them in order.</summary>
    public void Scan<T>(Func<Func<SampleBlock, T>> createWorker, Action<T> take, Func<bool>? until = null)
    {
        // Unpacking happens here, before the threads would race for it.
        _ = Array;

        IEnumerable<long> Starts()
        {
            for (long first = 0; first < Layout.Samples && until?.Invoke() != true; first += Layout.Reach(first, blockSamples))
                yield return first;
        }

        OrderedWork.Run<long, (T Result, long End)>(Starts(), Threads, thread =>
        {
            var (block, worker) = (blocks[thread] ??= new SampleBlock(this, blockSamples), createWorker());
            return first =>
            {
                Source.Options.Cancellation.ThrowIfCancellationRequested();
                block.Read(first);
                return (worker(block), first + block.Count);
            };
        }, done =>
        {
            take(done.Result);
            if (survey is null)
                Source.Options.Progress?.Report((double)done.End / Layout.Samples);
        });
    }

    public void Dispose() => file.Dispose();

    private IEnumerable<string> SkippedSamples(SampleSurvey found) =>
        new[] { (Samples: found.NotFinite, Cause: "NaN, infinity or a gain above 1e50"), (Samples: found.Silent, Cause: "a wanted user that is all zero") }
            .Where(kind => kind.Samples.Count > 0)
            .Select(kind => $"{(kind.Samples.Count == 1 ? "sample" : "samples")} {Ranges(kind.Samples)} {(kind.Samples.Count == 1 ? "has" : "have")} {kind.Cause}");

    // 3, 7:12, 40
    private string Ranges(List<long> numbers)
    {
        const int Most = 100;
        var runs = new List<string>();
        int next = 0;
        while (next < numbers.Count && runs.Count < Most)
        {
            int start = next++;
            while (next < numbers.Count && numbers[next] == numbers[next - 1] + 1)
                next++;
            runs.Add(next - start == 1 ? $"{numbers[start] + Source.IndexBase}" : $"{numbers[start] + Source.IndexBase}{(next - start == 2 ? ", " : ":")}{numbers[next - 1] + Source.IndexBase}");
        }
        return string.Join(", ", runs) + (next < numbers.Count ? $" and {numbers.Count - next} more" : "");
    }
}
