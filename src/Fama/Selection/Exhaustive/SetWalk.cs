using Fama.Channels;

namespace Fama.Selection;

/// <summary>One thread's walk through the sets in ascending order. Every thread walks the first few ports, and takes what lies below them by ticket.</summary>
internal sealed class SetWalk(int chains, Objective objective, Tournament tournament) : ISuspects
{
    private readonly Screen single = Screen.Create<float>(), precise = Screen.Create<double>();
    private readonly SetScore score = new();
    private readonly int[] set = new int[chains];
    private Screen screen = null!;
    private int ports;
    private bool narrowband;
    private long piece, ticket;
    private double foldedBar;

    // How many ports a ticket fixes.
    private int TicketDepth => Math.Clamp(chains - 3, 1, 3);

    public void Start(DenseChannel probe, double noisePower, ScaledChannel scaled, bool singlePrecision)
    {
        (ports, narrowband, screen) = (probe.Ports, probe.Subcarriers == 1, singlePrecision ? single : precise);
        score.Start(probe, noisePower, objective);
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
        if (tournament.IsOver) return;
        (set[^2], set[^1]) = (second, last);
        tournament.Offer(set, score.Of(set));
    }

    private void Pairs()
    {
        for (int first = 0; first < ports - 1 && !tournament.IsOver; first += Screen.Block)
        {
            if (!Claim()) continue;
            if (narrowband) screen.Fold(0, first, tournament.Bar);
            screen.Scan(narrowband ? 1 : 0, first, tournament.Bar, this);
            tournament.Covered(ExhaustiveSelector.Sets(ports - first, 2) - ExhaustiveSelector.Sets(ports - first - Screen.Block, 2));
        }
    }

    // All but the last two ports, as an odometer: there may be too many chains to recurse.
    private void Descend()
    {
        set[0] = -1;
        for (int depth = 0; depth >= 0 && !tournament.IsOver;)
        {
            int port = ++set[depth];
            if (port > ports - chains + depth)
            {
                if (depth-- == TicketDepth) Finish(depth);
                continue;
            }

            if (depth + 1 == TicketDepth && !Claim()) continue;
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
        double bar = tournament.Bar;
        if (foldedBar < 0 || (narrowband && bar > foldedBar))
        {
            if (narrowband) screen.Fold(depth, port, bar);
            screen.Keep(level, port);
            foldedBar = bar;
        }

        screen.Add(level, port);
        for (int first = port + 1; first < ports - 1 && !tournament.IsOver; first += Screen.Block) screen.Scan(level + 1, first, tournament.Bar, this);
    }

    private bool Claim()
    {
        if (ticket < piece) ticket = tournament.TakeTicket();
        return ticket == piece++;
    }

    private void Finish(int depth) => tournament.Covered(ExhaustiveSelector.Sets(ports - 1 - set[depth], chains - 1 - depth));
}
