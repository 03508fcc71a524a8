using System.Numerics;
using Fama.Channels;
using Fama.Numerics;
using Fama.Simulation.Samples;

namespace Fama.Simulation.Plugins;

/// <summary>
/// Where the samples of a method's batch lie: first all that is known of them, and then all their measurements. Each is in the
/// channel's own order, (sample, subcarrier, user, port), so that nothing is transposed; NumPy turns the axes by its strides.
/// </summary>
internal readonly struct BatchLayout
{
    private readonly int knownEach, measuredEach;

    public BatchLayout(DenseChannel shown, Observation? observation, int ports, int mostSamples)
    {
        long known = (long)ports * shown.Users * shown.Subcarriers;
        long measured = observation?.Measurements is { } raw ? (long)raw.Ports * raw.Users * raw.Subcarriers : 0;
        int samples = BatchMemory.NextBatch(mostSamples, known + measured, BatchMemory.BatchEntries);
        Shape = new SampleShape(samples, ports, shown.Users, shown.Subcarriers);
        (knownEach, measuredEach, Entries) = ((int)known, (int)measured, samples * (known + measured));
    }

    public SampleShape Shape { get; }

    public int Samples => (int)Shape.Samples;

    public long Entries { get; }

    public Memory<Complex> Sample(Complex[] batch, int sample) => batch.AsMemory(sample * knownEach, knownEach);

    public void Write(DenseChannel shown, Observation? observation, int sample, Complex[] batch)
    {
        if (observation is not null)
            Store(observation.Measurements, batch.AsSpan(Samples * knownEach + sample * measuredEach, measuredEach));
        if (observation is { LimitsChoice: true })
            Spread(shown, observation.Ports, Sample(batch, sample).Span);
        else
            Store(shown, Sample(batch, sample).Span);
    }

    private static void Store(DenseChannel channel, Span<Complex> target)
    {
        for (int row = 0; row < channel.Subcarriers * channel.Users; row++)
            channel.Link(row / channel.Users, row % channel.Users).Interleave(target.Slice(row * channel.Ports, channel.Ports));
    }

    // A port that was not observed keeps its number, and has gains of 0.
    private void Spread(DenseChannel channel, int[] observed, Span<Complex> target)
    {
        target.Clear();
        for (int row = 0; row < channel.Subcarriers * channel.Users; row++)
        {
            ComplexRow link = channel.Link(row / channel.Users, row % channel.Users);
            for (int i = 0; i < observed.Length; i++)
                target[row * Shape.Ports + observed[i]] = link[i];
        }
    }
}
