using System.Numerics;
using Fama.Formats;
using Fama.Formats.Arrays;
using Fama.Numerics;
using Fama.Simulation.Samples;
using Fama.Simulation.Text;

namespace Fama.Simulation.ChannelFiles;

/// <summary>A user's channels in a file, open for reading a block of samples at a time.</summary>
internal sealed class ChannelFile : SampleSet, IDisposable
{
    // A sample that costs more than this many times its own size to read is scattered over the file.
    private const int ScatteredCost = 4;

    private readonly ArrayFile file;
    private readonly ArrayChoice choice;
    private readonly Lazy<NumericArray> array;

    private ChannelFile(ArrayFile file, ChannelSource source, ArrayChoice choice, AxisLayout layout)
        : base(source.Path, new SampleShape(layout.Samples, layout.Ports, layout.Users, layout.Subcarriers), source.SampleOptions)
    {
        (this.file, Source, this.choice, Layout) = (file, source, choice, layout);
        Stated = StatedValues.For(choice, layout, source);
        WantedUser.Check(choice.First.UserNames, source);
        array = new Lazy<NumericArray>(() => source.Reading(choice.Open));
    }

    public ChannelSource Source { get; }

    public AxisLayout Layout { get; }

    /// <summary>The numbers. A compressed array is unpacked on first use.</summary>
    public NumericArray Array => array.Value;

    /// <summary>What turns the numbers into gains, where the user has stated that they are something else.</summary>
    public StatedValues? Stated { get; }

    public override bool SizesOnly => StatedValues.AreSizes(choice, Source);

    public override string Summary => $"{Name}: read {Layout.Description}: {Shape}"
        + (choice.First.Columns is { } columns ? $". Columns: {columns}" : Stated is not null ? $". Values: {Stated}" : "");

    public override IEnumerable<string> Assumptions => file.Notes.Concat(OwnAssumptions()).Select(note => $"{Name}: {note}");

    /// <summary>Opens the file and settles its axes, without reading its samples.</summary>
    public static ChannelFile Open(ChannelSource source) => source.Reading(() =>
    {
        var file = ArrayFile.Open(source.Copy ?? source.Path, source.Options with { Spell = source.Spell });
        try
        {
            var choice = new ArrayChoice(file, source);
            return new ChannelFile(file, source, choice, new AxisLayout(choice, source));
        }
        catch
        {
            file.Dispose();
            throw;
        }
    });

    public override string Fingerprint() => Source.Reading(file.Fingerprint);

    public override SampleBlock CreateBlock(int capacity) => new FileBlock(this, capacity);

    public override int Reach(long first, int most) => Layout.Reach(first, most);

    /// <summary>
    /// A small file is held in memory for all threads. A large one is read a sample at a time: where it lies if each sample is in one
    /// piece, and otherwise from a scratch copy in which it is.
    /// </summary>
    public override Func<SampleBlock> PrepareRandomAccess()
    {
        long sampleBytes = 16 * Shape.Entries;
        if (Shape.Samples <= Source.SharedBytes / sampleBytes)
        {
            var whole = CreateBlock((int)Shape.Samples);
            whole.Read(0);
            return () => whole;
        }

        bool scattered = Layout.SampleCost(Array) > ScatteredCost * (sampleBytes + StoredArray.GapBytes);
        var copy = scattered ? CopyBySample(Shape.Samples * sampleBytes) : null;
        return () => new FileBlock(this, 1) { Copy = copy };
    }

    /// <summary>
    /// Reads as many samples as fit the target, as (sample, port, user, subcarrier), unscaled and with the wanted user first.
    /// Returns their number.
    /// </summary>
    public int Read(long first, Row<Complex> target) => Source.Reading(() =>
    {
        int samples = Reach(first, target.Length / Layout.SampleEntries);
        Span<Complex> gains = target.First(samples * Layout.SampleEntries);
        Layout.Read(Array, first, gains, Options.Cancellation);
        if (Stated is null && Options.WantedUser == 0)
            return samples;

        int ofUser = Shape.Subcarriers, ofPort = Shape.Users * ofUser, before = Options.WantedUser * ofUser;
        var wanted = new Complex[ofUser];
        for (int at = 0; at < gains.Length; at += ofPort)
        {
            Options.Cancellation.ThrowIfCancellationRequested();
            var port = gains.Slice(at, ofPort);
            for (int i = 0; Stated is not null && i < ofPort; i++)
                port[i] = Stated.GainOf(port[i].Real, port[i].Imaginary);
            port.Slice(before, ofUser).CopyTo(wanted);
            port[..before].CopyTo(port[ofUser..]);
            wanted.CopyTo(port);
        }
        return samples;
    });

    public void Dispose() => file.Dispose();

    private ByteSource CopyBySample(long bytes)
    {
        try
        {
            var copy = file.ReserveScratch(bytes);
            long Write(SampleBlock block)
            {
                ((FileBlock)block).WriteTo(copy);
                return block.First + block.Count;
            }

            Scan<long>(() => Write, done => Options.Progress?.Report((double)done / Shape.Samples));
            return copy;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{Name}: its samples are scattered over the file, and a scratch copy of {bytes >> 20} MiB failed: {fault.Message} "
                + "Set TMPDIR to a folder with room, or save the array with the samples as its last axis (MATLAB) or its first (NumPy).",
                fault);
        }
    }

    private IEnumerable<string> OwnAssumptions()
    {
        bool isTable = choice.First.Columns is not null;
        if (!choice.IsComplex && !Layout.HasParts)
            yield return "the array is real, so its gains have no phase";
        if (!isTable && Source.Options is { DecimalComma: not null } or { PhaseInDegrees: not null } or { Header: not null })
            yield return "the choices of decimal mark, phase and header have no effect: they are for tables of text";
        if (choice.Empty.Count > 0)
            yield return $"skipped, as empty: {choice.Empty.Listed()}. Results number the other elements in order";
        if (choice.PassedOver is { } others)
            yield return $"it also holds {others}. Only {choice.Name} is read";
        if (Source.Axes is not null && choice.NamedAxes is { } named && Spelling.Fold(named) != Spelling.Fold(Source.Axes))
            yield return $"the file names its axes {named}, and {Source.Spell("axes", Source.Axes)} overrules that";
    }
}
