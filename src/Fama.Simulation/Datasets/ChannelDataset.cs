using System.Numerics;
using System.Runtime.InteropServices;
using Fama.Components;
using Fama.Formats.Writing;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Samples;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Datasets;

/// <summary>
/// The draws of a scenario's one point, with the chosen ports and their SINR as labels.
/// Sample k is trial k of a run, unless the draws are held out from all runs.
/// </summary>
internal sealed class ChannelDataset
{
    private const int Gains = 0, Ports = 1, Sinr = 2, SourceSample = 3;
    private const string Measurements = "measurements", Aged = "H_aged";

    private static readonly string[] AxisNames = ["sample", "port", "user", "subcarrier"];

    private readonly Scenario scenario;
    private readonly Point point;
    private readonly BatchDrawing drawing;
    private readonly SampleModel? source;
    private readonly int indexBase, portsEachChain, arraysOfSamples;
    private readonly int[] observed;

    public ChannelDataset(Scenario scenario, long count, int indexBase, long firstTrial = 0, bool heldOut = false)
    {
        (this.scenario, this.indexBase) = (scenario, indexBase);
        point = OnlyPoint(scenario, Stage.Selection, "a dataset").With(Keys.Modulation, null).With(Keys.Mcs, null);
        point = heldOut ? point.HeldOut() : point;
        var model = scenario.ModelOf(point);
        source = model as SampleModel;
        if (count > source?.Samples)
        {
            throw scenario.Settings.Refusal(
                Keys.Path, $"{point[Keys.Path]} has {source.Samples} usable samples, so more would repeat them. Lower --count.");
        }

        drawing = new BatchDrawing(point, model, count) { FirstTrial = firstTrial };
        var (_, ports, users, subcarriers) = drawing.Shape;
        if (drawing.Shape.Entries > AxisLayout.MaxSampleEntries)
        {
            throw new InputException($"{scenario.Settings.Name}: a sample would be {ports}x{users}x{subcarriers}, "
                + $"and the limit is {AxisLayout.MaxSampleEntries} entries. Take fewer ports, users or PRBs.");
        }

        int axes = subcarriers > 1 ? 4 : 3;
        portsEachChain = point.ComponentFor<PortSelector>()?.Create(point).MostPortsInChain(ports) ?? 1;
        observed = scenario.ObservedPortsOf(point) ?? [];
        long[] measured = [count, observed.Length, users, model is WidebandModel band ? band.Carrier.Prbs : subcarriers];
        List<OutputArray> arrays =
        [
            new("H", OutputArray.Complex, new[] { count, ports, users, subcarriers }[..axes], AxisNames[..axes]),
            point.Has(Feature.SummedPorts)
                ? new("ports", OutputArray.Integer, [count, point.RfChains, portsEachChain], ["sample", "chain", "member"])
                : new("ports", OutputArray.Integer, [count, point.RfChains], ["sample", "chain"]),
            new("sinr_db", OutputArray.Real, [count], ["sample"]),
            .. source is null ? [] : new OutputArray[] { new("source_sample", OutputArray.Integer, [count], ["sample"]) },
        ];
        if (observed.Length > 0)
            arrays.Add(new(Measurements, OutputArray.Complex, measured[..axes], AxisNames[..axes]));
        if (point.Has(Feature.Ageing))
            arrays.Add(arrays[Gains] with { Name = Aged });
        arraysOfSamples = arrays.Count;
        if (observed.Length > 0)
            arrays.Add(new("observed", OutputArray.Integer, [observed.Length]));
        Arrays = [.. arrays, new("index_base", OutputArray.Integer, [1]), new("noise_power", OutputArray.Real, [1])];
    }

    /// <summary>The arrays that have a row for each sample, then any observed ports, the base of the indices and the noise power.</summary>
    public IReadOnlyList<OutputArray> Arrays { get; }

    /// <summary>Whether the draws are the user's own samples, whose numbers are then written too.</summary>
    public bool HasSource => source is not null;

