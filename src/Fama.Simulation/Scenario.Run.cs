using Fama.Simulation.Engine;
using Fama.Simulation.Storage;

namespace Fama.Simulation;

// This part of the class is for users alone. It builds on the engine and the storage, which need only the part in Scenarios/.
public sealed partial class Scenario
{
    /// <summary>Simulates the sweep in memory. The rows are those that <c>fama run</c> writes.</summary>
    /// <param name="threads">0 for all cores. The results do not depend on it.</param>
    /// <param name="progress">Told the share that is done, from 0 to 1, on the calling thread.</param>
    /// <param name="cancellation">Ends the run with an <see cref="OperationCanceledException"/>.</param>
    public Results Run(int threads = 0, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var plan = new Plan(this, Shard.Whole, []);
        new Scheduler(plan, ThreadCount(threads)).Run(progress, null, cancellation);
        return plan.Finished && plan.Results(cancellation) is { Finished: true } results
            ? WithNotesOnFiles(results)
            : throw new OperationCanceledException(cancellation);
    }

    /// <summary>Simulates the sweep into a folder, as <c>fama run --out</c> does. Called again, it goes on where it stopped.</summary>
    /// <param name="folder">Keeps the results and the checkpoint. Work is saved also if the run is cancelled or your code throws.</param>
    /// <param name="options">How to run. None of it changes the final results.</param>
    /// <param name="cancellation">Ends the run with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The folder holds another scenario, or the work of another version of your code.</exception>
    public Results RunInto(string folder, FolderOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(folder);
        return WithNotesOnFiles(InputException.InCSharp(() => RunFolder.Run(this, folder, (options ?? new()).ForRun(), cancellation)));
    }

    // The command and Python have shown these before the run.
    private Results WithNotesOnFiles(Results results)
    {
        results.Notes = [.. Files.Notes, .. results.Notes];
        return results;
    }
}
