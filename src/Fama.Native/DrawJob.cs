using System.Numerics;
using Fama.ChannelModels;
using Fama.Components;
using Fama.Simulation;
using Fama.Simulation.Calls;
using Fama.Simulation.Datasets;
using Fama.Simulation.Samples;
using Fama.Simulation.Scenarios;

namespace Fama.Native;

/// <summary>
/// Draws channels into one complex array (sample, port, user, subcarrier). Only with a seed are they those of a scenario's trials.
/// </summary>
internal sealed unsafe class DrawJob : Job
{
    private static readonly Plans<Scenario> Recent = new();

    private readonly Func<BatchDrawing> prepare;
    private readonly SampleShape shape;
    private readonly bool isRich;

    public DrawJob(Options options)
        : base(options.TakeThreads())
    {
        long count = options.TakeWhole("count", 0, (long)Keys.MostTrials) ?? 1;
        long firstTrial = options.TakeWhole("first_trial", 0, (long)Keys.MostTrials) ?? 0;
        Setting? seed = options.Take(Keys.Seed);
        Scenario scenario = Recent.Get(options, shape: null, () => Call.OfChannel(options.Rest()));
        Warn(scenario.Slips);
        Point point = seed is null ? scenario.Points[0].HeldOut() : scenario.Points[0].With(Keys.Seed, seed);

        // Ctrl-C cannot stop the planning, so a flat model, which may take long to fit, is made only once the work has begun.
        prepare = () => new BatchDrawing(point, point.Create<ChannelModel>(), count) { FirstTrial = firstTrial };
        shape = point.Has(Feature.Wideband) ? prepare().Shape : new SampleShape(count, point.Antenna().Ports, point.Users, 1);
        isRich = point.Model == RichScattering.Declaration;
        if (shape.Entries > int.MaxValue)
            throw new InputException($"One draw would have {shape.Entries} gains, and the limit is 2^31. Take fewer ports, users or PRBs.");
    }

    public override long[] Sizes => [shape.Samples, shape.Ports, shape.Users, shape.Subcarriers];

    // The ports' correlation is factored, and each link is a product with that factor.
    protected override double Operations =>
        isRich ? (double)shape.Ports * (shape.Ports + 64) * (shape.Ports + shape.Samples * (double)shape.Users) : base.Operations;

    protected override void Run() =>
        prepare().Fill(sample => new((Complex*)Arrays[0] + sample * shape.Entries, (int)shape.Entries), Threads, Cancellation);
}
