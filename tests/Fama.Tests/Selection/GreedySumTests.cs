using System.Numerics;
using Fama.Tests.Reference;
using MathNet.Numerics.Statistics;

namespace Fama.Tests.Selection;

public class GreedySumTests
{
    private const double RoundingDb = 1e-5;

    private static readonly Noise At35Db = Noise.FromSnrDb(35);
    private static readonly FiniteScattering Compact6 = new(new FluidAntenna((150, 3), (3, 1.6)), 0, 50);
    private static readonly FiniteScattering Compact26 = new(new FluidAntenna((64, 13), (13, 7)), 7, 2);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_sums_fit_the_hardware_and_no_single_flip_improves_them(bool apart)
    {
        for (int seed = 0; seed < 150; seed++)
        {
            Problem problem = Problem.Random(seed, maxUsers: 12, maxSubcarriers: seed % 2 == 0 ? 1 : 10, maxChains: 5, maxSnrDb: 80);
            GreedySumSelector selector = SelectorFor(problem, seed, apart);
            var chains = selector.Select(problem.Channel, problem.Noise).Chains;
            Assert.Equal(problem.Chains, chains.Count);
            Assert.All(chains, chain => Assert.InRange(chain.Count, 1, selector.MaxPorts));
            int[] used = [.. chains.SelectMany(chain => chain)];
            Assert.True(!apart || used.Distinct().Count() == used.Length, $"Seed {seed}: a port feeds two chains.");

            double reached = PlainSums.ScoreDb(problem, chains);
            for (int c = 0; c < chains.Count; c++)
            {
                for (int port = 0; port < problem.Ports; port++)
                {
                    bool closed = chains[c].Contains(port);
                    if (!closed && (chains[c].Count == selector.MaxPorts || (apart && used.Contains(port)))) continue;
                    IEnumerable<int> flipped = closed ? chains[c].Except([port]) : chains[c].Append(port);
                    double then = PlainSums.ScoreDb(problem, chains.Select((chain, i) => i == c ? flipped : chain));
                    Assert.True(then <= reached + RoundingDb, $"Seed {seed}, {problem}: port {port} of chain {c} helps.");
                }
            }
        }
    }

    [Fact]
    public void It_is_never_below_ips_or_cuma()
    {
        for (int seed = 0; seed < 500; seed++)
        {
            Problem problem = Problem.Random(seed, maxPorts: 40, maxUsers: 20, maxSubcarriers: seed % 2 == 0 ? 1 : 4, maxSnrDb: 80);
            double ScoreDb(PortSelector selector) => PlainSums.ScoreDb(problem, selector.Select(problem.Channel, problem.Noise).Chains);
            GreedySumSelector selector = SelectorFor(problem, seed, apart: seed % 5 == 0);
            double rival = ScoreDb(new IncrementalSelector(problem.Chains) { Objective = problem.Objective });
            if (!selector.KeepChainsApart)
                rival = Math.Max(rival, ScoreDb(new CumaSelector(problem.Chains, maxPorts: selector.MaxPorts) { Seed = seed }));
            Assert.True(ScoreDb(selector) >= rival - RoundingDb, $"Seed {seed}, {problem}.");
        }
    }

    [Fact]
    public void Enough_effort_finds_the_optimum_of_a_small_antenna()
    {
        double[] shortfall = ShortfallsDb(grid: (4, 2), users: 10, draws: 20, efforts: [30])[0];
        Assert.All(shortfall, db => Assert.InRange(db, -RoundingDb, RoundingDb));
    }

    // The manual's figures. Each draw has 8.4 million pairs of sums.
    [Theory(Explicit = true)]
    [InlineData(4)]
    [InlineData(10)]
    public void More_effort_comes_nearer_the_optimum_of_a_dozen_ports(int users)
    {
        double[] efforts = [1, 10, 100];
        double[][] shortfalls = ShortfallsDb(grid: (4, 3), users, draws: 100, efforts);
        foreach (var (effort, shortfall) in efforts.Zip(shortfalls))
        {
            double error = shortfall.StandardDeviation() / Math.Sqrt(shortfall.Length);
            int found = shortfall.Count(db => db < RoundingDb);
            TestContext.Current.TestOutputHelper!.WriteLine($"Effort {effort}: {shortfall.Average():F2} ± {error:F2} dB, {found} optima.");
            Assert.True(shortfall.Min() > -RoundingDb);
        }

        Assert.Equal([2, 1, 0], Enumerable.Range(0, 3).OrderBy(i => shortfalls[i].Average()));
    }

