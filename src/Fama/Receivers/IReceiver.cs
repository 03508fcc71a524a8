using Fama.Combining;
using Fama.Csi;
using Fama.Episodes;

namespace Fama.Receivers;

/// <summary>All that lies between what is known of the channel and the detector. Each thread has its own.</summary>
internal interface IReceiver
{
    /// <summary>What the detector gets in this slot. It is good until the thread's next call.</summary>
    /// <param name="episode">Has the channel through which the data comes, and takes the chosen ports.</param>
    /// <param name="known">What the receiver has learnt of it.</param>
    /// <param name="noisePower">The true σ² at each port.</param>
    /// <param name="cancellation">Ends a long search.</param>
    Reception Receive(Episode episode, ReceiverCsi known, double noisePower, CancellationToken cancellation);
}
