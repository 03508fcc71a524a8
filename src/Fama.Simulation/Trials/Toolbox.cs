using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Trials;

/// <summary>One worker's scratch for the steps of one stage, made when first needed. A sweep with more kinds than fit starts it anew.</summary>
internal sealed class Toolbox<T>(int capacity, Func<Point, T> create)
{
    private readonly Dictionary<int, T> tools = [];

    public T this[Step step]
    {
        get
        {
            if (tools.TryGetValue(step.Tool, out var tool))
                return tool;
            if (tools.Count == capacity)
                tools.Clear();
            return tools[step.Tool] = create(step.Point);
        }
    }
}
