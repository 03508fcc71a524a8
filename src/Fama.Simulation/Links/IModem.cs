using Fama.Combining;
using Fama.Numerics;

namespace Fama.Simulation.Links;

/// <summary>Sends a trial's symbols or block, and counts what went wrong. Each thread has its own.</summary>
internal interface IModem
{
    LinkErrors Send(Reception reception, TrialKey key);
}

/// <summary>What went wrong in one trial.</summary>
/// <param name="Errors">The wrong symbols, or 1 for a lost block.</param>
/// <param name="Sent">The symbols, or 1 for a block.</param>
internal readonly record struct LinkErrors(int Errors, int Sent)
{
    /// <summary>The wrong bits of uncoded symbols.</summary>
    public int WrongBits { get; init; }

    /// <summary>The bits of uncoded symbols.</summary>
    public int Bits { get; init; }
}
