using System.Numerics;
using Fama.Selection;
using Fama.Tests.Reference;

namespace Fama.Tests.Selection;

public class GreedySelectorTests
{
    public static TheoryData<string> AllMethods => [.. Methods.All.Select(method => method.Name)];

    [Theory]
    [InlineData("ips", 1, 1500)]
    [InlineData("ips", 20, 150)]
    [InlineData("dps", 1, 1000)]
    [InlineData("dps", 20, 100)]
    [InlineData("ss", 1, 300)]
    [InlineData("ss", 20, 100)]
    public void Chooses_as_well_as_the_definition_from_minus_10_to_100_dB(string method, int subcarriers, int cases)
    {
        for (int seed = 0; seed < cases; seed++)
            AssertMatchesDefinition(method, Problem.Random(seed, maxSubcarriers: subcarriers, maxChains: 19));
    }

    [Theory]
    [InlineData("ips", 35)]
    [InlineData("ips", 100)]
    [InlineData("dps", 35)]
    [InlineData("dps", 100)]
    public void Chooses_as_well_as_the_definition_among_dense_ports(string method, double snrDb)
    {
        var model = new FiniteScattering(new FluidAntenna(37, 1.5), riceFactor: 0, paths: 50);
        foreach (int users in new[] { 2, 4, 7, 16 })
        {
            foreach (int chains in new[] { 1, 3, 8 })
                AssertMatchesDefinition(method, Problem.From(model.Draw(users, seed: chains), snrDb, chains));
        }
    }

    [Fact]
    public void GePort_drops_the_smallest_weight()
    {
        for (int seed = 0; seed < 200; seed++)
            AssertMatchesDefinition("geport", Problem.Random(seed, maxPorts: 13, maxSubcarriers: 3, maxSnrDb: 60));
    }

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void Identical_ports_and_identical_interferers_give_a_finite_SINR_up_to_300_dB(string method)
    {
        for (int seed = 0; seed < 150; seed++)
        {
            int snrDb = 300 - 50 * (seed % 7);
            Problem problem = Problem.Random(seed, maxPorts: 11, maxSubcarriers: 1 + seed % 2 * 11, minSnrDb: snrDb, maxSnrDb: snrDb);
            for (int f = 0; f < problem.Subcarriers; f++)
            {
                for (int port = 0; port < problem.Ports && problem.Users > 2; port++) problem.Gains[port, 2, f] = problem.Gains[port, 1, f];
                for (int user = 0; user < problem.Users; user++) problem.Gains[problem.Ports - 1, user, f] = problem.Gains[0, user, f];
            }

            PortChoice choice = Select(method, problem);
            Assert.True(double.IsFinite(choice.SinrDb), $"seed {seed}: {problem}");
            Assert.Equal(problem.Chains, choice.Chains.Count);
            Assert.All(choice.Weights(), weight => Assert.True(Complex.IsFinite(weight)));
        }
    }

    [Theory]
    [InlineData("ips")]
    [InlineData("dps")]
    public void Far_above_100_dB_the_choice_stays_close_to_the_definition(string method)
    {
        double lost = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            Problem problem = Problem.Random(seed, maxPorts: 14, minSnrDb: 140, maxSnrDb: 250);
            lost += Math.Abs(problem.ScoreDb(Definition(method, problem)) - Select(method, problem).SinrDb) / 200;
        }

