using Fama.Channels;

namespace Fama.Selection;

/// <summary>
/// A set of ports that moves to a better neighbour while there is one. The criterion's update proposes each move
/// and its definition must agree, so a climb always ends.
/// </summary>
internal sealed class HillClimb(int chains, Criterion criterion)
{
    private readonly IExchanges exchanges = criterion.CreateExchanges(chains);
    private readonly ISetScore judge = criterion.CreateScore();
    private readonly int[] set = new int[chains], moved = new int[chains], proposal = new int[chains];
    private PortConflicts? conflicts;
    private CancellationToken cancellation;

    /// <summary>Ascending.</summary>
    public ReadOnlySpan<int> Ports => set;

    public double Score { get; private set; }

    /// <summary>How many sets have had all their exchanges scored since the start.</summary>
    public int Scans { get; private set; }

    public void Start(DenseChannel dense, in SearchProblem problem, int cachedPorts)
    {
        exchanges.Start(dense, problem.NoisePower, cachedPorts);
        judge.Start(dense, problem.NoisePower);
        (conflicts, cancellation, Scans) = (problem.Conflicts, problem.Cancellation, 0);
    }

    public void MoveTo(ReadOnlySpan<int> ports)
    {
        ports.CopyTo(set);
        set.AsSpan().Sort();
        Score = judge.Of(set);
    }

    /// <summary>Makes the best exchange of one port, if that is a gain.</summary>
    public bool Exchange() => TryExchanges(set, keptPlace: -1);

    /// <summary>
    /// Moves one port to a neighbour and makes the best exchange of another, if the two together are a gain. Dense ports
    /// make narrow ridges, on which either move alone is a loss.
    /// </summary>
    public bool Slide(PortClusters clusters)
    {
        for (int place = 0; place < chains; place++)
        {
            foreach (int neighbour in clusters.Neighbours(set[place]))
            {
                if (set.Contains(neighbour) || !Fits(neighbour, place)) continue;
                set.CopyTo(moved, 0);
                moved[place] = neighbour;
                if (TryExchanges(moved, place)) return true;
            }
        }

        return false;
    }

    private bool Fits(int port, int place) =>
        conflicts is null || (conflicts.Allows(port, set.AsSpan(0, place)) && conflicts.Allows(port, set.AsSpan(place + 1)));

    private bool TryExchanges(int[] from, int keptPlace)
    {
        cancellation.ThrowIfCancellationRequested();
        Scans++;
        exchanges.Load(from);
        (double best, int bestPlace, int bestPort) = (-1, -1, -1);
        for (int place = 0; place < chains; place++)
        {
            if (place == keptPlace) continue;
            Span<double> scores = exchanges.ScoreExchanges(place, conflicts);
            int port = exchanges.Highest();
            if (scores[port] > best + Math.Abs(best) * BandScore.Tie) (best, bestPlace, bestPort) = (scores[port], place, port);
        }

        if (bestPlace < 0) return false;
        from.CopyTo(proposal, 0);
        proposal[bestPlace] = bestPort;
        proposal.AsSpan().Sort();
        double score = judge.Of(proposal);
        if (PortSets.Rank(score) <= PortSets.Rank(Score)) return false;
        proposal.CopyTo(set, 0);
        Score = score;
        return true;
    }
}
