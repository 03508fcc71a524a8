using System.Numerics;
using Fama.Channels;
using Fama.Combining;
using Fama.Selection;

namespace Fama;

/// <summary>A rule that chooses ports for a number of RF chains. It is immutable, and many threads may share it.</summary>
public abstract class PortSelector
{
    private Workspace? spare;

    private protected PortSelector(int rfChains)
    {
        if (rfChains is < 1 or > Limits.Ports)
            throw new InputException($"{rfChains} RF chains is outside the limits: use 1 or more, and no more than there are ports.");
        RfChains = rfChains;
    }

    /// <summary>n.</summary>
    public int RfChains { get; }

    /// <summary>What to maximise over a wideband channel. The default is the rate.</summary>
    public Objective Objective { get; init; }

    /// <summary>The seed of a method that makes random choices. The default is 1.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>What a search maximises. A rule that is no search, such as CUMA, does not look at it.</summary>
    internal Criterion Criterion { get => field ?? new UpdatedSinrCriterion(Objective); init; }

    /// <summary>Chooses ports and their IRC weights.</summary>
    public PortChoice Select(Channel channel, Noise noise) => Select(channel, noise, null, CancellationToken.None);

    /// <summary>Chooses ports and their IRC weights, for a search that may be long.</summary>
    /// <param name="channel">The wanted link and the interferers.</param>
    /// <param name="noise">The noise at each port.</param>
    /// <param name="progress">Told the share that is done, from 0 to 1, possibly on another thread.</param>
    /// <param name="cancellation">Ends the search with an <see cref="OperationCanceledException"/>.</param>
    public PortChoice Select(Channel channel, Noise noise, IProgress<double>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(channel);
        CheckPorts(channel.Ports);
        Workspace work = Interlocked.Exchange(ref spare, null) ?? new Workspace(CreateSearch(), new FrontEnd(), new Combiner());
        var problem = new SearchProblem(channel, noise.CheckedPower, Seed, Trial: 0)
        {
            Threads = Environment.ProcessorCount,
            Progress = progress,
            Cancellation = cancellation,
        };
        work.Search.Run(problem, work.FrontEnd);
        var choice = new PortChoice(work.FrontEnd, work.Combiner.Combine(channel, channel, work.FrontEnd, problem.NoisePower));
        spare = work;
        return choice;
    }

    /// <summary>Chooses ports from a covariance in place of the interferers' channels, as the paper's algorithms do.</summary>
    /// <param name="wanted">h, one gain a port.</param>
    /// <param name="covariance">Φ = σ²I + GG†, of the interference and the noise together: Hermitian and positive definite.</param>
    public PortChoice Select(ReadOnlySpan<Complex> wanted, Complex[,] covariance)
    {
        ArgumentNullException.ThrowIfNull(covariance);
        (Channel channel, Noise noise) = CovarianceChannel.Factor(wanted, covariance);
        return Select(channel, noise);
    }

    /// <summary>Refuses, before any work, an antenna that this rule cannot serve.</summary>
    internal virtual void CheckPorts(int ports)
    {
        if (RfChains > ports)
            throw new InputException(
                $"{RfChains} RF chains need at least as many ports, and there are {ports}. Use at most {ports} chains.");
    }

    /// <summary>The most ports that one chain sums, on an antenna of so many.</summary>
    internal virtual int MostPortsInChain(int ports) => 1;

    /// <summary>Roughly the seconds of one search on one core, to warn of a long run. A rule that is always quick gives 0.</summary>
    internal virtual double EstimateSeconds(int ports, int users, int subcarriers) => 0;

    /// <summary>Makes one thread's worker.</summary>
    internal abstract PortSearch CreateSearch();

    private sealed record Workspace(PortSearch Search, FrontEnd FrontEnd, Combiner Combiner);
}
