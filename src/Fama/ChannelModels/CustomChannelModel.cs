using System.Numerics;
using System.Runtime.InteropServices;
using Fama.Channels;

namespace Fama;

#pragma warning disable RS0022 // This is the one way to derive from ChannelModel, which has no protected member to expose.

/// <summary>The base of a narrowband channel model of your own. Many threads draw from it at once, so it should keep no state.</summary>
/// <param name="antenna">The receiver's antenna.</param>
public abstract class CustomChannelModel(FluidAntenna antenna) : ChannelModel(antenna)
{
    internal sealed override ChannelSampler CreateSampler() => new Sampler(this);

    /// <summary>Draws one channel. Give each link a mean power of 1, to which the SNR refers: Fama does not normalise the gains.</summary>
    /// <param name="gains">Zeros of shape (port, user), to fill. User 0 is the wanted one.</param>
    /// <param name="trial">The number of the draw, from 0.</param>
    /// <param name="random">Random numbers that follow from the seed and the trial. Use no others, or results will not repeat.</param>
    protected abstract void DrawGains(Complex[,] gains, long trial, Random random);

    private sealed class Sampler(CustomChannelModel model) : GivenGainsSampler($"The channel {model.GetType().Name}", model.Antenna.Ports)
    {
        private readonly KeyedRandom random = new();
        private Complex[,] gains = new Complex[0, 0];

        protected override ReadOnlySpan<Complex> Gains(long seed, long trial, int users)
        {
            if (gains.GetLength(1) != users) gains = new Complex[Ports, users];
            Array.Clear(gains);
            model.DrawGains(gains, trial, random.Start(new TrialKey(seed, trial), Purpose.PluginChannel));
            return MemoryMarshal.CreateReadOnlySpan(ref gains[0, 0], gains.Length);
        }
    }
}
