namespace Fama.Selection;

/// <summary>The best set so far in an exhaustive search. Its threads share that, the next piece of work, and the progress.</summary>
/// <remarks>Sets are in a total order and no screen loses a winner, so neither threads nor precision change the result.</remarks>
internal sealed class Incumbent(int chains)
{
    private readonly Lock gate = new();
    private readonly int[] best = new int[chains];
    private IProgress<double>? progress;
    private CancellationToken cancellation;
    private double score, sets, done, reported;
    private long tickets, falseAlarmsLeft;

    public ReadOnlySpan<int> Best => best;

    /// <summary>A set must be shown to lie below this to be ruled out. It is a little under the best, so that ties are seen.</summary>
    public double Bar => Volatile.Read(ref score) * (1 - 2e-11);

    /// <summary>Whether the screen let through so many sets that a finer one would be quicker.</summary>
    public bool IsScreenTooCoarse => Volatile.Read(ref falseAlarmsLeft) < 0;

    public bool IsOver => IsScreenTooCoarse || cancellation.IsCancellationRequested;

    public void Start(in SearchProblem problem, double setCount, ReadOnlySpan<int> first, double firstScore)
    {
        (progress, cancellation, sets, score, reported) = (problem.Progress, problem.Cancellation, setCount, firstScore, 0);
        first.CopyTo(best);
    }

    /// <summary>Begins a pass over all the sets, which ends early if the screen lets through so many that lose.</summary>
    public void StartPass(long maxFalseAlarms) => (tickets, done, falseAlarmsLeft) = (0, 0, maxFalseAlarms);

    /// <summary>The number of the next piece of work that no thread has.</summary>
    public long TakeTicket() => Interlocked.Increment(ref tickets) - 1;

    public void Offer(ReadOnlySpan<int> ports, double candidate)
    {
        if (candidate < Bar)
        {
            Interlocked.Decrement(ref falseAlarmsLeft);
            return;
        }

        lock (gate)
        {
            if (!PortSets.Beats(candidate, ports, score, best)) return;
            ports.CopyTo(best);
            Volatile.Write(ref score, candidate);
        }
    }

    public void Covered(double count)
    {
        if (progress is null || IsOver) return;
        lock (gate)
        {
            done += count / sets;
            if (done >= reported + 1e-4) progress.Report(reported = Math.Min(done, 1));
        }
    }
}
