using System.Runtime.CompilerServices;
using Fama.Components;
using Fama.Csi;
using Fama.Episodes;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Trials;

/// <summary>The work of a trial up to one stage. Equal work is the same object.</summary>
/// <param name="order">Counts the steps as they are first needed.</param>
/// <param name="kind">The same for steps whose own stage has the same settings, so that one worker's scratch serves them all.</param>
/// <param name="point">Some point that needs the step. Only its keys up to the step's stage may be read.</param>
internal sealed class Step(int order, int kind, Point point)
{
    public int Order => order;

    public int Kind => kind;

    public Point Point => point;
}

/// <summary>The steps of one point's trials. <paramref name="Link"/> is null where nothing is sent.</summary>
internal sealed record Recipe(Step Channel, int Users, double NoisePower, Step Acquisition, Step Selection, Step? Link)
{
    /// <summary>The delay before the data. Null where the channel stays as it was.</summary>
    public Ageing? Ageing { get; } = Acquisition.Point.Has(Feature.Ageing) ? Acquisition.Point.Create<Ageing>() : null;

    /// <summary>An order in which recipes that share a step follow each other, and only equal ones tie.</summary>
    public static Comparer<Recipe> BySharedWork { get; } =
        Comparer<Recipe>.Create([MethodImpl(MethodImplOptions.AggressiveOptimization)] static (a, b) => a.Rank.CompareTo(b.Rank));

    private (int, int, int, int) Rank { get; } = (Users, Acquisition.Order, Selection.Order, Link?.Order ?? -1);

    /// <summary>Whether a user's function draws the channels or chooses the ports, for many trials in one call.</summary>
    public bool UsesBatches { get; } = Selection.Point.Has(Feature.Batches);

    /// <summary>Whether its keys allow trials side by side. The channel and the receiver must suit as well.</summary>
    public bool AdmitsSideBySide { get; } = Link is null && FastPath.SideBySide.Admits(Selection.Point);

    public bool ChoosesInBatches { get; } = Selection.Point.Method.Has(Feature.Batches);
}

/// <summary>Makes the recipes of a run, and finds the steps that they share.</summary>
internal sealed class Recipes
{
    private readonly Dictionary<(Stage, string), Step> steps = [];
    private readonly Dictionary<(Stage, string), int> kinds = [];

    public Recipe For(Point point, bool sends) => new(
        StepOf(Stage.Channel, point),
        point.Users,
        Noise.FromSnrDb(point.SnrDb).Power,
        StepOf(Stage.Acquisition, point),
        StepOf(Stage.Selection, point),
        sends && point.HasLink ? StepOf(Stage.Link, point) : null);

    private Step StepOf(Stage stage, Point point)
    {
        var name = (stage, point.Identity(stage));
        if (steps.TryGetValue(name, out Step? known))
            return known;

        // The seed and the noise are handed over in each trial, so they need no scratch of their own.
        // A sounding whose prior is the channel's own correlation serves that model alone.
        bool knowsModel = stage == Stage.Acquisition && point.Sounding is { Prior: SoundingPrior.Model };
        string settings = point.With(Keys.Seed, null).With(Keys.Snr, null).Identity(stage, stage);
        settings += string.Concat(FastPath.All.Where(path => path.Last == stage).Select(path => path.Admits(point)));
        var kind = (stage, knowsModel ? Scenario.ModelName(point) + settings : settings);
        kinds.TryAdd(kind, kinds.Count);
        return steps[name] = new Step(steps.Count, kinds[kind], point);
    }
}
