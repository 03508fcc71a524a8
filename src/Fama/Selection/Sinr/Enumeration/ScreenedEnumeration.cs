using Fama.Channels;
using Fama.Threading;

namespace Fama.Selection;

/// <summary>Finds the set of ports with the highest γ, without computing γ for most sets.</summary>
/// <remarks>
/// It starts with the set of IPS as the <see cref="Incumbent"/>. <see cref="SetEnumeration"/> goes through all sets, and
/// those that begin with the same ports share the update γ(S ∪ k) = γ(S) + |s[k]|²/v[k] of <see cref="SchurComplement"/>.
/// A <see cref="Screen"/> in single precision rules out nearly all, and <see cref="SetScore"/> computes γ for the rest.
/// Where most ports are kept, <see cref="BranchAndBound"/> goes through those that are dropped instead.
/// </remarks>
internal sealed class ScreenedEnumeration(int chains, Objective objective) : IBestSet
{
    private readonly Incumbent incumbent = new(chains);
    private readonly BranchAndBound branchAndBound = new(chains, objective);
    private readonly ScaledChannel scaled = new();
    private readonly SetScore score = new(objective);
    private readonly List<SetEnumeration> walks = [];

    /// <summary>Roughly how long a search for n ports takes on one core of a 2.5 GHz processor with AVX2.</summary>
    public static double EstimateSeconds(int ports, int users, int subcarriers, int n)
    {
        static double Sets(int among, int chosen) => PortSets.Count(among, chosen);

        double term = 0.28e-9, finish = subcarriers > 1 ? 2.2e-9 : 0.3e-9, greedy = 1e-9 * ports * n * (users + n);
        if (n == 1 || n >= ports) return subcarriers * greedy;

        // Branch and bound visits a share of the sets that depends on the channel; this power is typical.
        if (BranchAndBound.Suits(ports, users, n)) return subcarriers * (greedy + 1e-6 * Math.Pow(Sets(ports, n), 0.6));
        if (n == 2) return subcarriers * (greedy + Sets(ports, 2) * (users * term + finish));

        // Every set, every row of them, every first n − 2 ports, the covariances kept for the first n − 3, and the columns before.
        double kept = (users + n) * (term * Sets(ports, n - 1) + 25e-9 * Sets(ports - 3, n - 3));
        double columns = (users + n) * (2 * term * Sets(ports - 1, n - 2) + 8e-9 * Sets(ports - 2, n - 3));
        double sets = (term + finish) * Sets(ports, n) + 10e-9 * Sets(ports - 1, n - 1) + 130e-9 * Sets(ports - 2, n - 2);
        return subcarriers * (greedy + sets + kept + columns);
    }

    public void Improve(in SearchProblem problem, DenseChannel channel, Span<int> ports)
    {
        if (AllSetsTie(channel)) return;

        // Without interference, each port adds its own SINR whatever the others are. Both shortcuts need every set to be allowed.
        bool free = problem.Conflicts is null;
        if (free && channel.Users == 1 && (channel.Subcarriers == 1 || objective == Objective.Sinr)) return;
        if (free && BranchAndBound.Suits(channel.Ports, channel.Users, chains)) branchAndBound.Improve(problem, channel, ports);
        else Enumerate(problem, channel, ports);
    }

    // Where every port has the same gains, as without fading, no screen could rule out any set.
    private static bool AllSetsTie(DenseChannel channel)
    {
        for (int link = 0; link < channel.Subcarriers * channel.Users; link++)
        {
            ComplexRow gains = channel.Link(link / channel.Users, link % channel.Users);
            for (int port = 1; port < channel.Ports; port++)
            {
                if (gains[port] != gains[0]) return false;
            }
        }

        return true;
    }

    private void Enumerate(in SearchProblem problem, DenseChannel dense, Span<int> ports)
    {
        score.Start(dense, problem.NoisePower);
        double first = score.Of(ports);
        if (!(first > 0)) return;
        incumbent.Start(problem, PortSets.Count(dense.Ports, chains), ports, first);

        // Single precision has failed once confirming its candidates costs as much as the search itself.
        double seconds = EstimateSeconds(dense.Ports, dense.Users, dense.Subcarriers, chains);
        double confirmation = dense.Subcarriers * 2.5e-9 * chains * chains * (dense.Users + chains);
        int threads = (int)Math.Clamp(seconds / 1e-3, 1, Math.Max(problem.Threads, 1));
        Pass(problem, dense, threads, singlePrecision: true, (long)Math.Min(100 + seconds / confirmation, 1e18));
        if (incumbent.IsScreenTooCoarse) Pass(problem, dense, threads, singlePrecision: false, long.MaxValue);
        incumbent.Best.CopyTo(ports);
    }

    private void Pass(in SearchProblem problem, DenseChannel dense, int threads, bool singlePrecision, long maxFalseAlarms)
    {
        if (singlePrecision) scaled.Load<float>(dense, problem.NoisePower);
        else scaled.Load<double>(dense, problem.NoisePower);
        incumbent.StartPass(maxFalseAlarms);
        while (walks.Count < threads) walks.Add(new SetEnumeration(chains, objective, incumbent));
        for (int thread = 0; thread < threads; thread++) walks[thread].Start(dense, problem, scaled, singlePrecision);
        if (threads == 1) walks[0].Run();
        else Workers.Run(threads, thread => walks[thread].Run());
        problem.Cancellation.ThrowIfCancellationRequested();
    }
}
