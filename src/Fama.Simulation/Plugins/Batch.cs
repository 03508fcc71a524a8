using System.Numerics;
using Fama.Numerics;
using Fama.Simulation.Samples;

namespace Fama.Simulation.Plugins;

/// <summary>Calls a user's function, and returns once it has answered through <see cref="Batch.Answer"/>.</summary>
internal delegate void BatchCall(Batch batch, CancellationToken cancellation);

/// <summary>Some trials that go to a user's function in one call. A channel is asked for the gains; a method is shown them.</summary>
/// <param name="Shape">That of the gains.</param>
/// <param name="Trials">Each sample's trial, from 0.</param>
/// <param name="Seed">The scenario's seed.</param>
/// <param name="Antenna">Null where the scenario does not say where the ports are.</param>
/// <param name="Answer">Where the function's answer goes.</param>
internal sealed record Batch(SampleShape Shape, long[] Trials, long Seed, FluidAntenna? Antenna, Answer Answer)
{
    /// <summary>What the receiver knows and has measured, in a <see cref="BatchLayout"/>. Null for a channel.</summary>
    public Complex[]? Known { get; init; }

    public int RfChains { get; init; }

    public double NoisePower { get; init; }

    /// <summary>In wavelengths; 0 where there is none.</summary>
    public double MinSpacing { get; init; }

    /// <summary>The ports that were sounded. Empty where the receiver knows every port.</summary>
    public int[] Observed { get; init; } = [];

    /// <summary>The subcarriers that were sounded.</summary>
    public int MeasuredSubcarriers { get; init; }

    /// <summary>A sample's own seed, below 2⁶³. A method's differs from a channel's, so that their draws are independent.</summary>
    public long SeedOf(int sample)
    {
        var random = new RandomStream(Seed, Trials[sample], link: 0, Known is null ? Purpose.PluginChannel : Purpose.OwnMethod);
        return (long)(random.NextUInt64() >> 1);
    }
}

/// <summary>A copy of the array that a function returned: complex gains, 64-bit ports, or switches of one byte each.</summary>
internal sealed class Answer
{
    private byte[] bytes = [];
    private int sampleBytes;

    public bool IsSwitches { get; private set; }

    public ReadOnlySpan<byte> this[int sample] => bytes.AsSpan(sample * sampleBytes, sampleBytes);

    public void Set(ReadOnlySpan<byte> array, int samples, bool isSwitches = false)
    {
        if (bytes.Length < array.Length)
            bytes = GC.AllocateUninitializedArray<byte>(array.Length);
        array.CopyTo(bytes);
        (sampleBytes, IsSwitches) = (array.Length / samples, isSwitches);
    }
}
