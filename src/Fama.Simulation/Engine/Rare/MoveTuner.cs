using Fama.Numerics;

namespace Fama.Simulation.Engine;

/// <summary>Finds, while the pilot walks, how large each move may be and how often it is worth making.</summary>
internal sealed class MoveTuner
{
    private const int MenuLength = 64;

    // Near these, the closed forms take the fewest evaluations for a given precision.
    private const double BestAcceptance = 0.35, ScalingShare = 2, WantedLinkWeight = 2;

    // The pilot may have met only one of several ways of failing. This share of the steps serves the others too.
    private const double GeneralShare = 0.25;

    private readonly List<Candidate> candidates = [new(new Move { TakesAll = true, Size = 0.5 })];
    private int turn;

    /// <summary>Begins a level, with a move for each role and kind that this draw's variates have.</summary>
    public void Begin(Variates variates)
    {
        foreach (Track track in variates.Tracks)
        {
            if (candidates.Exists(known => !known.Move.TakesAll && known.Move.Changes(track)))
                continue;
            var move = new Move(track.Role, track.Kind, Size: track.Kind == VariateKind.Bits ? 1 : 0.5);
            move = move with { Count = variates.Tracks.ToArray().Where(move.Changes).Sum(alike => alike.Count) };
            candidates.AddRange(Variants(move));
        }

        candidates.ForEach(candidate => candidate.Fade());
    }

    /// <summary>Takes one step with the next move in turn, and adjusts that move's size.</summary>
    public void Step(MarkovSampler sampler, MarkovChain chain, Level level)
    {
        Candidate candidate = candidates[turn++ % candidates.Count];
        for (int skipped = 1; skipped < candidates.Count && candidate.IsIdle; skipped++)
            candidate = candidates[turn++ % candidates.Count];

        double before = chain.Here.Outcome.SinrDb;
        bool taken = sampler.Step(chain, candidate.Move, level, sampler.Random.NextDouble());
        candidate.Note(taken, matters: !taken || chain.Here.Outcome.SinrDb != before);
    }

    /// <summary>The cycle of moves for this level. Variates get steps by how much the ceiling hems them in, evenly spaced.</summary>
    public Move[] Menu()
    {
        var useful = candidates.FindAll(candidate => !candidate.Move.TakesAll && !candidate.IsIdle);
        double total = useful.Sum(candidate => candidate.Need);
        double Share(Candidate candidate) =>
            candidate.Move.Scales ? ScalingShare * Math.Pow(candidate.Acceptance, 2) : candidate.Need / total;
        var counts = useful.ConvertAll(candidate => (candidate.Move, Count: (int)Math.Ceiling(MenuLength * Share(candidate))));
        int tuned = counts.Sum(entry => entry.Count);
        counts.Add((candidates[0].Move, 1 + (int)(tuned * GeneralShare / (1 - GeneralShare))));
        var turns =
            from entry in counts
            from turn in Enumerable.Range(0, entry.Count)
            orderby (turn + 0.5) / entry.Count
            select entry.Move;
        return [.. turns];
    }

    // The ways to move the variates of one role and kind.
    private static Candidate[] Variants(Move move)
    {
        if (move.Kind == VariateKind.Uniform)
        {
            // A few at a time mostly mix far sooner, but never move one that is pinned tightly. The move of them all backs that up.
            var few = new Candidate(move with { TakesFew = true });
            return [new(move, backs: few), few];
        }

        if (move.Kind != VariateKind.Gaussian)
            return [new(move)];
        Candidate free = new(move), held = new(move with { ForHeld = true });
        return move.Role == VariateRole.WantedLink ? [free, held, new(move with { Scales = true })] : [free, held];
    }

    /// <param name="start">The move, at the size that it is first tried with.</param>
    /// <param name="backs">A move that this one backs up, with half as many steps.</param>
    private sealed class Candidate(Move start, Candidate? backs = null)
    {
        private const int TriesToDismiss = 4;

        private double tries, taken;
        private int triesHere;
        private bool mattered;

        public Move Move { get; private set; } = start;

        /// <summary>Whether the SINR does not depend on its variates.</summary>
        public bool IsIdle => !mattered && Move.Size == 1 && triesHere >= TriesToDismiss;

        public double Acceptance => tries > 0 ? taken / tries : 1;

        /// <summary>Grows with the steps that its variates take to forget where they were.</summary>
        public double Need
        {
            get
            {
                if (Move.Scales)
                    return 0;
                if (backs is not null)
                    return backs.Need / 2;
                double weight = Move.Role == VariateRole.WantedLink ? WantedLinkWeight : 1;
                return weight / (Move.Size * Math.Sqrt(Math.Max(0.02, Acceptance)));
            }
        }

        // A level is much like the one above it, so what was learnt there still counts for something.
        public void Fade() => (tries, taken, triesHere, mattered) = (tries / 8, taken / 8, 0, false);

        public void Note(bool accepted, bool matters)
        {
            (tries, taken, triesHere) = (tries + 1, taken + (accepted ? 1 : 0), triesHere + 1);
            mattered |= matters;

            // Robbins and Monro's rule, on the logarithm of the size.
            double gain = 8 / (tries + 4);
            Move = Move with { Size = Math.Min(1, Move.Size * Math.Exp(gain * ((accepted ? 1 : 0) - BestAcceptance))) };
        }
    }
}