    public Noise Noise => Noise.FromSnrDb(point.SnrDb);

    public void Write(string path, int threads, IProgress<double>? progress, CancellationToken cancellation)
    {
        long done = 0;
        ArrayWriter.Write(path, Arrays, append =>
        {
            append(Arrays.Count - 2, [indexBase]);
            append(Arrays.Count - 1, [Noise.Power]);
            if (observed.Length > 0)
                append(arraysOfSamples, [.. observed.Select(port => (double)port + indexBase)]);
            drawing.InBlocks<Block>(threads, capacity => new Block(this, capacity, cancellation).Draw, block =>
            {
                for (int array = 0; array < arraysOfSamples; array++)
                    append(array, block.Rows(array, 0, block.Count));
                done += block.Count;
                progress?.Report((double)done / drawing.Shape.Samples);
            });
        });
    }

    /// <summary>The scenario's one point, as far as the stages up to <paramref name="last"/> go. A sweep is refused.</summary>
    public static Point OnlyPoint(Scenario scenario, Stage last, string purpose)
    {
        Point first = scenario.Points[0];
        if (scenario.Points.DistinctBy(point => point.Identity(last)).Skip(1).Any())
        {
            var choices = scenario.Varying
                .Where(key => key == Keys.Preset || (first[key] is not null && first.Shapes(key, Stage.Channel, last)))
                .Select(key => $"--set {Wording.Quote($"{key}={first[key]}")}");
            throw new InputException($"{scenario.Settings.Name}: {purpose} comes from one point, and this is a sweep. "
                + $"Choose one, as in {string.Join(' ', choices)}");
        }

        return first.SeeksMaxUsers
            ? throw scenario.Settings.Refusal(Keys.Users, $"{purpose} needs a number of users. Give one, as in --set link.users=10")
            : first;
    }

    /// <summary>One thread's rows of H and of the labels.</summary>
    private sealed class Block(ChannelDataset dataset, int capacity, CancellationToken cancellation)
    {
        private readonly Replay replay = new(dataset.scenario, dataset.point, cancellation);
        private readonly BatchDrawing.Copier copier = new(cancellation);
        private readonly double[][] rows =
            [.. dataset.Arrays.Take(dataset.arraysOfSamples).Select(array => new double[capacity * array.RowLength])];

        public int Count { get; private set; }

        public Span<double> Rows(int array, int first, int count)
        {
            int rowLength = rows[array].Length / capacity;
            return rows[array].AsSpan(first * rowLength, count * rowLength);
        }

        public Block Draw(long first, int count)
        {
            Count = count;
            for (int i = 0; i < count; i++)
            {
                long trial = dataset.drawing.FirstTrial + first + i;
                replay.Run(trial);
                var choice = replay.Choice;
                copier.Copy(replay.Channel, MemoryMarshal.Cast<double, Complex>(Rows(Gains, i, 1)));
                WritePorts(choice, Rows(Ports, i, 1));
                rows[Sinr][i] = choice.SinrDb;
                if (dataset.source is { } source)
                    rows[SourceSample][i] = source.SampleOf(dataset.point.Seed, trial) + dataset.indexBase;
                for (int array = Sinr + 1; array < rows.Length; array++)
                {
                    if (FurtherGains(dataset.Arrays[array].Name) is { } gains)
                        copier.Copy(gains, MemoryMarshal.Cast<double, Complex>(Rows(array, i, 1)));
                }
            }
            return this;
        }

        private Channel? FurtherGains(string name) =>
            name switch { Measurements => replay.Observation!.Measurements, Aged => replay.AgedChannel, _ => null };

        // A chain that sums fewer ports than it may is filled up with the number before the first port.
        private void WritePorts(PortChoice choice, Span<double> ports)
        {
            ports.Fill(dataset.indexBase - 1);
            foreach (var (chain, members) in choice.Chains.Index())
            {
                for (int member = 0; member < members.Count; member++)
                    ports[chain * dataset.portsEachChain + member] = members[member] + dataset.indexBase;
            }
        }
    }
}
