using Fama.Acquisition;
using Fama.Channels;
using Fama.Combining;

namespace Fama.Receivers;

/// <summary>All that lies between what is known of the channel and the detector. Each thread has its own.</summary>
internal interface IReceiver
{
    /// <summary>The ports of the last trial.</summary>
    FrontEnd FrontEnd { get; }

    /// <summary>What the detector gets in this trial. It is good until the thread's next call.</summary>
    /// <param name="truth">The channel through which the data comes.</param>
    /// <param name="known">What the receiver has learnt of it.</param>
    /// <param name="noisePower">The true σ² at each port.</param>
    /// <param name="cancellation">Ends a long search.</param>
    Reception Receive(Realization truth, Knowledge known, double noisePower, CancellationToken cancellation);
}
