using System.Numerics;
using Fama.ChannelModels;
using Fama.Csi;
using Fama.Numerics;
using Fama.Simulation;
using Fama.Simulation.Calls;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;
using Fama.Threading;

namespace Fama.Native;

/// <summary>Work on a user's own sounding: an antenna, a prior, and how good the measurements are.</summary>
internal abstract class SoundingJob : Job
{
    private static readonly Plans<Scenario> Recent = new();

    protected SoundingJob(Options options)
        : base(options.TakeThreads())
    {
        double error = options.Take("error_variance")
            ?? throw new InputException("error_variance is missing. It is σ²/P after P pilot symbols.");
        Error = error is >= 0 and <= 1e100
            ? Noise.FromPower(Math.Max(error, 1e-100))
            : throw new InputException($"error_variance is {NumberList.Format(error)}. It is linear, not in dB, and 0 or more.");
        LinkPower = options.Take("link_power") ?? 1;

        // The other options are read as the keys of a scenario that sounds.
        Key observed = Keys.Of(SoundingParameters.ObservedPorts);
        Scenario scenario = Recent.Get(options, shape: null, () =>
            Call.OfChannel(new(options.Rest()) { [Keys.Model] = "isotropic", [Keys.Users] = "1", [observed] = "1" }));
        Warn(scenario.Slips);
        Point point = scenario.Points[0];
        (Antenna, IsEven) = (point.Antenna(), point.Sounding!.IsEven);
        Prior = point.Sounding.Prior is { } prior and not SoundingPrior.Model
            ? (SpatialPrior)prior
            : throw new InputException("prior takes \"isotropic\" or \"rich-scattering\" here.");
    }

    protected FluidAntenna Antenna { get; }

    protected bool IsEven { get; }

    protected SpatialPrior Prior { get; }

    protected Noise Error { get; }

    protected double LinkPower { get; }
}

/// <summary>Says which ports to observe. Its one array takes them, as 64-bit numbers.</summary>
internal sealed unsafe class ObserveJob(int count, Options options) : SoundingJob(options)
{
    public override long[] Sizes => [count];

    protected override void Run()
    {
        int[] ports = IsEven
            ? PortInterpolator.EvenPorts(Antenna, count)
            : PortInterpolator.PortsToObserve(Antenna, count, Error, Prior, LinkPower);
        for (int m = 0; m < count; m++)
            ((long*)Arrays[0])[m] = ports[m];
    }
}

/// <summary>
/// Estimates all ports. It reads the 64-bit observed ports and the complex measurements (sample, observed port, link), and writes
/// the complex gains (sample, port, link) and the variance of their error (port).
/// </summary>
internal sealed unsafe class ReconstructJob(Options options, long samples, long observed, long links) : SoundingJob(options)
{
    // A thread takes about this many gains at a time.
    private const int BlockEntries = 1 << 16;

    public override long[] Sizes => [Antenna.Ports];

    protected override void Run()
    {
        if (Math.Max(observed, Antenna.Ports) * links > int.MaxValue)
            throw new InputException("One sample would have over 2^31 gains. Take fewer users or subcarriers at a time.");
        long[] ports = new ReadOnlySpan<long>((long*)Arrays[0], (int)observed).ToArray();
        var interpolator = new PortInterpolator(Antenna, [.. ports.Select(int.CreateSaturating)], Error, Prior, LinkPower);
        foreach ((int port, double variance) in interpolator.ErrorVariances.Index())
            ((double*)Arrays[3])[port] = variance;

        int measuredEach = (int)(observed * links), gainsEach = (int)(Antenna.Ports * links);
        long block = BlockEntries / (gainsEach + 1L) + 1;
        Func<long, bool> CreateWorker(int thread)
        {
            var (measured, estimated) = (new ComplexMatrix(), new ComplexMatrix());
            return first =>
            {
                Cancellation.ThrowIfCancellationRequested();
                for (long sample = first; sample < Math.Min(first + block, samples); sample++)
                {
                    var measurements = new ReadOnlySpan<Complex>((Complex*)Arrays[1] + sample * measuredEach, measuredEach);
                    var gains = new Span<Complex>((Complex*)Arrays[2] + sample * gainsEach, gainsEach);
                    interpolator.Reconstruct(measurements, (int)links, gains, measured, estimated);
                }
                return true;
            };
        }

        int blocks = (int)((samples + block - 1) / block);
        var starts = Enumerable.Range(0, blocks).Select(number => number * block);
        OrderedWork.Run(starts, Math.Clamp(blocks, 1, Threads), CreateWorker, take: null);
    }
}
