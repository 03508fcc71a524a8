using Fama.Channels;

namespace Fama.Selection;

/// <summary>What the searches maximise: a score, never below 0, for each set of ports. It is immutable.</summary>
/// <remarks>
/// A criterion has to say only how one set is scored. The searches can then add, drop and exchange ports, by scoring each candidate
/// set afresh. A criterion that knows a quicker update gives that instead. Each thread makes its own workers.
/// </remarks>
/// <param name="objective">How the subcarriers of a band add up, which also decides how many of them are looked at.</param>
internal abstract class Criterion(Objective objective)
{
    public Objective Objective => objective;

    /// <summary>Whether a port alone scores its own SINR, so that one chain makes classic slow FAMA.</summary>
    public virtual bool IsSinr => false;

    /// <summary>The subcarriers of a problem that a search for so many chains looks at.</summary>
    public DenseChannel Subcarriers(in SearchProblem problem, int chains) => problem.Channel.DenseFor(chains, objective);

    public abstract ISetScore CreateScore();

    public virtual IAdditions CreateAdditions() => new Rescoring(this);

    public virtual IDrops CreateDrops() => new Rescoring(this);

    public virtual IExchanges CreateExchanges(int chains) => new Rescoring(this);

    /// <summary>A way to the best of all sets that is quicker than scoring each; null if there is none.</summary>
    public virtual IBestSet? CreateBestSet(int chains) => null;
}

/// <summary>Scores whole sets. This is the criterion's definition, and the judge of what the updates propose.</summary>
internal interface ISetScore
{
    void Start(DenseChannel channel, double noisePower);

    double Of(ReadOnlySpan<int> ports);
}

/// <summary>Scores what each port would add to a set that grows from nothing.</summary>
internal interface IAdditions
{
    /// <summary>Fills the places with the ports that adding the best each time would give, if it has a shortcut to them.</summary>
    bool TryChoose(in SearchProblem problem, Span<int> chosen) => false;

    /// <summary>Starts a search for so many chains with no port, and room to add <paramref name="capacity"/>.</summary>
    void Start(in SearchProblem problem, int chains, int capacity);

    /// <summary>The scores order the ports that are not in the set. The caller rules out the others.</summary>
    Span<double> ScoreAdditions();

    /// <summary>The first port with the highest of the latest scores.</summary>
    int Highest();

    void Add(int port);
}

/// <summary>Finds the port that a set, which shrinks from all ports, would miss least.</summary>
internal interface IDrops
{
    void Start(DenseChannel channel, double noisePower);

    /// <summary>That port's place among those that remain. In a tie it is the lower port's.</summary>
    int LeastMissed(ReadOnlySpan<int> remaining);

    /// <summary>Drops the port in this place, and moves the last port there.</summary>
    void Drop(int place);
}

/// <summary>Scores every set that is one addition or one exchange away from a given set.</summary>
internal interface IExchanges
{
    /// <summary><paramref name="cachedPorts"/> is for how many ports it pays to keep what they share with all others.</summary>
    void Start(DenseChannel channel, double noisePower, int cachedPorts);

    /// <summary>Takes a set, which may be empty.</summary>
    void Load(ReadOnlySpan<int> ports);

    /// <summary>
    /// Scores the set with each port put in a place, or added where that place is the one after the last. Scores compare across sets.
    /// A port in the set, or too close to one that stays, has −1.
    /// </summary>
    Span<double> ScoreExchanges(int place, PortConflicts? conflicts);

    /// <inheritdoc cref="IAdditions.Highest"/>
    int Highest();
}

/// <summary>Finds the best of all sets.</summary>
internal interface IBestSet
{
    /// <summary>Replaces the ascending ports that adding the best each time gave by the best set, ascending too.</summary>
    void Improve(in SearchProblem problem, DenseChannel channel, Span<int> ports);
}
