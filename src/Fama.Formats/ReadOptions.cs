namespace Fama.Formats;

/// <summary>How to read a file. The nullable choices settle what a text file may leave open.</summary>
internal sealed record ReadOptions
{
    public bool? DecimalComma { get; init; }

    public bool? PhaseInDegrees { get; init; }

    /// <summary>Whether a first row of numbers names the columns.</summary>
    public bool? Header { get; init; }

    /// <summary>Whether the user has no way to make those choices, so that messages must ask for a change to the file.</summary>
    public bool LacksChoices { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Takes the share done of each long step: inflating, checking or parsing.</summary>
    public IProgress<double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }
}
