namespace Fama.Formats;

/// <summary>How to read a file. The nullable choices settle what a text file may leave open.</summary>
internal sealed record ReadOptions
{
    public bool? DecimalComma { get; init; }

    public bool? PhaseInDegrees { get; init; }

    /// <summary>Whether a first row of numbers names the columns.</summary>
    public bool? Header { get; init; }

    /// <summary>What each column holds, such as <c>port,user,db,deg</c>, in place of what its heading says.</summary>
    public string? Columns { get; init; }

    /// <summary>Writes one of those choices and its value as the user would type them.</summary>
    public Func<string, string, string> Spell { get; init; } = (choice, value) => $"--{choice} {value}";

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Takes the share done of each long step: inflating, checking or parsing.</summary>
    public IProgress<double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }
}
