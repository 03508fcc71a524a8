using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Selection;

/// <summary>Which candidate ports are too close to be chosen together.</summary>
internal sealed class PortConflicts
{
    // Ports that are exactly the spacing apart must not conflict through rounding.
    private const double Slack = 1 - 1e-9;

    private double[] x = [], y = [];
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
        (x, y) = (new double[count], new double[count]);
        for (int port = 0; port < count; port++) (x[port], y[port]) = antenna.Position(port);
        reach = (int)Math.Min((Math.Floor(wavelengths / antenna.Spacing.X) + 1) * antenna.Grid.N2, count);
    }

    /// <summary>Becomes the conflicts among some of another's candidates, numbered from 0 in this order.</summary>
    public PortConflicts Restrict(PortConflicts all, ReadOnlySpan<int> candidates)
    {
        if (x.Length < all.count) (x, y) = (new double[all.count], new double[all.count]);
        (count, reach, squaredLimit) = (candidates.Length, candidates.Length, all.squaredLimit);
        for (int i = 0; i < count; i++) (x[i], y[i]) = (all.x[candidates[i]], all.y[candidates[i]]);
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
    [MethodImpl(Simd.Hot)]
    public void Exclude(ReadOnlySpan<int> chosen, Span<double> scores)
    {
        foreach (int port in chosen)
        {
            int k = Math.Max(port - reach, 0), end = Math.Min(port + reach + 1, count);
            for (; k + Vector<double>.Count <= end; k += Vector<double>.Count)
            {
                Vector<double> dx = new Vector<double>(x, k) - new Vector<double>(x[port]);
                Vector<double> dy = new Vector<double>(y, k) - new Vector<double>(y[port]);
                Vector<long> close = Vector.LessThan(dx * dx + dy * dy, new Vector<double>(squaredLimit));
                Vector.ConditionalSelect(close, new Vector<double>(-1), new Vector<double>(scores[k..])).CopyTo(scores[k..]);
            }

            for (; k < end; k++)
            {
                if (AreTooClose(port, k)) scores[k] = -1;
            }
        }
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
        double dx = x[other] - x[port], dy = y[other] - y[port];
        return dx * dx + dy * dy < squaredLimit;
    }
}
