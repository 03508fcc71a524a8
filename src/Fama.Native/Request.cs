using Fama.Simulation.Plugins;

namespace Fama.Native;

/// <summary>What a run wants of the thread that started it.</summary>
internal enum Need : long
{
    Nothing,
    Note,
    Warning,
    Ports,
    Gains,

    /// <summary>To show a long step. The text is its label, and the progress is its own.</summary>
    Step,

    /// <summary>The gains of a user's array, by its name, axes and columns. The answer is their address and their four lengths.</summary>
    Array,
}

/// <summary>One thing that a run wants. Whoever needs an answer waits until <see cref="Answered"/> is set.</summary>
internal sealed class Request(Need need)
{
    public Need Need => need;

    public string Text { get; init; } = "";

    /// <summary>The share of a step that is done.</summary>
    public double? Share { get; init; }

    /// <summary>The place of the user's function in the call's list.</summary>
    public int Function { get; init; }

    public Batch? Batch { get; init; }

    public Answer? Answer { get; init; }

    public TaskCompletionSource Answered { get; } = new();
}

/// <summary>A <see cref="Request"/> as C sees it. Python's side is in python/fama/_batches.py.</summary>
internal struct RequestFields
{
    public double Progress, NoisePower, MinSpacing;
    public Need Need;
    public long Function, Samples, Ports, Users, Subcarriers, RfChains, Observed, MeasuredSubcarriers, HasPositions;
}
