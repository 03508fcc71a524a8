using System.Diagnostics;
using System.Numerics;
using Fama.ChannelModels;
using Fama.Channels;
using Fama.Components;
using Fama.Csi;
using Fama.Selection;
using Fama.Simulation.Plugins;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>
/// Runs a chunk in which a user's function draws or chooses for many trials in one call. A method takes two passes over its batch.
/// The first collects what the receiver knows, and runs the built-in methods on the way. The second finishes each trial with the
/// ports that the function chose. It draws and acquires again, unless the batch holds the true channel.
/// </summary>
internal sealed class BatchRunner(Worker worker)
{
    private readonly Trial trial = worker.Trial;
    private readonly CancellationToken cancellation = worker.Cancellation;
    private readonly Dictionary<Step, Method> methods = [];
    private readonly List<Answer> answers = [];
    private readonly SampleChannel stored = new();
    private PlainChunk chunk = null!;

    /// <summary>Told a trial's place in the chunk each time that a recipe has been run on it.</summary>
    public Action<int>? AfterTrial { get; init; }

    public void Run(PlainChunk work)
    {
        chunk = work;
        long started = Stopwatch.GetTimestamp();
        foreach (var places in Enumerable.Range(0, chunk.Recipes.Count).GroupBy(place => chunk.Recipes[place].Users))
            RunDraws([.. places]);
        chunk.Seconds.Fill(Stopwatch.GetElapsedTime(started).TotalSeconds / (chunk.Length * chunk.Recipes.Count));
    }

    /// <summary>Lets a recipe's function choose for the trial that has been started, as a batch of one. It can then be run.</summary>
    public void ChooseAlone(Recipe recipe, long number)
    {
        Method method = MethodOf(recipe);
        ReceiverCsi known = trial.Acquire(recipe);
        var layout = new BatchLayout(method.Shown(known), known.Observation, method.Ports, 1);
        using BatchMemory.Loan loan = method.Function.Memory.Lend(layout.Entries, cancellation);
        layout.Write(method.Shown(known), known.Observation, 0, loan.Gains);
        Call(method, AnswerOf(0), layout, loan.Gains, [number], known);
        trial.Chosen.Next = (method.Function.Name, answers[0], 0, method.Ports);
    }

    // The places of the recipes of one number of users, which share their draws.
    private void RunDraws(int[] places)
    {
        Recipe any = chunk.Recipes[places[0]];
        int[] builtIn = Array.FindAll(places, place => !chunk.Recipes[place].ChoosesInBatches);
        int[][] views = [.. places.Except(builtIn).GroupBy(place => MethodOf(place).View).Select(alike => alike.ToArray())];
        var source = trial.SamplerFor(any) as BatchChannelModel.Sampler;
        for (int first = 0, end; first < chunk.Length; first = end)
        {
            end = first + (source?.NextBatch(chunk.Length - first, any.Users) ?? chunk.Length);
            source?.Fetch(any.Channel.Point.Seed, TrialsOf(first, end - first), any.Users, cancellation);
            for (int at = first; views.Length == 0 && at < end; at++)
            {
                trial.Start(chunk.NumberOf(at));
                Finish(at, builtIn);
            }

            foreach (int[] alike in views)
            {
                for (int at = first; at < end;)
                    at += RunBatch(at, end - at, alike, alike == views[0] ? builtIn : []);
            }
        }
    }

