using System.Numerics;
using Fama.Combining;
using Fama.Selection;
using Fama.Tests.Reference;

namespace Fama.Tests.Selection;

public class ExhaustiveSelectorTests
{
    private static readonly FiniteScattering Compact = new(new FluidAntenna((150, 3), (3.0, 1.6)), 0, 50);

    [Theory]
    [InlineData(500, 11, 11, 1, -10, 100)]
    [InlineData(100, 75, 2, 1, -10, 100)]
    [InlineData(30, 38, 3, 1, -10, 100)]
    [InlineData(20, 21, 5, 1, -10, 100)]
    [InlineData(100, 11, 5, 1, 90, 100)]
    [InlineData(200, 9, 9, 12, -10, 100)]
    [InlineData(30, 70, 2, 4, -10, 100)]
    [InlineData(20, 21, 4, 3, -10, 100)]
    [InlineData(50, 9, 4, 12, -70, -20)]
    public void Finds_the_best_of_all_sets(int problems, int maxPorts, int maxChains, int maxSubcarriers, double minSnrDb, double maxSnrDb)
    {
        for (int seed = 0; seed < problems; seed++)
        {
            var problem = Problem.Random(seed + 1000 * maxPorts, maxPorts, maxUsers: 7, maxSubcarriers, maxChains, minSnrDb, maxSnrDb);
            double shortfall = problem.ScoreDb(PaperAlgorithms.Eps(problem)) - problem.ScoreDb(Select(problem).Ports);
            Assert.True(shortfall < 1e-7, $"Seed {seed}, {problem}: {shortfall} dB short");
        }
    }

