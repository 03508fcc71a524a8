namespace Fama.Simulation.Statistics;

/// <summary>
/// What is kept of rare-event sampling at one point. Its pilot counts as the first trial, and each replicate as a further one.
/// The levels are not kept: the pilot finds them again.
/// </summary>
internal sealed class RareTally : Tally
{
    private ReplicateSums[] sums = [];
    private long pilotEvaluations, replicateEvaluations, cost, plainDraws;

    /// <summary>The places of the rates that lie below the last level. They have no estimate.</summary>
    public int[] OutOfReach { get; private set; } = [];

    public long Replicates { get; private set; }

    public override long Done => sums.Length == 0 ? 0 : 1 + Replicates;

    /// <summary>Every channel that has been evaluated, the pilot's too.</summary>
    public long Evaluations => pilotEvaluations + replicateEvaluations;

    /// <summary>The replicates that fit into so many trials beside the pilot, and at least one.</summary>
    public long ReplicatesWithin(long trials) => Math.Max(1, (trials - pilotEvaluations) / cost);

    public long TrialsFor(long replicates) => pilotEvaluations + replicates * cost;

    public Estimate Estimate(int rate, double widening) =>
        OutOfReach.Contains(rate) ? ReplicateSums.NoValue : sums[rate].Estimate(Replicates, (double)Replicates * plainDraws, widening);

    public bool MetErrors(int rate) => sums[rate].MetErrors;

    /// <summary>Notes the pilot, unless that has been done. A replicate evaluates at most so many channels, some as plain draws.</summary>
    public void AddPilot(long evaluations, long most, long plain, int rates, int[] outOfReach)
    {
        if (Done == 0)
            (pilotEvaluations, cost, plainDraws, sums, OutOfReach) = (evaluations, most, plain, new ReplicateSums[rates], outOfReach);
    }

    public void AddReplicate(ReadOnlySpan<double> estimates, long evaluations)
    {
        (Replicates, replicateEvaluations) = (Replicates + 1, replicateEvaluations + evaluations);
        for (int rate = 0; rate < sums.Length; rate++)
            sums[rate].Add(estimates[rate]);
    }

    // Every shard has run the same pilot.
    public override void Merge(Tally other)
    {
        var more = (RareTally)other;
        AddPilot(more.pilotEvaluations, more.cost, more.plainDraws, more.sums.Length, more.OutOfReach);
        (Replicates, replicateEvaluations) = (Replicates + more.Replicates, replicateEvaluations + more.replicateEvaluations);
        for (int rate = 0; rate < more.sums.Length; rate++)
            sums[rate].Merge(more.sums[rate]);
    }

    public override void Write(BinaryWriter writer)
    {
        writer.Write("rare");
        foreach (long field in (ReadOnlySpan<long>)[pilotEvaluations, cost, plainDraws, sums.Length, Replicates, replicateEvaluations])
            writer.Write7BitEncodedInt64(field);
        foreach (ReplicateSums rate in sums)
            rate.Write(writer);
        foreach (int rate in OutOfReach)
        {
            writer.Write("out of reach");
            writer.Write7BitEncodedInt(rate);
        }

        writer.Write("");
    }

    protected override bool TryRead(string part, BinaryReader reader)
    {
        long Next() => reader.Read7BitEncodedInt64();
        if (part == "out of reach")
            OutOfReach = [.. OutOfReach, (int)Next()];
        if (part != "rare")
            return part == "out of reach";

        AddPilot(Next(), Next(), Next(), (int)Next(), outOfReach: []);
        (Replicates, replicateEvaluations) = (Next(), Next());
        foreach (ref ReplicateSums rate in sums.AsSpan())
            rate = ReplicateSums.Read(reader);
        return true;
    }
}
