using Fama.Channels;

namespace Fama.Selection;

/// <summary>
/// One thread's part of the loop in the paper's Algorithm 1: all sets in ascending order. Every thread goes through the
/// first few ports of a set, and takes the sets that begin with them by ticket.
/// </summary>
internal sealed class SetEnumeration(int chains, Objective objective, Incumbent incumbent) : ICandidates
{
    private readonly Screen single = Screen.Create<float>(), precise = Screen.Create<double>();
    private readonly SetScore score = new(objective);
    private readonly int[] set = new int[chains];
    private Screen screen = null!;
    private PortConflicts? conflicts;
    private int ports;
    private bool narrowband;
    private long piece, ticket;
    private double foldedBar;

    // How many ports a ticket fixes.
    private int TicketDepth => Math.Clamp(chains - 3, 1, 3);

    public void Start(DenseChannel dense, in SearchProblem problem, ScaledChannel scaled, bool singlePrecision)
    {
        (ports, narrowband, screen) = (dense.Ports, dense.Subcarriers == 1, singlePrecision ? single : precise);
        conflicts = problem.Conflicts;
        score.Start(dense, problem.NoisePower);
        screen.Start(scaled, chains, objective);
    }

    public void Run()
    {
        (piece, ticket, foldedBar) = (0, -1, -1);
        if (chains == 2) Pairs();
        else Descend();
    }

    public void Confirm(int second, int last)
    {
        if (incumbent.IsOver) return;
        (set[^2], set[^1]) = (second, last);
        if (Fits(chains - 2) && Fits(chains - 1)) incumbent.Offer(set, score.Of(set));
    }

    private void Pairs()
    {
        for (int first = 0; first < ports - 1 && !incumbent.IsOver; first += Screen.Block)
        {
            if (!Claim()) continue;
            if (narrowband) screen.Fold(0, first, incumbent.Bar);
            screen.Scan(narrowband ? 1 : 0, first, incumbent.Bar, this);
            int left = ports - first;
            incumbent.Covered(PortSets.Count(left, 2) - PortSets.Count(left - Screen.Block, 2));
        }
    }

    // All but the last two ports, as an odometer: there may be too many chains to recurse.
    private void Descend()
    {
        set[0] = -1;
        for (int depth = 0; depth >= 0 && !incumbent.IsOver;)
        {
            int port = ++set[depth];
            if (port > ports - chains + depth)
            {
                if (depth-- == TicketDepth) Finish(depth);
                continue;
            }

            if (!Fits(depth) || (depth + 1 == TicketDepth && !Claim())) continue;
            if (depth == chains - 3)
            {
                LastThree(depth, port);
                if (depth + 1 == TicketDepth) Finish(depth);
                continue;
            }

            screen.Add(depth, port);
            (set[++depth], foldedBar) = (port, -1);
        }
    }

    private void LastThree(int depth, int port)
    {
        int level = narrowband ? depth + 1 : depth;
        double bar = incumbent.Bar;
        if (foldedBar < 0 || (narrowband && bar > foldedBar))
        {
            if (narrowband) screen.Fold(depth, port, bar);
            screen.Keep(level, port);
            foldedBar = bar;
        }

        screen.Add(level, port);
        for (int first = port + 1; first < ports - 1 && !incumbent.IsOver; first += Screen.Block)
            screen.Scan(level + 1, first, incumbent.Bar, this);
    }

    // Whether the port in one place keeps its distance from those before it.
    private bool Fits(int place) => conflicts?.Allows(set[place], set.AsSpan(0, place)) ?? true;

    private bool Claim()
    {
        if (ticket < piece) ticket = incumbent.TakeTicket();
        return ticket == piece++;
    }

    private void Finish(int depth) => incumbent.Covered(PortSets.Count(ports - 1 - set[depth], chains - 1 - depth));
}