    [Fact]
    public void Finds_the_best_set_when_nearly_every_port_is_kept()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var problem = Problem.Random(seed, maxPorts: 20, maxUsers: 14, maxSubcarriers: 1 + seed % 3, minSnrDb: seed % 2 == 0 ? -10 : 90);
            problem = problem with { Chains = Math.Max(problem.Ports - 1 - seed % 5 % 3, 1) };
            double shortfall = problem.ScoreDb(PaperAlgorithms.Eps(problem)) - problem.ScoreDb(Select(problem).Ports);
            Assert.True(shortfall < 1e-7, $"Seed {seed}, {problem}: {shortfall} dB short");
        }

        (Channel channel, Noise noise) = (Compact.Draw(10, seed: 1), Noise.FromSnrDb(35));
        Assert.InRange(new ExhaustiveSelector(446).Select(channel, noise).SinrDb - new DecrementalSelector(446).Select(channel, noise).SinrDb, 0, 0.01);
    }

    // The bar is just under the set's own score, where rounding would lose it if the margin were too small.
    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    public void No_screen_rules_out_a_set_that_reaches_the_bar(int maxSubcarriers)
    {
        var random = new Random(1);
        var (scaled, candidates) = (new ScaledChannel(), new Candidates());
        Screen single = Screen.Create<float>(), precise = Screen.Create<double>();
        int tried = 0, ruledOut = 0;
        for (int seed = 0; seed < 1500; seed++)
        {
            var problem = Problem.Random(seed, maxPorts: 24, maxUsers: 30, maxSubcarriers, maxChains: 6, minSnrDb: -60, maxSnrDb: 200);
            if (problem.Chains < 2) continue;
            Channel channel = problem.Channel;
            int[] set = [.. Enumerable.Range(0, problem.Ports).OrderBy(_ => random.Next()).Take(problem.Chains).Order()];
            var score = new SetScore(problem.Objective);
            score.Start(channel.Dense, problem.NoisePower);
            scaled.Load<double>(channel.Dense, problem.NoisePower);
            Assert.True(IsCandidate(precise, 1 - 1e-11), $"Seed {seed}, {problem}");
            scaled.Load<float>(channel.Dense, problem.NoisePower);
            Assert.True(IsCandidate(single, 1 - 1e-11), $"Seed {seed}, {problem}");
            (tried, ruledOut) = (tried + 1, ruledOut + (IsCandidate(single, 1.5) ? 0 : 1));

            bool IsCandidate(Screen screen, double share)
            {
                double bar = score.Of(set) * share;
                int level = 0;
                screen.Start(scaled, set.Length, problem.Objective);
                for (; level < set.Length - 2; level++) screen.Add(level, set[level]);
                if (problem.Subcarriers == 1) screen.Fold(level++, set[^2], bar);
                candidates.Clear();
                screen.Scan(level, set[^2], bar, candidates);
                return candidates.Contains((set[^2], set[^1]));
            }
        }

        Assert.InRange(ruledOut, tried / 2, tried);
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 1)]
    [InlineData(4, 3)]
    public void A_tie_goes_to_the_lower_ports(int chains, int subcarriers)
    {
        // Ports 40 to 79 repeat ports 0 to 39, and the interferers outnumber the chains, so no set wants a port twice.
        var random = new Random(chains);
        var gains = new Complex[80, 8, subcarriers];
        for (int i = 0; i < 40 * 8 * subcarriers; i++) gains[i % 40, i / 40 % 8, i / 320] = gains[40 + i % 40, i / 40 % 8, i / 320] = Problem.Gaussian(random);
        Assert.All(Select(new Problem(gains, 1e-3, chains)).Ports, port => Assert.InRange(port, 0, 39));

        foreach (double wanted in new[] { 0, 1.0 })
        {
            var same = new Complex[12, 3, subcarriers];
            for (int i = 0; i < same.Length; i++) same[i % 12, i / 12 % 3, i / 36] = i / 12 % 3 == 0 ? wanted : 1;
            Assert.Equal(Enumerable.Range(0, chains), Select(new Problem(same, 0.1, chains)).Ports);
            Assert.Equal(Enumerable.Range(0, 13 - chains), Select(new Problem(same, 0.1, 13 - chains)).Ports);
        }
    }

    [Fact]
    public void Stays_finite_and_ahead_of_ips_up_to_300_dB()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var problem = Problem.Random(seed, maxPorts: 14, maxSubcarriers: 1 + seed % 3, minSnrDb: 100, maxSnrDb: 300);
            PortChoice choice = Select(problem);
            var ips = new IncrementalSelector(problem.Chains) { Objective = problem.Objective };
            PortChoice greedy = ips.Select(problem.Channel, problem.Noise);

            // Above 125 dB each subcarrier has a noise floor of its own, which weighs the band a little differently.
            double leastDb = problem.ScoreDb(greedy.Ports) - (problem.Subcarriers == 1 ? 1e-3 : 1);
            Assert.True(double.IsFinite(choice.SinrDb) && problem.ScoreDb(choice.Ports) > leastDb, $"Seed {seed}, {problem}");
        }
    }

    [Theory]
    [InlineData(900, 2, 10, 35)]
    [InlineData(200, 3, 10, 35)]
    [InlineData(90, 4, 3, 100)]
    [InlineData(28, 7, 10, 35)]
    public void Threads_change_nothing_and_progress_rises_to_one(int ports, int chains, int users, double snrDb)
    {
        Channel channel = new RichScattering(new FluidAntenna(ports, 5.0)).Draw(chains == 2 ? 60 : users, seed: 3);
        var (alone, together, reports) = (new FrontEnd(), new FrontEnd(), new Reports());
        var problem = new SearchProblem(channel, Noise.FromSnrDb(snrDb).Power, 1, 0);
        new ExhaustiveSelector(chains).CreateSearch().Run(problem, alone);
        new ExhaustiveSelector(chains).CreateSearch().Run(problem with { Threads = 5, Progress = reports }, together);
        Assert.Equal(alone.AllPorts, together.AllPorts);
        Assert.Equal(reports.Order(), reports);
        Assert.InRange(reports[^2], 0.999, 1);
        Assert.Equal(1, reports[^1]);
    }

    [Fact]
    public void Cancellation_ends_a_long_search_and_the_selector_works_afterwards()
    {
        using var source = new CancellationTokenSource();
        var reports = new Reports(source.Cancel);
        var selector = new ExhaustiveSelector(4);
        Assert.ThrowsAny<OperationCanceledException>(() => selector.Select(Compact.Draw(10, seed: 1), Noise.FromSnrDb(35), reports, source.Token));
        Assert.InRange(reports.Max(), 0, 0.1);
        Problem problem = Problem.Random(3, maxPorts: 12) with { Chains = 4, Objective = Objective.Rate };
        Assert.Equal(PaperAlgorithms.Eps(problem), selector.Select(problem.Channel, problem.Noise).Ports);
    }

    [Fact]
    public void Refuses_too_many_sets_before_any_work()
    {
        Channel channel = Compact.Draw(10, seed: 1);
        string message = Assert.Throws<InputException>(() => new ExhaustiveSelector(5).Select(channel, Noise.FromSnrDb(35))).Message;
        Assert.Contains("1.5e11 sets", message);
        Assert.Contains("multistart", message);
        Assert.Throws<InputException>(() => new ExhaustiveSelector(2) { MaxSets = 101_024 }.CheckPorts(450));
        new ExhaustiveSelector(2) { MaxSets = 101_025 }.CheckPorts(450);
        Assert.Contains("over 1e300", Assert.Throws<InputException>(() => new ExhaustiveSelector(8000).CheckPorts(16_384)).Message);
        Assert.Throws<InputException>(() => new ExhaustiveSelector(2) { MaxSets = double.NaN });
    }

    [Fact]
    public void Two_chains_need_no_port_by_port_matrix()
    {
        Channel channel = new IndependentFading(new FluidAntenna(16_384, 100.0)).Draw(3, seed: 1);
        long before = GC.GetAllocatedBytesForCurrentThread();
        new ExhaustiveSelector(2).CreateSearch().Run(new SearchProblem(channel, 1e-2, 1, 0), new FrontEnd());
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 << 20);
    }

    private static PortChoice Select(Problem problem) =>
        new ExhaustiveSelector(problem.Chains) { Objective = problem.Objective }.Select(problem.Channel, problem.Noise);

    private sealed class Candidates : List<(int, int)>, ICandidates
    {
        public void Confirm(int second, int last) => Add((second, last));
    }

    private sealed class Reports(Action? then = null) : List<double>, IProgress<double>
    {
        public void Report(double value)
        {
            Add(value);
            then?.Invoke();
        }
    }
}
