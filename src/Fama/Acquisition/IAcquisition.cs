using Fama.Channels;

namespace Fama.Acquisition;

/// <summary>How a receiver learns the channel before it chooses ports. Each thread has its own.</summary>
internal interface IAcquisition
{
    /// <summary>What the receiver knows in this trial. It is good until the next call.</summary>
    Knowledge Acquire(Realization truth, double noisePower, CancellationToken cancellation);
}

/// <summary>All that selection may look at.</summary>
/// <param name="Channel">The wanted link and the interferers, as the receiver believes them to be.</param>
/// <param name="NoisePower">The noise that selection allows for at each port.</param>
internal readonly record struct Knowledge(Channel Channel, double NoisePower);
