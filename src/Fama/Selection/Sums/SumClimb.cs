namespace Fama.Selection;

/// <summary>Goes round the chains, exchanging ports and flipping switches, until no single flip helps.</summary>
internal sealed class SumClimb(SumProblem problem, ChainSums sums, double effort)
{
    /// <summary>A move must raise what its chain adds by this factor, which is far above rounding.</summary>
    public const double Better = 1 + 1e-10;

    // At effort 1: the pairs of ports that a chain tries in a round, and the rise in γ below which a round is the last with exchanges.
    private const double Pairs = 4096, WorthExchanging = 0.03;

    private readonly ChainFlips flips = new(problem, sums);

    /// <returns>The objective at the top.</returns>
    public double Run(CancellationToken cancellation)
    {
        flips.Start();
        double score = sums.Score();
        for (bool exchanging = true; ;)
        {
            for (int chain = 0; chain < problem.Chains; chain++)
            {
                cancellation.ThrowIfCancellationRequested();
                flips.Enter(chain);
                bool changed = exchanging && Exchange(chain);
                while (TryBestFlip(0, problem.Ports, flips.Gain(), except: -1)) changed = true;
                if (changed) flips.Commit();
                else sums.Update(chain);
            }

            (double before, score) = (score, sums.Score());
            if (!(score > before)) return score;
            exchanging &= Sinr(score) > Sinr(before) * (1 + WorthExchanging / effort);
        }
    }

    private double Sinr(double score) => problem.ByRate ? Math.Exp(score / problem.Subcarriers) - 1 : score;

    // Opens each closed switch in turn, and makes the best flip near it. Ports with near numbers are usually neighbours,
    // whose gains differ little, so an exchange is a finer move than any flip.
    private bool Exchange(int chain)
    {
        int ports = problem.Ports, window = Simd.Pad((int)Math.Clamp(Pairs * effort / flips.Count, 1, ports));
        bool changed = false;
        foreach (int port in sums.Members(chain))
        {
            if (!flips.IsClosed(port)) continue;
            int first = Math.Clamp(Simd.Pad(port - (window + Simd.MaxCount) / 2), 0, Simd.Pad(ports) - window);
            double gain = flips.Gain();
            flips.Flip(port);
            if (TryBestFlip(first, Math.Min(window, ports - first), gain, except: port)) changed = true;
            else flips.Flip(port);
        }

        return changed;
    }

    private bool TryBestFlip(int first, int count, double gainToBeat, int except)
    {
        int port = flips.BestFlip(first, count);
        if (port < 0 || port == except) return false;
        flips.Flip(port);
        if (flips.Gain() > gainToBeat * Better) return true;
        flips.Flip(port);
        return false;
    }
}
