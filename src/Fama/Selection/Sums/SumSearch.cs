using Fama.Combining;

namespace Fama.Selection;

/// <summary>The worker of <see cref="GreedySumSelector"/>. It climbs from several starts, and keeps the best sums.</summary>
internal sealed class SumSearch : PortSearch
{
    // Steps of the relaxation at effort 1.
    private const double Steps = 40;

    // With more users than this for each chain, a start from the full array's weights adds next to nothing.
    private const int FewUsers = 8;

    // Shakes times ports at effort 1. On a small antenna a climb is cheap and the relaxation is a poor guide; a large one gets no shakes.
    private const int ShakenPorts = 256;

    private readonly GreedySumSelector rule;
    private readonly int relaxations, steps;
    private readonly SumProblem draw;
    private readonly ChainSums sums;
    private readonly Relaxation relaxation;
    private readonly FullArrayWeights fullArray;
    private readonly Shake shake;
    private readonly Rounding rounding;
    private readonly SumClimb climb;
    private readonly PortSearch[] rivals;
    private readonly FrontEnd rivalSums = new();
    private double best;

    public SumSearch(GreedySumSelector rule, CumaSelector cuma)
    {
        // Fresh starts pay with few users and longer ones with many, so the effort is shared evenly between the two.
        (this.rule, relaxations) = (rule, Math.Max(1, (int)Math.Round(Math.Sqrt(rule.Effort))));
        double effort = rule.Effort / relaxations;
        steps = (int)Math.Ceiling(Steps * effort);
        draw = new SumProblem(rule.RfChains, rule.MaxPorts, rule.KeepChainsApart, rule.Objective);
        sums = new ChainSums(draw);
        (relaxation, fullArray, shake) = (new Relaxation(draw, sums), new FullArrayWeights(draw, sums), new Shake(draw, sums));
        (rounding, climb) = (new Rounding(draw, sums), new SumClimb(draw, sums, effort));
        PortSearch ips = new IncrementalSelector(rule.RfChains) { Criterion = rule.Criterion }.CreateSearch();
        rivals = rule.KeepChainsApart ? [ips] : [ips, cuma.CreateSearch()];
    }

    public override void Run(in SearchProblem problem, FrontEnd result)
    {
        draw.Start(problem.Channel.DenseFor(draw.Chains, rule.Objective), problem.NoisePower);
        best = -1;
        if (problem.Channel.Users <= FewUsers * draw.Chains)
        {
            fullArray.Run();
            rounding.Run();
            Climb(result, problem.Cancellation);
        }

        int starts = relaxations + (int)(rule.Effort * Math.Min(2 * draw.Ports, ShakenPorts / draw.Ports));
        var shaking = new RandomStream(problem.Key, 0, Purpose.SumShakes);
        for (int start = 0; start < starts; start++)
        {
            if (start < relaxations) relaxation.Run(problem, start, steps);
            else shake.Run(result, ref shaking);
            rounding.Run();
            Climb(result, problem.Cancellation);
            problem.Progress?.Report((start + 1.0) / starts);
        }

        // IPS and CUMA are poorer starts, so they are taken up only where they are already ahead.
        rivalSums.Reserve(draw.Chains * draw.MaxPorts);
        foreach (PortSearch rival in rivals)
        {
            rival.Run(problem with { Progress = null }, rivalSums);
            sums.Load(rivalSums);
            if (sums.Score() > best * SumClimb.Better) Climb(result, problem.Cancellation);
        }
    }

    private void Climb(FrontEnd result, CancellationToken cancellation)
    {
        double score = climb.Run(cancellation);
        if (best >= 0 && !(score > best * SumClimb.Better)) return;
        best = score;
        sums.Save(result);
    }
}
