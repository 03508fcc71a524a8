using System.Numerics;
using System.Runtime.InteropServices;
using Fama.ChannelModels;
using Fama.Channels;
using Fama.Components;
using Fama.Simulation.Samples;

namespace Fama.Simulation.Plugins;

/// <summary>A user's function that draws the narrowband channels of many trials in one call.</summary>
internal sealed class BatchChannelModel(string name, BatchCall call, FluidAntenna antenna, bool hasPositions) : ChannelModel(antenna)
{
    /// <summary>Declares the model. Without <paramref name="hasPositions"/> it needs no <c>antenna.size</c>.</summary>
    public static Component<ChannelModel> Declare(string name, string source, string fingerprint, BatchCall call, bool hasPositions) =>
        new(name, name, "A channel of your own.")
        {
            Source = source,
            Fingerprint = fingerprint,
            Parameters = hasPositions ? [ModelParameters.Ports, ModelParameters.Size] : [ModelParameters.Ports],
            Features = [Feature.PluginChannel, Feature.Batches],
            Create = arguments => new BatchChannelModel(name, call, arguments.Antenna(), hasPositions),
        };

    internal override ChannelSampler CreateSampler() => new Sampler(name, call, Antenna.Ports, hasPositions ? Antenna : null);

    /// <summary>Hands out the draws of the last <see cref="Fetch"/>.</summary>
    internal sealed class Sampler(string name, BatchCall call, int ports, FluidAntenna? antenna)
        : GivenGainsSampler($"The channel '{name}'", ports)
    {
        private readonly Answer gains = new();
        private long[] fetched = [];

        /// <summary>How many of so many trials to fetch next. A worker keeps several models, so each takes a share of a batch.</summary>
        public int NextBatch(int trials, int users) => BatchMemory.NextBatch(trials, (long)Ports * users, BatchMemory.BatchEntries / 4);

        public void Fetch(long seed, long[] trials, int users, CancellationToken cancellation)
        {
            call(new Batch(new SampleShape(trials.Length, Ports, users, 1), trials, seed, antenna, gains), cancellation);
            fetched = trials;
        }

        protected override ReadOnlySpan<Complex> Gains(long seed, long trial, int users) =>
            MemoryMarshal.Cast<byte, Complex>(gains[Array.BinarySearch(fetched, trial)]);
    }
}
