using Fama.Combining;
using Fama.Formats.Writing;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Trials;
using Fama.Threading;

namespace Fama.Simulation.ChannelFiles;

/// <summary>The first draws of a scenario's one point, with the chosen ports and their SINR as labels. Sample k is trial k of a run.</summary>
internal sealed class ChannelDataset
{
    private const int Gains = 0, Ports = 1, Sinr = 2, NoisePower = 3;
    private const long BytesInFlight = 64 << 20;

    private static readonly string[] AxisNames = ["sample", "port", "user", "subcarrier"];

    private readonly Scenario scenario;
    private readonly Point point;
    private readonly long count;
    private readonly int indexBase, portsEachChain;

    public ChannelDataset(Scenario scenario, long count, int indexBase)
    {
        (this.scenario, this.count, this.indexBase) = (scenario, count, indexBase);
        point = OnlyPoint(scenario).With(Keys.Modulation, null).With(Keys.Mcs, null);
        if (count > scenario.FileOf(point)?.Samples)
            throw scenario.Settings.Refusal(Keys.Path, $"{point[Keys.Path]} has {scenario.FileOf(point)!.Samples} usable samples, so more would repeat them. Lower --count.");

        var first = scenario.ModelOf(point).Draw(point.Users, point.Seed);
        if ((long)first.Ports * first.Users * first.Subcarriers > AxisLayout.MaxSampleEntries)
            throw new InputException($"{scenario.Settings.Name}: a sample would be {first.Ports}x{first.Users}x{first.Subcarriers}, and the limit is {AxisLayout.MaxSampleEntries} entries. Take fewer ports, users or PRBs.");
        int axes = first.Subcarriers > 1 ? 4 : 3;
        portsEachChain = scenario.SelectorOf(point) is CumaSelector cuma ? Math.Min(cuma.MaxPorts, first.Ports) : 1;
        Arrays =
        [
            new("H", OutputArray.Complex, new[] { count, first.Ports, first.Users, first.Subcarriers }[..axes], AxisNames[..axes]),
            point.Method == "cuma"
                ? new("ports", OutputArray.Integer, [count, point.RfChains, portsEachChain], ["sample", "chain", "member"])
                : new("ports", OutputArray.Integer, [count, point.RfChains], ["sample", "chain"]),
            new("sinr_db", OutputArray.Real, [count], ["sample"]),
            new("noise_power", OutputArray.Real, [1]),
        ];
    }

    public IReadOnlyList<OutputArray> Arrays { get; }

    /// <summary>The trial of sample 0.</summary>
    public long FirstTrial { get; init; }

    public Noise Noise => Noise.FromSnrDb(point.SnrDb);

    public void Write(string path, int threads, IProgress<double>? progress, CancellationToken cancellation)
    {
        long sampleBytes = 8L * Arrays[Gains].RowLength, done = 0;
        threads = (int)Math.Clamp(Math.Min(count, 8 * BytesInFlight / sampleBytes), 1, threads);
        int batchSamples = (int)Math.Clamp(Math.Min(BytesInFlight / 8 / threads / sampleBytes, count / (16 * threads)), 1, 1024);

        IEnumerable<long> Starts()
        {
            for (long first = 0; first < count; first += batchSamples)
                yield return first;
        }

        ArrayWriter.Write(path, Arrays, append =>
        {
            append(NoisePower, [Noise.Power]);
            OrderedWork.Run<long, Batch>(Starts(), threads, _ => new Batch(this, batchSamples, cancellation).Draw, batch =>
            {
                for (int array = Gains; array <= Sinr; array++)
                    append(array, batch.Rows(array, 0, batch.Count));
                progress?.Report((double)(done += batch.Count) / count);
            });
        });
    }

    private static Point OnlyPoint(Scenario scenario)
    {
        var first = scenario.Points[0];
        var varying = Keys.OfPoints.Where(key => key.Stage <= Stage.Selection && scenario.Values(key).Count > 1).ToList();
        if (varying.Count > 0)
        {
            var settings = varying.Where(key => scenario.Settings[key]?.Values.Count > 1).Select(key => $"--set {ChannelSource.Quote($"{key}={first[key] ?? scenario.Values(key)[0]}")}");
            throw new InputException($"{scenario.Settings.Name}: a dataset comes from one point, and this is a sweep. Choose one, as in {string.Join(' ', settings)}");
        }
        return first.SeeksMaxUsers ? throw scenario.Settings.Refusal(Keys.Users, "a dataset needs a number of users. Give one, as in --set link.users=10") : first;
    }

    /// <summary>One thread's rows of H and of the labels.</summary>
    private sealed class Batch(ChannelDataset dataset, int capacity, CancellationToken cancellation)
    {
        private const int PortsAtOnce = 16;

        private readonly Replay replay = new(dataset.scenario, dataset.point, cancellation);
        private readonly double[][] rows = [.. dataset.Arrays.Take(Sinr + 1).Select(array => new double[capacity * array.RowLength])];
        private readonly FrontEnd taps = new();
        private readonly ChainGains gains = new();

        public int Count { get; private set; }

        public Span<double> Rows(int array, int first, int count) => rows[array].AsSpan(first * (rows[array].Length / capacity), count * (rows[array].Length / capacity));

        public Batch Draw(long first)
        {
            Count = (int)Math.Min(capacity, dataset.count - first);
            for (int i = 0; i < Count; i++)
            {
                replay.Run(dataset.FirstTrial + first + i);
                var choice = replay.Choice;
                CopyGains(replay.Channel, Rows(Gains, i, 1));
                Rows(Sinr, i, 1)[0] = choice.SinrDb;

                // A CUMA chain that sums fewer ports is filled up with the number before the first.
                var ports = Rows(Ports, i, 1);
                ports.Fill(dataset.indexBase - 1);
                foreach (var (chain, members) in choice.Chains.Index())
                {
                    for (int member = 0; member < members.Count; member++)
                        ports[chain * dataset.portsEachChain + member] = members[member] + dataset.indexBase;
                }
            }
            return this;
        }

        // A wideband channel holds no full array, and expands only the ports that it is asked for.
        private void CopyGains(Channel channel, Span<double> target)
        {
            Span<int> ports = stackalloc int[PortsAtOnce];
            for (int first = 0, at = 0; first < channel.Ports; first += PortsAtOnce)
            {
                int count = Math.Min(PortsAtOnce, channel.Ports - first);
                for (int i = 0; i < count; i++)
                    ports[i] = first + i;
                taps.SetPorts(ports[..count]);
                channel.Project(taps, gains);
                for (int port = 0; port < count; port++)
                {
                    for (int user = 0; user < channel.Users; user++)
                    {
                        var link = gains[port, user];
                        for (int f = 0; f < channel.Subcarriers; f++, at += 2)
                            (target[at], target[at + 1]) = (link[f].Real, link[f].Imaginary);
                    }
                }
            }
        }
    }
}
