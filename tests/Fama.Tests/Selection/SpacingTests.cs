using Fama.Combining;
using Fama.Components;
using Fama.Selection;
using Fama.Tests.Reference;

namespace Fama.Tests.Selection;

/// <summary>The methods under a least spacing, against their plain definitions.</summary>
public class SpacingTests
{
    public static TheoryData<string> Obeying =>
        [.. Methods.All.Where(method => method.Has(Feature.KeptSpacing)).Select(method => method.Name)];

    [Theory]
    [MemberData(nameof(Obeying))]
    public void The_ports_keep_their_distance_and_follow_the_rule(string method)
    {
        int constrained = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            if (Spaced(seed) is not var (problem, conflicts)) continue;
            int[] ports = Select(method, problem, conflicts, seed);
            Assert.True(ports.Distinct().Count() == problem.Chains && problem.Allows(ports), $"Seed {seed}: {string.Join(' ', ports)}.");
            constrained += problem.Allows(Select(method, problem, null, seed)) ? 0 : 1;

            double score = problem.ScoreDb(ports);
            Func<Problem, int[]>? plain = method switch
            {
                "eps" => PaperAlgorithms.Eps,
                "ips" => PaperAlgorithms.Ips,
                "ss" => PaperAlgorithms.Ss,
                _ => null,
            };
            if (plain is not null) Assert.Equal(problem.ScoreDb(plain(problem)), score, 1e-6);
            if (method is "swap" or "multistart")
                Assert.All(Exchanges(problem, ports), other => Assert.True(problem.ScoreDb(other) <= score + 1e-6, $"Seed {seed}"));
        }

        Assert.InRange(constrained, 15, 150);
    }

    [Fact]
    public void Ports_that_are_exactly_the_spacing_apart_may_both_be_chosen()
    {
        var line = new FluidAntenna(31, 3);
        Assert.Null(new PortSpacing(line, 0.1, chains: 31).Among(null));
        PortConflicts conflicts = new PortSpacing(line, 0.3, chains: 2).Among(null)!;
        for (int port = 0; port < 28; port++) Assert.True(conflicts.Allows(port, [port + 3]) && !conflicts.Allows(port, [port + 2]));
    }

    // Ports 2 and 7 of ten rule out all the rest.
    [Fact]
    public void Chains_that_may_not_fit_are_refused()
    {
        var line = new FluidAntenna(10, 0.9);
        Assert.NotNull(new PortSpacing(line, 0.3, chains: 2).Among(null));
        Assert.Contains("room for only 2", Assert.Throws<InputException>(() => new PortSpacing(line, 0.3, chains: 3).Among(null)).Message);
    }

    private static (Problem, PortConflicts?)? Spaced(int seed)
    {
        Problem problem = Problem.Random(seed, maxPorts: 22, maxUsers: 5, maxSubcarriers: 1 + seed % 3, maxChains: 4, maxSnrDb: 40);
        int across = problem.Ports % 2 == 0 ? 2 : 1;
        var antenna = new FluidAntenna((problem.Ports / across, across), (0.1 * (problem.Ports / across - 1), 0.2));
        double spacing = seed % 2 == 0 ? 0.15 : 0.21;
        double Distance(int a, int b) =>
            double.Hypot(antenna.Position(a).X - antenna.Position(b).X, antenna.Position(a).Y - antenna.Position(b).Y);

        problem = problem with { Allows = set => set.All(a => set.All(b => a == b || Distance(a, b) >= spacing)) };
        return 6 * (problem.Chains - 1) >= problem.Ports ? null : (problem, new PortSpacing(antenna, spacing, problem.Chains).Among(null));
    }

    private static int[] Select(string method, Problem problem, PortConflicts? conflicts, int trial)
    {
        var result = new FrontEnd();
        Methods.Find(method)!.ForChains(problem.Chains, problem.ObjectiveOption).CreateSearch()
            .Run(new SearchProblem(problem.Channel, problem.NoisePower, Seed: 1, trial) { Conflicts = conflicts }, result);
        return result.AllPorts.ToArray();
    }

    private static IEnumerable<int[]> Exchanges(Problem problem, int[] ports) =>
        from left in ports
        let kept = ports.Except([left]).ToArray()
        from port in PaperAlgorithms.Free(problem, kept)
        select (int[])[.. kept, port];
}
