using Fama.Formats;
using Fama.Simulation.Samples;
using Fama.Simulation.Text;

namespace Fama.Simulation.ChannelFiles;

/// <summary>Where a user's channels are, and how to read them.</summary>
/// <param name="Path">The file.</param>
internal sealed record ChannelSource(string Path)
{
    /// <summary>A path such as <c>a{2}.b</c>, or two as <c>re,im</c>. Without one, the only fitting array is taken.</summary>
    public string? Variable { get; init; }

    /// <summary>The names of the axes, separated by commas.</summary>
    public string? Axes { get; init; }

    /// <summary>A file with the same gains, which is read in its place.</summary>
    public string? Copy { get; init; }

    /// <summary>The wanted transmitter, counted from 0.</summary>
    public int WantedUser { get; init; }

    /// <summary>Whether the user chose the wanted transmitter, even if it is the first.</summary>
    public bool StatesWantedUser { get; init; }

    /// <summary>Subcarriers to leave out, counted from 0.</summary>
    public IReadOnlyList<int> SkippedSubcarriers { get; init; } = [];

    /// <summary>What messages count samples, users and subcarriers from.</summary>
    public int IndexBase { get; init; } = 1;

    /// <summary>How messages spell the settings.</summary>
    public Wording Wording { get; init; } = Wording.Flags;

    /// <summary>What a simulation does to the power of the gains.</summary>
    public Scaling Scaling { get; init; }

    public ReadOptions Options { get; init; } = new();

    /// <summary>The most bytes of samples that a simulation holds in memory.</summary>
    public long SharedBytes { get; init; } = 64 << 20;

    public SampleOptions SampleOptions => new()
    {
        WantedUser = WantedUser,
        SkippedSubcarriers = SkippedSubcarriers,
        CanSkipSubcarriers = true,
        IndexBase = IndexBase,
        Threads = Options.Threads,
        Progress = Options.Progress,
        Cancellation = Options.Cancellation,
    };

    /// <summary>Reads a list such as 1:6,129, and counts it from 0.</summary>
    public static int[] ParseSubcarriers(string? list, Term setting, int indexBase) =>
        list is null ? [] : [.. NumberList.ParseIntegers(list, setting, indexBase, int.MaxValue).Select(f => f - indexBase)];

    /// <summary>A setting as the user would type it.</summary>
    public string Spell(string setting, object value) => Wording.Spell(new Term($"channel.{setting}"), value);

    /// <summary>Runs a step of reading, and puts the file's name before whatever it refuses.</summary>
    public T Reading<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception e) when (e is InvalidDataException or UnauthorizedAccessException)
        {
            // Bytes that could not be decoded show as U+FFFD in the heading or the cell that the refusal quotes.
            string undecoded = e.Message.Contains('\ufffd') ? " But first save the file as UTF-8, since some of this text is not." : "";
            throw new InputException($"{Path}: {e.Message}{undecoded}", e);
        }
    }
}
