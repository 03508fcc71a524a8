using System.Diagnostics;
using System.Runtime.CompilerServices;
using Fama.Channels;
using Fama.Combining;
using Fama.Estimation;
using Fama.Selection;
using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Trials;

/// <summary>
/// One worker's trials: draw, estimate, select, combine, send. Each step is redone only where it differs from that of the
/// measurement before, and nothing is allocated once the scratch has grown.
/// </summary>
internal sealed class TrialRunner(Scenario scenario)
{
    private readonly Toolbox<(ChannelSampler Sampler, double[] Powers)> samplers = new(4, point => (scenario.ModelOf(point).CreateSampler(), LinkPowers(point)));
    private readonly Toolbox<(Estimator, int)?> estimators = new(256, TrainingOf);
    private readonly Toolbox<PortSearch> searches = new(256, point => scenario.SelectorOf(point).CreateSearch());
    private readonly Toolbox<Link> links = new(256, LinkSettings.Create);
    private readonly Combiner combiner = new();
    private TrainingSimulator? simulator;

    public CancellationToken Cancellation { get; init; }

    /// <summary>The channel of the last trial.</summary>
    public Channel Channel { get; private set; } = null!;

    /// <summary>The last selection.</summary>
    public FrontEnd FrontEnd { get; } = new();

    /// <summary>What the last selection achieved.</summary>
    public CombinerOutput Output { get; private set; } = null!;

    public void Run(Chunk chunk, Shard shard)
    {
        // The last trial is timed, as the one least disturbed by setting up.
        for (int i = 0; i < chunk.Length; i++)
            Run(chunk.Members, shard.Item(chunk.Start + i), chunk[i], i == chunk.Length - 1 ? chunk.Seconds : []);
    }

    /// <summary>Runs one trial of measurements that share their draws, and notes each one's time if there is room for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(List<Measurement> members, long trial, Span<Outcome> outcomes, Span<double> seconds)
    {
        var draw = members[0].Group.Channel;
        var (sampler, powers) = samplers[draw];
        long seed = draw.Point.Seed, clock = seconds.IsEmpty ? 0 : Stopwatch.GetTimestamp();
        Measurement? last = null;
        Channel known = null!;
        Outcome selected = default;
        for (int i = 0; i < members.Count; i++)
        {
            Cancellation.ThrowIfCancellationRequested();
            var member = members[i];
            if (member.Users != last?.Users)
                Channel = sampler.Draw(seed, trial, powers.AsSpan(0, member.Users));
            if (member.Estimate != last?.Estimate)
                known = estimators[member.Estimate] is { } training ? Estimate(training, member.NoisePower, seed, trial) : Channel;
            if (member.Selection != last?.Selection)
            {
                searches[member.Selection].Run(new SearchProblem(known, member.NoisePower, seed, trial) { Cancellation = Cancellation }, FrontEnd);
                Output = combiner.Combine(known, Channel, FrontEnd, member.NoisePower);
                if (double.IsNaN(Output.EffectiveSinr))
                    throw NotANumber(member, trial);
                selected = new Outcome(10 * Math.Log10(Output.EffectiveSinr), Output.Rate);
            }

            var (errors, sent) = member.Link is { } link ? links[link](Output, seed, trial) : default;
            outcomes[i] = selected with { Errors = errors, Sent = sent };
            last = member;
            if (!seconds.IsEmpty)
                seconds[i] = Stopwatch.GetElapsedTime(clock, clock = Stopwatch.GetTimestamp()).TotalSeconds;
        }
    }

    private Channel Estimate((Estimator Estimator, int Symbols) training, double noisePower, long seed, long trial) =>
        (simulator ??= new TrainingSimulator()).Estimate(Channel, training.Estimator, training.Symbols, noisePower, seed, trial, Cancellation);

    private static (Estimator, int)? TrainingOf(Point point) => point[Keys.TrainingSymbols] is null ? null
        : (point.Text(Keys.Covariance) == "sample" ? Estimator.Sample : Estimator.Residual, point.Whole(Keys.TrainingSymbols));

    private static double[] LinkPowers(Point point) => [1, .. Enumerable.Repeat(Math.Pow(10, point.Number(Keys.Interferer) / 10), Limits.Users - 1)];

    private static InvalidOperationException NotANumber(Measurement member, long trial) =>
        new($"The SINR is not a number in trial {trial + 1} of {member.Selection.Point.Describe(Keys.OfPoints)}.");
}
