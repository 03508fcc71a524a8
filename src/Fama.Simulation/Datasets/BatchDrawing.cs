using System.Numerics;
using Fama.ChannelModels;
using Fama.Combining;
using Fama.Numerics;
using Fama.Simulation.Samples;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Trials;
using Fama.Threading;

namespace Fama.Simulation.Datasets;

/// <summary>One sample's place in the caller's memory: its gains as (port, user, subcarrier), the last running fastest.</summary>
internal delegate Span<Complex> SampleMemory(long sample);

/// <summary>Draws the channels that a point's trials see as an array of gains, for the command and for Python.</summary>
internal sealed class BatchDrawing
{
    private const long BytesInFlight = 64 << 20;
    private const int PortsAtOnce = 16;

    private readonly ChannelModel model;
    private readonly Point point;

    public BatchDrawing(Point point, ChannelModel model, long count)
    {
        (this.point, this.model) = (point, model);
        int subcarriers = (model as WidebandModel)?.Carrier.Subcarriers ?? (model as SampleModel)?.Subcarriers ?? 1;
        Shape = new SampleShape(count, model.Antenna.Ports, point.Users, subcarriers);
    }

    public SampleShape Shape { get; }

    /// <summary>The trial of sample 0.</summary>
    public long FirstTrial { get; init; }

    /// <summary>Draws every sample into its place in the caller's memory.</summary>
    public void Fill(SampleMemory memory, int threads, CancellationToken cancellation)
    {
        Func<long, int, bool> CreateWorker(int capacity)
        {
            (Realization truth, long seed) = (Realizations.Create(point, model), point.Seed);
            var copier = new Copier(cancellation);
            return (first, count) =>
            {
                for (long sample = first; sample < first + count; sample++)
                    copier.Copy(truth.Draw(seed, FirstTrial + sample, Shape.Users), memory(sample));
                return true;
            };
        }

        InBlocks(threads, CreateWorker, take: null);
    }

    /// <summary>Shares the samples among threads in blocks, and takes the results in order.</summary>
    /// <param name="threads">The most threads.</param>
    /// <param name="createWorker">Takes the most samples of a block. Its worker takes a block's first sample and their number.</param>
    /// <param name="take">Takes a block's result before its worker goes on.</param>
    public void InBlocks<T>(int threads, Func<int, Func<long, int, T>> createWorker, Action<T>? take)
    {
        // Blocks that wait to be taken hold memory of their own.
        long sampleBytes = 16 * Shape.Entries, fitting = take is null ? threads : 8 * BytesInFlight / sampleBytes;
        threads = (int)Math.Clamp(Math.Min(Shape.Samples, fitting), 1, threads);
        int capacity = (int)Math.Clamp(Math.Min(BytesInFlight / 8 / threads / sampleBytes, Shape.Samples / (16 * threads)), 1, 1024);

        IEnumerable<long> Starts()
        {
            for (long first = 0; first < Shape.Samples; first += capacity)
                yield return first;
        }

        Func<long, T> CreateWorker(int thread)
        {
            var worker = createWorker(capacity);
            return first => worker(first, (int)Math.Min(capacity, Shape.Samples - first));
        }

        OrderedWork.Run(Starts(), threads, CreateWorker, take);
    }

    /// <summary>One thread's means of writing a channel out as (port, user, subcarrier), the last running fastest.</summary>
    public sealed class Copier(CancellationToken cancellation)
    {
        private readonly FrontEnd frontEnd = new();
        private readonly ChainGains gains = new();

        public void Copy(Channel channel, Span<Complex> target)
        {
            cancellation.ThrowIfCancellationRequested();
            if (channel.Subcarriers == 1)
                channel.Dense.Links(0).InterleaveColumns(target);
            else
                CopyByPorts(channel, target);
        }

        // A wideband channel holds taps, and works out a port's subcarriers only when a chain is wired to it.
        private void CopyByPorts(Channel channel, Span<Complex> target)
        {
            Span<int> ports = stackalloc int[PortsAtOnce];
            for (int first = 0, at = 0; first < channel.Ports; first += PortsAtOnce)
            {
                cancellation.ThrowIfCancellationRequested();
                int count = Math.Min(PortsAtOnce, channel.Ports - first);
                for (int i = 0; i < count; i++)
                    ports[i] = first + i;
                frontEnd.SetPorts(ports[..count]);
                channel.Project(frontEnd, gains);
                for (int link = 0; link < count * channel.Users; link++)
                {
                    var band = gains[link / channel.Users, link % channel.Users];
                    for (int f = 0; f < channel.Subcarriers; f++)
                        target[at++] = band[f];
                }
            }
        }
    }
}
