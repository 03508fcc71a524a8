using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>What one of <paramref name="threads"/> threads keeps from chunk to chunk.</summary>
internal sealed class Worker(Scenario scenario, int threads = 1, CancellationToken cancellation = default)
{
    private readonly Dictionary<Type, object> helpers = [];

    public Scenario Scenario => scenario;

    public CancellationToken Cancellation => cancellation;

    public Trial Trial { get; } = new(scenario, cancellation);

    public ScratchLimit Scratch => field ??= new ScratchLimit(Trial, threads);

    /// <summary>The recipe that is being run, or was run last.</summary>
    public Recipe? Current { get; set; }

    public void Run(Chunk chunk)
    {
        Current = chunk.Recipes[^1];
        Scratch.Begin(chunk);
        chunk.Group.Model ??= scenario.ModelOf(Current.Channel.Point);
        chunk.Compute(this);
    }

    /// <summary>This thread's one <typeparamref name="T"/>, which is made when a chunk first needs it.</summary>
    public T Keep<T>(Func<Worker, T> create)
        where T : class => (T)(helpers.GetValueOrDefault(typeof(T)) ?? (helpers[typeof(T)] = create(this)));
}