        Assert.InRange(lost, 0, 0.02);
    }

    [Theory]
    [InlineData("ips", new[] { 0, 1, 2 })]
    [InlineData("ss", new[] { 0, 1, 2 })]
    [InlineData("dps", new[] { 8, 9, 10 })]
    [InlineData("geport", new[] { 8, 9, 10 })]
    public void In_a_tie_the_lower_port_is_the_one_added_or_dropped(string method, int[] ports)
    {
        foreach (int users in new[] { 1, 3, 20 })
        {
            Channel equalPorts = new Awgn(new FluidAntenna(11, 1)).Draw(users, seed: 1);
            Assert.Equal(ports, Select(method, Problem.From(equalPorts, snrDb: 10, chains: 3)).Ports);
        }
    }

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void A_worker_forgets_its_last_problem(string method)
    {
        PortSelector shared = Methods.Find(method)!.ForChains(2);
        for (int seed = 0; seed < 60; seed++)
        {
            Problem problem = Problem.Random(seed, maxPorts: 40, maxUsers: 20, maxSubcarriers: 10);
            problem = problem with { Chains = 2, Objective = Objective.Rate };
            if (problem.Ports < 2) continue;
            PortChoice reused = shared.Select(problem.Channel, problem.Noise), fresh = Select(method, problem);
            Assert.Equal(fresh.Ports, reused.Ports);
            Assert.Equal(fresh.Sinr, reused.Sinr);
        }
    }

    [Theory]
    [InlineData("ips")]
    [InlineData("dps")]
    [InlineData("ss")]
    public void A_covariance_serves_in_place_of_the_interferers(string method)
    {
        for (int seed = 0; seed < 100; seed++)
        {
            Problem problem = Problem.Random(seed, maxSnrDb: 70);
            int[] all = [.. Enumerable.Range(0, problem.Ports)];
            PortChoice choice = Methods.Find(method)!.ForChains(problem.Chains)
                .Select(PaperSinr.Wanted(problem, all).Column(0).ToArray(), PaperSinr.Covariance(problem, all).ToArray());
            Assert.Equal(problem.ScoreDb(Definition(method, problem)), choice.SinrDb, 1e-4);
        }
    }

    [Fact]
    public void Bad_arguments_are_refused_with_their_cause()
    {
        var selector = new IncrementalSelector(2);
        Channel onePort = new Awgn(new FluidAntenna(1, 0)).Draw(1, seed: 1);
        Assert.Contains("at most 1", Assert.Throws<InputException>(() => selector.Select(onePort, Noise.FromSnrDb(0))).Message);
        Assert.Contains("noise power", Assert.Throws<InputException>(() => new IncrementalSelector(1).Select(onePort, default)).Message);
        Assert.Contains("positive definite",
            Assert.Throws<InputException>(() => selector.Select([1, 1], new Complex[,] { { 1, 1 }, { 1, 1 } })).Message);
        Assert.Contains("Hermitian",
            Assert.Throws<InputException>(() => selector.Select([1, 1], new Complex[,] { { 2, 1 }, { 0, 2 } })).Message);
        Assert.Contains("NaN", Assert.Throws<InputException>(() => Channel.FromArray(new Complex[,] { { 1, double.NaN } })).Message);
        Assert.Contains("300", Assert.Throws<InputException>(() => Noise.FromSnrDb(301)).Message);
        Assert.Contains("16384", Assert.Throws<InputException>(() => new FluidAntenna((200, 200), (1, 1))).Message);
        Assert.Contains("must all differ", Assert.Throws<InputException>(() => onePort.Sinr([0, 0], Noise.FromSnrDb(0))).Message);
    }

    private static PortChoice Select(string method, Problem problem) =>
        Methods.Find(method)!.ForChains(problem.Chains, problem.ObjectiveOption).Select(problem.Channel, problem.Noise);

    private static int[] Definition(string method, Problem problem) => method switch
    {
        "ips" => PaperAlgorithms.Ips(problem),
        "dps" => PaperAlgorithms.Dps(problem),
        "ss" => PaperAlgorithms.Ss(problem),
        _ => PaperAlgorithms.GePort(problem),
    };

    private static void AssertMatchesDefinition(string method, Problem problem)
    {
        double expected = problem.ScoreDb(Definition(method, problem)), actual = problem.ScoreDb(Select(method, problem).Ports);
        Assert.True(Math.Abs(expected - actual) < 1e-4, $"{actual} dB instead of {expected} dB: {problem}");
    }
}
