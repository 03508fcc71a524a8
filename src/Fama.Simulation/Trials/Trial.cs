using System.Runtime.CompilerServices;
using Fama.ChannelModels;
using Fama.Channels;
using Fama.Combining;
using Fama.Components;
using Fama.Csi;
using Fama.Episodes;
using Fama.Receivers;
using Fama.Selection;
using Fama.Simulation.Links;
using Fama.Simulation.Measuring;
using Fama.Simulation.Plugins;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Trials;

/// <summary>
/// One worker's trial: draw the channel, acquire it, select and combine, send. Several recipes may be run on it, and each step is
/// redone only where it differs from that of the recipe before. Nothing is allocated once the scratch has grown.
/// </summary>
internal sealed class Trial
{
    private readonly WorkerCache<Realization> realizations;
    private readonly WorkerCache<IAcquisition> acquisitions;
    private readonly WorkerCache<IReceiver> receivers;
    private readonly WorkerCache<IModem> modems = new(point => point.Create<IModem>());
    private readonly Combiner irc = new(), mrc = new(WeightRule.Mrc);
    private readonly CancellationToken cancellation;

    private long number;
    private Channel? kept;
    private Recipe? acquired;
    private Step? selected, sent;
    private ReceiverCsi known;
    private Outcome outcome;

    public Trial(Scenario scenario, CancellationToken cancellation = default)
    {
        this.cancellation = cancellation;
        realizations = new(point => Realizations.Create(
            point, scenario.ModelOf(point), (users, rounded) => scenario.MeasuredPowers(point, users, rounded, cancellation)));
        acquisitions = new(point => scenario.Plans.SoundingOf(point) is { } plan ? new Sounder(plan) : point.Create<IAcquisition>());
        receivers = new(point => CreateReceiver(scenario, point));
    }

    /// <summary>The channel and the ports of the last recipe.</summary>
    public Episode Episode { get; } = new();

    /// <summary>What its receiver achieved.</summary>
    public Reception Reception { get; private set; } = null!;

    /// <summary>The search of every method that chooses in batches.</summary>
    public ChosenPorts Chosen { get; } = new();

    /// <summary>Becomes the trial with this number, counted from 0. A <paramref name="truth"/> spares drawing its channel again.</summary>
    public void Start(long trial, Channel? truth = null) => (number, kept, acquired, selected, sent) = (trial, truth, null, null, null);

    /// <summary>Lets go of all scratch but one channel's. The trial can go on, and makes anew what it needs.</summary>
    public void ReleaseScratch(Step channel)
    {
        realizations.Release(kept: channel);
        acquisitions.Release();
        receivers.Release();
        modems.Release();
    }

    public ChannelSampler SamplerFor(Recipe recipe) => RealizationFor(recipe).Sampler;

    public Realization RealizationFor(Recipe recipe) => realizations[recipe.Channel];

    /// <summary>The receiver of a recipe whose trials may run side by side. Otherwise null.</summary>
    public IReceiver? SideBySideReceiverOf(Recipe recipe) =>
        recipe.AdmitsSideBySide && RealizationFor(recipe).LowRank is not null ? receivers[recipe.Selection] : null;

    /// <summary>Runs a recipe as far as what its receiver knows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReceiverCsi Acquire(Recipe recipe)
    {
        cancellation.ThrowIfCancellationRequested();
        if (recipe.Channel != acquired?.Channel || recipe.Users != acquired.Users)
            realizations[recipe.Channel].Draw(recipe.Channel.Point.Seed, number, recipe.Users, kept);

        if (recipe.Acquisition != acquired?.Acquisition)
        {
            Episode.StartSlot(0, realizations[recipe.Channel], recipe.Ageing);
            known = acquisitions[recipe.Acquisition].Acquire(Episode, recipe.NoisePower, cancellation);
        }

        acquired = recipe;
        return known;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Outcome Run(Recipe recipe)
    {
        Acquire(recipe);
        if (recipe.Selection != selected)
        {
            Reception = receivers[recipe.Selection].Receive(Episode, known, recipe.NoisePower, cancellation);
            if (double.IsNaN(Reception.EffectiveSinr))
                throw NotANumber(recipe);
            outcome = Outcome.Of(Reception.EffectiveSinr, Reception.Rate);
            (selected, sent) = (recipe.Selection, null);
        }

        if (recipe.Link != sent)
        {
            outcome = outcome with { Link = recipe.Link is { } link ? modems[link].Send(Reception, Episode.Key) : default };
            sent = recipe.Link;
        }

        return outcome;
    }

    // A method is a rule for choosing ports, or a whole receiver of its own.
    private IReceiver CreateReceiver(Scenario scenario, Point point) =>
        point.ComponentFor<IReceiver>()?.Create(point)
        ?? scenario.Plans.ReceiverOf(point, CreateSearch(point), weights => weights == WeightRule.Mrc ? mrc : irc);

    private PortSearch CreateSearch(Point point) =>
        point.Method.Has(Feature.Batches) ? Chosen : point.Create<PortSelector>().CreateSearch();

    private InvalidOperationException NotANumber(Recipe recipe) =>
        new($"The SINR is not a number in trial {number + 1} of {recipe.Selection.Point.Describe(recipe.Selection.Point.Table.OfPoints)}.");
}