    // The bars are the means of a plain search in NumPy, which took the best flip from CUMA's sums until none helped.
    [Theory]
    [InlineData(6, 10, 2, 17.6)]
    [InlineData(6, 20, 4, 7.5)]
    [InlineData(6, 75, 8, -3.5)]
    [InlineData(26, 80, 2, 8.6)]
    [InlineData(26, 200, 2, 0)]
    public void The_mean_sinr_is_above_that_of_flips_alone(int gigahertz, int users, int chains, double barDb)
    {
        var selector = new GreedySumSelector(chains);
        FiniteScattering model = gigahertz == 6 ? Compact6 : Compact26;
        double mean = Enumerable.Range(0, 20).Average(draw => selector.Select(model.Draw(users, seed: 1, draw), At35Db).SinrDb);
        Assert.True(mean > barDb, $"The mean is {mean} dB.");
    }

    // Without interferers and with equal gains, the SINR of a sum is the SNR times its ports.
    [Theory]
    [InlineData(1, 7, 7)]
    [InlineData(1, 80, 30)]
    [InlineData(3, 7, 21)]
    public void Equal_ports_are_all_summed_as_far_as_the_cap_allows(int chains, int maxPorts, int summed)
    {
        Channel flat = new Awgn(new FluidAntenna(30, 1)).Draw(1, seed: 1);
        Assert.Equal(summed, new GreedySumSelector(chains, maxPorts: maxPorts).Select(flat, Noise.FromSnrDb(0)).Sinr, 1e-9);
    }

    [Theory]
    [InlineData(-120)]
    [InlineData(120)]
    public void The_unit_of_the_gains_does_not_matter(int powerOfTwo)
    {
        Problem problem = Problem.From(Compact6.Draw(users: 12, seed: 1), snrDb: 35, chains: 2);
        double scale = Math.ScaleB(1, powerOfTwo);
        var scaled = new Complex[problem.Ports, problem.Users];
        for (int i = 0; i < scaled.Length; i++) scaled[i / 12, i % 12] = scale * problem.Gains[i / 12, i % 12, 0];
        var selector = new GreedySumSelector(2);
        PortChoice choice = selector.Select(Channel.FromArray(scaled), Noise.FromPower(scale * scale * problem.NoisePower));
        Assert.Equal(selector.Select(problem.Channel, problem.Noise).Chains, choice.Chains);
    }

    [Fact]
    public void A_silent_user_and_a_noiseless_receiver_still_get_their_chains()
    {
        var selector = new GreedySumSelector(3);
        foreach (double[] powers in (double[][])[[0, 1, 1], [0, 0, 0]])
        {
            PortChoice silent = selector.Select(Compact6.Draw(3, seed: 1, linkPowers: powers), At35Db);
            Assert.Equal((0, 3), (silent.Sinr, silent.Chains.Count(chain => chain.Count > 0)));
        }

        // Three chains null two interferers, which leaves the SNR and the gain of the sums.
        Assert.InRange(selector.Select(Compact6.Draw(3, seed: 1), Noise.FromSnrDb(250)).SinrDb, 260, 280);
    }

    [Fact]
    public void Bad_settings_are_refused_and_a_search_can_be_cancelled()
    {
        Assert.Contains("effort of greedy-sum", Assert.Throws<InputException>(() => new GreedySumSelector(2) { Effort = 0 }).Message);
        Assert.Contains("1 or more", Assert.Throws<InputException>(() => new GreedySumSelector(2, maxPorts: 0)).Message);
        Assert.Throws<OperationCanceledException>(
            () => new GreedySumSelector(2).Select(Compact6.Draw(10, seed: 1), At35Db, null, new CancellationToken(canceled: true)));
    }

    // For each effort and draw, how far two chains fall short of the best of all pairs of sums.
    private static double[][] ShortfallsDb((int, int) grid, int users, int draws, double[] efforts)
    {
        var model = new FiniteScattering(new FluidAntenna(grid, (3, 1.6)), 0, 50);
        Channel[] channels = [.. Enumerable.Range(0, draws).Select(draw => model.Draw(users, seed: 1, draw))];
        double[] optima = [.. channels.Select(channel => PlainSums.BestPairDb(Problem.From(channel, snrDb: 35, chains: 2)))];
        return
        [
            .. efforts.Select(effort => new GreedySumSelector(2) { Effort = effort })
                .Select(selector => channels.Zip(optima, (channel, best) => best - selector.Select(channel, At35Db).SinrDb).ToArray()),
        ];
    }

    // The least effort leaves the most to the safeguards.
    private static GreedySumSelector SelectorFor(Problem problem, int seed, bool apart) =>
        new(problem.Chains, maxPorts: seed % 7 < 4 ? 1 + seed % 7 : 80)
        {
            Objective = problem.Objective,
            Effort = seed % 3 == 0 ? 1 : 0.01,
            KeepChainsApart = apart,
            Seed = seed,
        };
}