    // Runs as many of the trials as fit into a batch, for methods that are shown the same gains. Returns their number.
    private int RunBatch(int first, int most, int[] own, int[] builtIn)
    {
        Method any = MethodOf(own[0]);
        ReceiverCsi known = Acquire(first, own[0]);
        var layout = new BatchLayout(any.Shown(known), known.Observation, any.Ports, most);
        using BatchMemory.Loan loan = any.Function.Memory.Lend(layout.Entries, cancellation);
        for (int sample = 0; sample < layout.Samples; sample++)
        {
            known = sample == 0 ? known : Acquire(first + sample, own[0]);
            layout.Write(any.Shown(known), known.Observation, sample, loan.Gains);
            Finish(first + sample, builtIn);
        }

        var calls = own.GroupBy(MethodOf).Select(alike => (Method: alike.Key, Places: alike.ToArray())).ToList();
        for (int call = 0; call < calls.Count; call++)
            Call(calls[call].Method, AnswerOf(call), layout, loan.Gains, TrialsOf(first, layout.Samples), known);

        for (int sample = 0; sample < layout.Samples; sample++)
        {
            if (any.SeesTruth)
                FastPath.KeptDraws.NoteRun();
            Channel? truth = any.SeesTruth ? stored.Show(layout.Sample(loan.Gains, sample), layout.Shape.Users) : null;
            trial.Start(chunk.NumberOf(first + sample), truth);
            for (int call = 0; call < calls.Count; call++)
            {
                trial.Chosen.Next = (calls[call].Method.Function.Name, answers[call], sample, any.Ports);
                Finish(first + sample, calls[call].Places);
            }
        }

        return layout.Samples;
    }

    private void Call(Method method, Answer answer, BatchLayout layout, Complex[] gains, long[] trials, ReceiverCsi known)
    {
        Point point = method.Recipe.Selection.Point;
        FluidAntenna? antenna = point.PlacedAntenna() is { } placed && placed.Ports == method.Ports ? placed : null;
        var batch = new Batch(layout.Shape, trials, point.Seed, antenna, answer)
        {
            Known = gains,
            RfChains = point.RfChains,
            NoisePower = method.SeesTruth ? method.Recipe.NoisePower : known.NoisePower,
            MinSpacing = point[Keys.Of(PortSpacing.Distance)]?.Number ?? 0,
            Observed = known.Observation?.Ports ?? [],
            MeasuredSubcarriers = known.Observation?.Measurements.Subcarriers ?? 0,
        };
        method.Function.Call(batch, cancellation);
    }

    private ReceiverCsi Acquire(int index, int place)
    {
        trial.Start(chunk.NumberOf(index));
        return trial.Acquire(chunk.Recipes[place]);
    }

    private void Finish(int index, int[] places)
    {
        foreach (int place in places)
        {
            worker.Scratch.Before(chunk, index, place);
            chunk[index][place] = trial.Run(chunk.Recipes[place]);
            AfterTrial?.Invoke(index);
        }
    }

    private long[] TrialsOf(int first, int count) => [.. Enumerable.Range(first, count).Select(chunk.NumberOf)];

    private Answer AnswerOf(int call)
    {
        if (answers.Count == call)
            answers.Add(new Answer());
        return answers[call];
    }

    private Method MethodOf(int place) => MethodOf(chunk.Recipes[place]);

    private Method MethodOf(Recipe recipe) =>
        methods.TryGetValue(recipe.Selection, out Method? known) ? known : methods[recipe.Selection] = new Method(worker.Scenario, recipe);

    /// <summary>A user's method at one point, and what it is shown there.</summary>
    private sealed class Method
    {
        private readonly (int Chains, Objective Objective) comb;

        public Method(Scenario scenario, Recipe recipe)
        {
            Point point = recipe.Selection.Point;
            (Recipe, Function, Ports) = (recipe, point.Create<BatchMethod>(), scenario.PortsOf(point));
            bool wideband = point.Has(Feature.Wideband) || scenario.FileOf(point)?.Subcarriers > 1;
            comb = wideband ? (point.RfChains, point.Objective()) : default;
            SeesTruth = !wideband && FastPath.KeptDraws.Admits(point);
            View = (SeesTruth ? null : recipe.Acquisition, comb);
        }

        public Recipe Recipe { get; }

        public BatchMethod Function { get; }

        public int Ports { get; }

        /// <summary>Whether its batch holds all that the rest of the trial needs.</summary>
        public bool SeesTruth { get; }

        /// <summary>The same for methods that are shown the same gains of a draw.</summary>
        public (Step?, (int, Objective)) View { get; }

        public DenseChannel Shown(ReceiverCsi known) => known.Channel.DenseFor(comb.Chains, comb.Objective);
    }
}
