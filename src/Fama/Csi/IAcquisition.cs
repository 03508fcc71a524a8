using Fama.Channels;
using Fama.Combining;
using Fama.Episodes;

namespace Fama.Csi;

/// <summary>How a receiver learns the channel: the only way from the truth to its ports and weights. Each thread has its own.</summary>
internal interface IAcquisition
{
    /// <summary>What the receiver knows in this slot. It is good until the next call.</summary>
    ReceiverCsi Acquire(Episode episode, double noisePower, CancellationToken cancellation);
}

/// <summary>All that a receiver may look at.</summary>
/// <param name="Channel">The wanted link and the interferers, as the receiver believes them to be when it chooses ports.</param>
/// <param name="NoisePower">The noise that selection allows for at each port.</param>
internal readonly record struct ReceiverCsi(Channel Channel, double NoisePower)
{
    /// <summary>What it believes its chains to carry when it sets the weights.</summary>
    public IChainSource ForWeights { get; init; } = Channel;

    /// <summary>The power of those beliefs' errors at each port, where the weights allow for it as more noise.</summary>
    public double WeightErrorPower { get; init; }

    /// <summary>What a sounding measured. Null where the receiver knows every port.</summary>
    public Observation? Observation { get; init; }
}
