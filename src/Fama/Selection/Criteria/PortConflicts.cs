using System.Runtime.CompilerServices;

namespace Fama.Selection;

/// <summary>Which candidate ports are too close to be chosen together.</summary>
internal sealed class PortConflicts
{
    // Ports that are exactly the spacing apart must not conflict through rounding.
    private const double Slack = 1 - 1e-9;

    private readonly AlignedBuffer<double> x = new(), y = new();
    private double squaredLimit;
    private int count;

    // Candidates whose numbers differ by more than this never conflict.
    private int reach;

    /// <summary>Scratch for <see cref="Restrict"/>.</summary>
    public PortConflicts()
    {
    }

    /// <summary>The conflicts among all ports of an antenna, for a spacing above 0. Threads may share them.</summary>
    public PortConflicts(FluidAntenna antenna, double wavelengths)
    {
        (count, squaredLimit) = (antenna.Ports, wavelengths * wavelengths * Slack);
        Row<double> xs = x.Reserve(count), ys = y.Reserve(count);
        for (int port = 0; port < count; port++) (xs[port], ys[port]) = antenna.Position(port);
        reach = (int)Math.Min((Math.Floor(wavelengths / antenna.Spacing.X) + 1) * antenna.Grid.N2, count);
    }

    /// <summary>Becomes the conflicts among some of another's candidates, numbered from 0 in this order.</summary>
    public PortConflicts Restrict(PortConflicts all, ReadOnlySpan<int> candidates)
    {
        Row<double> xs = x.Reserve(all.count), ys = y.Reserve(all.count);
        (count, reach, squaredLimit) = (candidates.Length, candidates.Length, all.squaredLimit);
        for (int i = 0; i < count; i++) (xs[i], ys[i]) = (all.x.Span[candidates[i]], all.y.Span[candidates[i]]);
        return this;
    }

    /// <summary>Whether a port keeps its distance from all of these.</summary>
    public bool Allows(int port, ReadOnlySpan<int> chosen)
    {
        foreach (int other in chosen)
        {
            if (AreTooClose(port, other)) return false;
        }

        return true;
    }

    /// <summary>Gives the score −1 to every port that is too close to one of these.</summary>
    public void Exclude(ReadOnlySpan<int> chosen, Span<double> scores)
    {
        foreach (int port in chosen) Simd.Run(new Excluding(this, port, scores[..count]));
    }

    /// <summary>The same for all ports of a set but the one in this place, which may be the place after the last.</summary>
    public void ExcludeBeside(ReadOnlySpan<int> set, int place, Span<double> scores)
    {
        Exclude(set[..place], scores);
        Exclude(set[Math.Min(place + 1, set.Length)..], scores);
    }

    /// <summary>How many candidates each one rules out, itself included.</summary>
    public IEnumerable<int> RuledOutByEach() => Enumerable.Range(0, count).Select(RuledOutBy);

    [MethodImpl(Simd.Hot)]
    private int RuledOutBy(int port)
    {
        int close = 1, end = Math.Min(port + reach + 1, count);
        for (int k = Math.Max(port - reach, 0); k < end; k++) close += k != port && AreTooClose(port, k) ? 1 : 0;
        return close;
    }

    [MethodImpl(Simd.Inline)]
    private bool AreTooClose(int port, int other)
    {
        double dx = x.Row[other] - x.Row[port], dy = y.Row[other] - y.Row[port];
        return dx * dx + dy * dy < squaredLimit;
    }

    private readonly unsafe ref struct Excluding(PortConflicts all, int port, Span<double> scores) : IKernel
    {
        private readonly Span<double> scores = scores;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            Row<double> x = all.x.Row, y = all.y.Row;
            TVec portX = TVec.All(x[port]), portY = TVec.All(y[port]), limit = TVec.All(all.squaredLimit);
            int k = Math.Max(port - all.reach, 0), end = Math.Min(port + all.reach + 1, scores.Length);
            fixed (double* score = scores)
            {
                for (; k + TVec.Count <= end; k += TVec.Count)
                {
                    TVec dx = x.Load<TVec>(k) - portX, dy = y.Load<TVec>(k) - portY;
                    TVec.Select(TVec.Greater(limit, dx * dx + dy * dy), TVec.All(-1), TVec.Load(score + k)).Store(score + k);
                }
            }

            for (; k < end; k++)
            {
                if (all.AreTooClose(port, k)) scores[k] = -1;
            }
        }
    }
}
