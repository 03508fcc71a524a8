using System.Numerics;
using Fama.Selection;
using Fama.Tests.Reference;

namespace Fama.Tests.Selection;

public class LocalSearchTests
{
    private static readonly FiniteScattering Compact = new(new FluidAntenna((150, 3), (3.0, 1.6)), 0, 50);
    private static readonly string[] WorstToBest = ["ips", "swap", "multistart", "eps"];

    [Theory]
    [InlineData(400, 14, 14, 1)]
    [InlineData(100, 70, 4, 1)]
    [InlineData(100, 25, 5, 12)]
    public void Eps_multistart_swap_and_ips_are_always_in_that_order(int problems, int maxPorts, int maxChains, int maxSubcarriers)
    {
        for (int seed = 0; seed < problems; seed++)
        {
            var problem = Problem.Random(seed, maxPorts, maxUsers: 9, maxSubcarriers, maxChains);
            double[] scores = [.. WorstToBest.Select(method => problem.ScoreDb(Select(method, problem, effort: seed % 2 == 0 ? 0.01 : 1)))];
            Assert.True(scores.Zip(scores[1..]).All(pair => pair.First < pair.Second + 1e-8), $"Seed {seed}, {problem}: {string.Join(' ', scores)}");
        }
    }

    [Theory]
    [InlineData("swap", 300, 1)]
    [InlineData("swap", 60, 12)]
    [InlineData("multistart", 100, 1)]
    [InlineData("multistart", 30, 12)]
    public void No_single_exchange_is_a_gain(string method, int problems, int maxSubcarriers)
    {
        for (int seed = 0; seed < problems; seed++)
        {
            var problem = Problem.Random(seed, maxPorts: 30, maxSubcarriers: maxSubcarriers);
            int[] chosen = Select(method, problem, effort: 0.02);
            double score = problem.ScoreDb(chosen);
            Assert.Equal(problem.Chains, chosen.Distinct().Count());
            Assert.All(Exchanged(chosen, problem.Ports), set => Assert.True(problem.ScoreDb(set) < score + 1e-4, $"Seed {seed}, {problem}"));
        }
    }

    [Fact]
    public void Swap_makes_the_best_exchange_each_time()
    {
        int moved = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var problem = Problem.Random(seed, maxPorts: 25, maxSubcarriers: 1 + seed % 3, maxChains: 5, maxSnrDb: 60);
            int[] set = PaperAlgorithms.Ips(problem);
            for (; Exchanged(set, problem.Ports).MaxBy(problem.ScoreDb) is { } next && problem.ScoreDb(next) > problem.ScoreDb(set); moved++) set = next;
            Assert.Equal(set.Order(), Select("swap", problem));
        }

        Assert.InRange(moved, 50, int.MaxValue);
    }

    [Fact]
    public void Multistart_is_close_to_the_optimum_on_dense_ports()
    {
        double[] means = MeanSinrDb(chains: 3, trials: 30, "swap", "multistart", "eps");
        Assert.InRange(means[2] - means[1], 0, 0.05);
        Assert.InRange(means[2] - means[0], 0.3, 3);
    }

    [Fact]
    public void Multistart_is_far_above_ips_with_eight_chains()
    {
        // The gain is about 13 dB, and its standard error over 20 draws is 1 dB.
        double[] means = MeanSinrDb(chains: 8, trials: 20, "ips", "multistart");
        Assert.InRange(means[1] - means[0], 10, 17);
    }

    [Fact]
    public void Multistart_depends_on_its_seed_and_not_on_earlier_searches()
    {
        (Channel channel, Noise noise) = (Compact.Draw(10, seed: 5), Noise.FromSnrDb(35));
        var used = new MultistartSelector(8) { Effort = 0.1 };
        used.Select(new RichScattering(new FluidAntenna(700, 9.0)).Draw(4, seed: 1), noise);
        string PortsOf(int seed) => string.Join(' ', new MultistartSelector(8) { Effort = 0.1, Seed = seed }.Select(channel, noise).Ports);
        string[] bySeed = [.. Enumerable.Range(1, 6).Select(PortsOf)];
        Assert.Equal(bySeed[0], string.Join(' ', used.Select(channel, noise).Ports));
        Assert.InRange(bySeed.Distinct().Count(), 2, 6);
    }

    [Fact]
    public void Much_effort_runs_in_rounds_and_finds_the_optimum()
    {
        var problem = Problem.From(new IndependentFading(new FluidAntenna(40, 5.0)).Draw(10, seed: 2), 35, chains: 5);
        Assert.Equal(Select("eps", problem), Select("multistart", problem, effort: 40));
    }

    [Theory]
    [InlineData("swap")]
    [InlineData("multistart")]
    public void Stays_finite_up_to_300_dB_and_with_many_chains(string method)
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var problem = Problem.Random(seed, maxPorts: 60, maxSubcarriers: 1 + seed % 3, maxChains: seed % 10 == 0 ? 60 : 8, minSnrDb: 100, maxSnrDb: 300);
            Assert.True(double.IsFinite(problem.ScoreDb(Select(method, problem, effort: 0.1))), $"Seed {seed}, {problem}");
        }
    }

    [Theory]
    [InlineData("swap", 0)]
    [InlineData("swap", 1)]
    [InlineData("multistart", 0)]
    [InlineData("multistart", 1)]
    public void Ports_that_are_all_alike_give_the_lowest(string method, double wanted)
    {
        var gains = new Complex[50, 3, 1];
        for (int port = 0; port < 50; port++) (gains[port, 0, 0], gains[port, 1, 0]) = (wanted, 1);
        Assert.Equal([0, 1, 2], Select(method, new Problem(gains, 0.1, 3)));
    }

    [Fact]
    public void A_bad_effort_is_refused_and_a_long_search_can_be_cancelled()
    {
        Assert.All([0, -1, double.NaN, 1e5], effort => Assert.Throws<InputException>(() => new MultistartSelector(2) { Effort = effort }));
        using var source = new CancellationTokenSource(50);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new MultistartSelector(8) { Effort = 10_000 }.Select(Compact.Draw(10, seed: 1), Noise.FromSnrDb(35), null, source.Token));
    }

    private static int[] Select(string method, Problem problem, double effort = 1)
    {
        var selector = Methods.Find(method)!.ForChains(problem.Chains, problem.ObjectiveOption, (MethodParameters.Effort, effort));
        return [.. selector.Select(problem.Channel, problem.Noise).Ports];
    }

    private static IEnumerable<int[]> Exchanged(int[] set, int ports) =>
        set.SelectMany(dropped => Enumerable.Range(0, ports).Except(set).Select(added => set.Select(port => port == dropped ? added : port).ToArray()));

    private static double[] MeanSinrDb(int chains, int trials, params string[] methods) =>
        [.. methods.Select(method => Methods.Find(method)!.ForChains(chains))
            .Select(selector => Enumerable.Range(0, trials).Average(trial => selector.Select(Compact.Draw(10, seed: 11, trial), Noise.FromSnrDb(35)).SinrDb))];
}
