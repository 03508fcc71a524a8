using System.Numerics;
using System.Text;
using Fama.Components;
using Fama.Formats;
using Fama.Numerics;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Scenarios;
using Fama.Threading;

namespace Fama.Native;

/// <summary>
/// Reads a channel file. It is run twice, each time with one array. The first run opens the file, and writes its four lengths as 64-bit
/// numbers. The second writes its complex gains (sample, port, user, subcarrier).
/// </summary>
internal sealed unsafe class ReadJob : Job
{
    // Even if it is compressed, such a file is read before Ctrl-C is missed.
    private const int SmallBytes = 1 << 18;

    private readonly ChannelSource source;
    private readonly bool isSmall;
    private ChannelFile? file;

    public ReadJob(Options options)
        : base(threads: 1)
    {
        // Names may have any character, so they come in hexadecimal.
        string? Name(string option) => options.TakeText(option) is { } hex ? Encoding.UTF8.GetString(Convert.FromHexString(hex)) : null;

        long? user = options.TakeWhole("user", 0, Limits.Users);
        var given = from key in FileModel.Reading.Select(Keys.Of)
                    let setting = options.Take(key)
                    where setting is not null
                    select (key.Parameter, (object)setting.Text);
        source = new ChannelSource(Name("path")!)
        {
            Variable = Name("var"),
            Axes = options.TakeText("axes"),
            WantedUser = (int)(user ?? 0),
            StatesWantedUser = user is not null,
            IndexBase = 0,
            Wording = Wording,
            Options = FileModel.OptionsOf(Arguments.Of(given)) with { Cancellation = Cancellation },
        };
        isSmall = File.Exists(source.Path) && new FileInfo(source.Path) is { LinkTarget: null, Length: > 0 and <= SmallBytes };
    }

    protected override double Operations => isSmall ? SmallBytes : base.Operations;

    protected override void Run()
    {
        try
        {
            if (file is null)
                Open();
            else
                Read(file);
        }
        catch (InputException refusal)
        {
            throw new InputException(PlainText.Printable(refusal.Words.In(Wording)), refusal);
        }
    }

    private void Open()
    {
        file = isSmall ? ChannelFile.Open(source) : OpenAside();
        (long samples, int ports, int users, int subcarriers) = file.Shape;
        ((ReadOnlySpan<long>)[samples, ports, users, subcarriers]).CopyTo(new Span<long>((long*)Arrays[0], 4));
    }

    // A pipe may never end, and a large table has long steps. Ctrl-C leaves such work behind, and its file is closed when it ends.
    private ChannelFile OpenAside()
    {
        ChannelFile? opened = null;
        Task opening = Workers.Start(() => opened = ChannelFile.Open(source));
        try
        {
            Task.WaitAny([opening], Cancellation);
        }
        catch (OperationCanceledException)
        {
            opening.ContinueWith(_ => opened?.Dispose(), default, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
            throw;
        }
        Workers.Join(opening);
        return opened!;
    }

    private void Read(ChannelFile opened)
    {
        long entries = opened.Shape.Entries;
        for (long done = 0; done < opened.Shape.Samples;)
        {
            int room = (int)Math.Min(AxisLayout.MaxSampleEntries, (opened.Shape.Samples - done) * entries);
            done += opened.Read(done, new Row<Complex>(owner: null, (Complex*)Arrays[0] + done * entries, room));
        }
        Warnings.AddRange(opened.Assumptions.Select(PlainText.Printable));
    }

    protected override void Release() => file?.Dispose();
}
