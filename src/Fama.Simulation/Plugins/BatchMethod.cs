using System.Runtime.InteropServices;
using Fama.ChannelModels;
using Fama.Combining;
using Fama.Components;
using Fama.Selection;

namespace Fama.Simulation.Plugins;

/// <summary>A user's function that chooses the ports of many trials in one call.</summary>
/// <param name="Name">What the scenario calls it.</param>
/// <param name="Call">Calls it.</param>
/// <param name="Memory">Where its batches are made.</param>
internal sealed record BatchMethod(string Name, BatchCall Call, BatchMemory Memory)
{
    public static Component<BatchMethod> Declare(string name, string source, string fingerprint, BatchCall call, BatchMemory memory) =>
        new(name, name, "A method of your own.")
        {
            Source = source,
            Fingerprint = fingerprint,
            OptionalParameters = [ModelParameters.Ports, ModelParameters.Size],
            Features = [Feature.Batches, Feature.KeptSpacing],
            Create = _ => new BatchMethod(name, call, memory),
        };
}

/// <summary>Stands in for a search: it checks and hands on what a <see cref="BatchMethod"/> has chosen already.</summary>
internal sealed class ChosenPorts : PortSearch
{
    private readonly Wiring wiring = new();
    private readonly FrontEnd onAntenna = new();

    /// <summary>The method, its answer, and the sample of it that the next trial is.</summary>
    public (string Method, Answer Answer, int Sample, int Ports) Next { get; set; }

    public override void Run(in SearchProblem problem, FrontEnd result)
    {
        try
        {
            int[]? observed = problem.Observation is { LimitsChoice: true } limited ? limited.Ports : null;
            Wire(observed is null ? result : onAntenna);
            if (observed is not null)
                Renumber(observed, result);
            CustomSelector.CheckSpacing(problem, result.AllPorts);
        }
        catch (InputException error)
        {
            throw CustomSelector.ChoseBadly(Next.Method, problem.Trial, error);
        }
    }

    private void Wire(FrontEnd result)
    {
        ReadOnlySpan<byte> chosen = Next.Answer[Next.Sample];
        if (Next.Answer.IsSwitches)
            wiring.SetSwitches(chosen, Next.Ports, result);
        else
            wiring.SetPorts(MemoryMarshal.Cast<byte, long>(chosen), Next.Ports, result);
    }

    // Without a prior a search counts the observed ports alone, but a user's function counts all of the antenna's.
    private void Renumber(int[] observed, FrontEnd result)
    {
        int Place(int port) => Array.BinarySearch(observed, port) is >= 0 and var place
            ? place
            : throw new InputException($"Port {port} was not observed. With sounding.prior = \"none\", choose among batch.observed.");

        result.Clear();
        if (onAntenna.IsPortSelection)
            result.SetPorts(Array.ConvertAll(onAntenna.AllPorts.ToArray(), Place));
        for (int chain = 0; !onAntenna.IsPortSelection && chain < onAntenna.Chains; chain++)
            result.AddChain(Array.ConvertAll(onAntenna[chain].ToArray(), Place));
    }
}
