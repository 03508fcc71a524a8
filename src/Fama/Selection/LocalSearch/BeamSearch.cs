using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Fama.Selection;

/// <summary>
/// Finds varied starts among the coarse ports of <see cref="PortClusters"/>. A beam search builds sets port by port, and a
/// best-first search then tries their exchanges. Neither enters a combination of cells twice, which drives them from
/// one peak of the SINR to the next.
/// </summary>
internal sealed class BeamSearch(int chains, Criterion criterion, PortClusters clusters)
{
    // How many peaks each scan proposes.
    private const int Proposals = 8;

    private readonly IExchanges exchanges = criterion.CreateExchanges(chains);
    private readonly PriorityQueue<Move, double> queue = new();
    private readonly List<(Move Move, double Priority)> taken = [];
    private readonly HashSet<ulong> entered = [];
    private readonly List<int> parents = [];
    private readonly int[] set = new int[chains];
    private readonly PortConflicts coarseConflicts = new();
    private PortConflicts? conflicts;
    private CancellationToken cancellation;

    /// <summary>A hash of one port or cell. A set's is the sum of its members', whatever their order.</summary>
    public static ulong Hash(int member)
    {
        ulong x = ((ulong)member + 1) * 0x9E3779B97F4A7C15;
        x = (x ^ (x >> 31)) * 0xBF58476D1CE4E5B9;
        return (x ^ (x >> 29)) * 0x94D049BB133111EB;
    }

    /// <summary>Searches the clusters as they stand.</summary>
    /// <param name="problem">The noise, the conflicts and the cancellation.</param>
    /// <param name="width">Sets in the beam.</param>
    /// <param name="scans">Sets whose exchanges are tried.</param>
    /// <param name="firstPort">A coarse port that the whole beam starts from, or −1 to start from the best.</param>
    public void Explore(in SearchProblem problem, int width, int scans, int firstPort)
    {
        cancellation = problem.Cancellation;
        Reset(width, scans);
        conflicts = problem.Conflicts is { } all ? coarseConflicts.Restrict(all, clusters.FinePorts) : null;
        exchanges.Start(clusters.Coarse, problem.NoisePower, int.MaxValue);
        exchanges.Load([]);
        if (firstPort < 0) Propose(exchanges.ScoreExchanges(0, conflicts), Remember(), 0, width, -1);
        else queue.Enqueue(new Move(Remember(), 0, firstPort), 0);
        for (int size = 1; size < chains; size++) Extend(size, width);
        TryExchanges(scans);
        entered.Clear();
    }

    /// <summary>Writes the best set found whose combination of cells has not been handed out yet.</summary>
    public bool NextStart(Span<int> ports)
    {
        while (queue.TryDequeue(out Move move, out _))
        {
            if (!entered.Add(Make(move, chains))) continue;
            for (int place = 0; place < chains; place++) ports[place] = clusters.FinePorts[set[place]];
            return true;
        }

        return false;
    }

    // A peak below this share of its parent or its best sibling would hardly reach the head of the queue. The scores
    // of a band are on other scales, and cost so much more than queueing that nothing is gained by leaving any out.
    private double Hopeless => clusters.Coarse.Subcarriers == 1 ? 0.6 : 0;

    // Takes all the room that the search can need at once, so that no later trial allocates.
    private void Reset(int width, int scans)
    {
        queue.Clear();
        entered.Clear();
        parents.Clear();
        int moves = checked(Proposals * (width + scans * chains) + width);
        queue.EnsureCapacity(moves);
        taken.EnsureCapacity(moves);
        entered.EnsureCapacity(moves + width * chains);
        parents.EnsureCapacity(checked((1 + width * chains + scans) * chains));
    }

    private void Extend(int size, int width)
    {
        taken.Clear();
        while (taken.Count < width && queue.TryDequeue(out Move move, out double priority))
        {
            if (entered.Add(Make(move, size))) taken.Add((move, priority));
        }

        queue.Clear();
        foreach ((Move move, _) in taken)
        {
            cancellation.ThrowIfCancellationRequested();
            Make(move, size);
            exchanges.Load(set.AsSpan(0, size));
            Span<double> scores = exchanges.ScoreExchanges(size, conflicts);
            Propose(scores, Remember(), size, Proposals, Hopeless * scores[exchanges.Highest()]);
        }
    }

    private void TryExchanges(int scans)
    {
        taken.Clear();
        while (scans > 0 && queue.TryDequeue(out Move move, out double priority))
        {
            taken.Add((move, priority));
            ulong cells = Make(move, chains);
            for (int place = 0, parent = -1; place < chains; place++)
            {
                if (!entered.Add(cells - Hash(clusters.Cell(set[place])))) continue;
                if (parent < 0)
                {
                    cancellation.ThrowIfCancellationRequested();
                    exchanges.Load(set);
                    (parent, scans) = (Remember(), scans - 1);
                }

                Propose(exchanges.ScoreExchanges(place, conflicts), parent, place, Proposals, Hopeless * -priority);
            }
        }

        foreach ((Move move, double priority) in taken) queue.Enqueue(move, priority);
    }

    // Queues the highest peaks: the ports that no neighbour beats.
    [MethodImpl(Simd.Hot)]
    private void Propose(ReadOnlySpan<double> scores, int parent, int place, int most, double bar)
    {
        Span<int> peaks = stackalloc int[most];
        int count = 0;
        for (int port = 0; port < scores.Length; port++)
        {
            double score = scores[port];
            if (!(score > bar) || !IsPeak(scores, port)) continue;
            int at = count < most ? count++ : most - 1;
            for (; at > 0 && scores[peaks[at - 1]] < score; at--) peaks[at] = peaks[at - 1];
            peaks[at] = port;
            if (count == most) bar = scores[peaks[^1]];
        }

        foreach (int port in peaks[..count]) queue.Enqueue(new Move(parent, place, port), -scores[port]);
    }

    [MethodImpl(Simd.Inline)]
    private bool IsPeak(ReadOnlySpan<double> scores, int port)
    {
        foreach (int neighbour in clusters.CoarseNeighbours(port))
        {
            if (scores[neighbour] > scores[port]) return false;
        }

        return true;
    }

    private int Remember()
    {
        parents.AddRange(set.AsSpan());
        return parents.Count - chains;
    }

    // Makes the set that a move leads to, and returns the hash of the cells of its first ports.
    private ulong Make(Move move, int size)
    {
        CollectionsMarshal.AsSpan(parents).Slice(move.Parent, chains).CopyTo(set);
        set[move.Place] = move.Port;
        ulong cells = 0;
        foreach (int port in set.AsSpan(0, size)) cells += Hash(clusters.Cell(port));
        return cells;
    }

    /// <summary>
    /// The set that begins at <paramref name="Parent"/> among those remembered, with <paramref name="Port"/> in one place.
    /// </summary>
    private readonly record struct Move(int Parent, int Place, int Port);
}
