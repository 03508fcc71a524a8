using Fama.ChannelModels;
using Fama.Combining;
using Fama.Propagation;

namespace Fama.Episodes;

/// <summary>
/// The slots of a trial, on one draw of the channel. It owns what passes from slot to slot, so that no stage keeps anything but
/// scratch. Every trial has one slot, which begins when the channel is drawn. One thread owns it.
/// </summary>
internal sealed class Episode
{
    private Ageing? ageing;

    public Realization Truth { get; private set; } = null!;

    /// <summary>The key of this slot's pilots, random choices, symbols and noise.</summary>
    public TrialKey Key { get; private set; }

    /// <summary>The ports that were chosen last.</summary>
    public FrontEnd FrontEnd { get; } = new();

    /// <summary>The true channel when the ports are chosen.</summary>
    public Channel AtChoice => Truth.At(Instant.Start);

    /// <summary>The true channel when the weights are set.</summary>
    public Channel AtWeights => ageing is { HasStaleWeights: true } ? AtChoice : AtData;

    /// <summary>The true channel when the data is sent.</summary>
    public Channel AtData => ageing is null ? AtChoice : Truth.At(ageing.Time, ageing.StaysCompact);

    /// <summary>Begins a slot on a channel that has been drawn, with a delay before the data or with none.</summary>
    public void StartSlot(int slot, Realization truth, Ageing? delay) =>
        (Truth, Key, ageing) = (truth, truth.Key with { Slot = slot }, delay);
}
