namespace Fama.Simulation.Statistics;

/// <summary>
/// What is kept of rare-event sampling at one point, once its pilot has run. The levels are not: the pilot finds them again.
/// </summary>
/// <param name="pilotEvaluations">The channels that the pilot evaluated.</param>
/// <param name="cost">The most that a replicate evaluates.</param>
/// <param name="plainDraws">Those of them that are independent draws.</param>
/// <param name="rates">The number of error rates that each replicate estimates.</param>
internal sealed class RareTally(long pilotEvaluations, long cost, int plainDraws, int rates)
{
    private readonly ReplicateSums[] sums = new ReplicateSums[rates];
    private long replicateEvaluations;

    /// <summary>The places of the rates that lie below the last level. They have no estimate.</summary>
    public int[] OutOfReach { get; set; } = [];

    public long Replicates { get; private set; }

    /// <summary>Every channel that has been evaluated, the pilot's too.</summary>
    public long Evaluations => pilotEvaluations + replicateEvaluations;

    /// <summary>The replicates that fit into so many trials beside the pilot, and at least one.</summary>
    public long ReplicatesWithin(long trials) => Math.Max(1, (trials - pilotEvaluations) / cost);

    public long TrialsFor(long replicates) => pilotEvaluations + replicates * cost;

    public Estimate Estimate(int rate, double widening) =>
        OutOfReach.Contains(rate) ? ReplicateSums.NoValue : sums[rate].Estimate(Replicates, (double)Replicates * plainDraws, widening);

    public bool MetErrors(int rate) => sums[rate].MetErrors;

    public void Add(ReadOnlySpan<double> estimates, long evaluations)
    {
        (Replicates, replicateEvaluations) = (Replicates + 1, replicateEvaluations + evaluations);
        for (int rate = 0; rate < sums.Length; rate++)
            sums[rate].Add(estimates[rate]);
    }

    /// <summary>A new tally with these replicates and any of another shard, which has run the same pilot.</summary>
    public RareTally Plus(RareTally? other)
    {
        var both = new RareTally(pilotEvaluations, cost, plainDraws, sums.Length) { OutOfReach = OutOfReach };
        foreach (RareTally part in new[] { this, other }.OfType<RareTally>())
        {
            both.Replicates += part.Replicates;
            both.replicateEvaluations += part.replicateEvaluations;
            for (int rate = 0; rate < sums.Length; rate++)
                both.sums[rate].Merge(part.sums[rate]);
        }

        return both;
    }

    public void Write(BinaryWriter writer)
    {
        foreach (long field in (ReadOnlySpan<long>)[pilotEvaluations, cost, plainDraws, sums.Length, Replicates, replicateEvaluations])
            writer.Write7BitEncodedInt64(field);
        foreach (ReplicateSums rate in sums)
            rate.Write(writer);
    }

    public static RareTally Read(BinaryReader reader)
    {
        var tally = new RareTally(Next(), Next(), (int)Next(), (int)Next()) { Replicates = Next(), replicateEvaluations = Next() };
        foreach (ref ReplicateSums rate in tally.sums.AsSpan())
            rate = ReplicateSums.Read(reader);
        return tally;

        long Next() => reader.Read7BitEncodedInt64();
    }
}
