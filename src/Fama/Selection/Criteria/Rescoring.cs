using System.Runtime.InteropServices;
using Fama.Channels;

namespace Fama.Selection;

/// <summary>The plain way to add, drop and exchange ports under any criterion: it scores each candidate set afresh.</summary>
internal sealed class Rescoring(Criterion criterion) : IAdditions, IDrops, IExchanges
{
    private readonly ISetScore score = criterion.CreateScore();
    private readonly BandScore candidates = new();
    private readonly List<int> set = [], candidate = [];
    private int ports;

    public void Start(DenseChannel channel, double noisePower)
    {
        score.Start(channel, noisePower);
        ports = channel.Ports;
        set.Clear();
    }

    public void Start(DenseChannel channel, double noisePower, int _) => Start(channel, noisePower);

    public void Start(in SearchProblem problem, int chains, int _) => Start(criterion.Subcarriers(problem, chains), problem.NoisePower);

    public void Load(ReadOnlySpan<int> ports)
    {
        set.Clear();
        set.AddRange(ports);
    }

    public void Add(int port) => set.Add(port);

    public Span<double> ScoreAdditions() => ScoreExchanges(set.Count, conflicts: null);

    public Span<double> ScoreExchanges(int place, PortConflicts? conflicts)
    {
        Span<double> scores = candidates.Blank(ports);
        for (int port = 0; port < ports; port++) scores[port] = set.Contains(port) ? -1 : ScoreWith(place, [port]);
        conflicts?.ExcludeBeside(CollectionsMarshal.AsSpan(set), place, scores);
        return scores;
    }

    public int Highest() => candidates.Highest();

    // The least loss leaves the highest score.
    public int LeastMissed(ReadOnlySpan<int> remaining)
    {
        Load(remaining);
        Span<double> losses = candidates.Blank(remaining.Length);
        for (int place = 0; place < remaining.Length; place++) losses[place] = -ScoreWith(place, []);
        return candidates.Lowest(remaining);
    }

    // LeastMissed is given the set each time, so there is nothing to update.
    void IDrops.Drop(int place)
    {
    }

    private double ScoreWith(int place, ReadOnlySpan<int> instead)
    {
        candidate.Clear();
        candidate.AddRange(CollectionsMarshal.AsSpan(set));
        if (place < set.Count) candidate.RemoveAt(place);
        candidate.AddRange(instead);
        return score.Of(CollectionsMarshal.AsSpan(candidate));
    }
}
