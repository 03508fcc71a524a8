using System.Numerics;
using Fama.Channels;
using Fama.Selection;
using Fama.Tests.Reference;
using MathNet.Numerics.LinearAlgebra;

namespace Fama.Tests.Selection;

/// <summary>The searches under a criterion that gives nothing but its definition.</summary>
public class CriterionTests
{
    [Theory]
    [InlineData("ips")]
    [InlineData("ss")]
    [InlineData("dps")]
    [InlineData("swap")]
    [InlineData("eps")]
    public void The_definition_of_the_SINR_chooses_as_well_as_its_updates(string method)
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var problem = Problem.Random(seed, maxPorts: 10, maxSubcarriers: 3, maxChains: 5, maxSnrDb: 50);
            int[] plain = Select(method, problem, new SinrCriterion(problem.Objective));
            int[] updated = Select(method, problem, new UpdatedSinrCriterion(problem.Objective));
            Assert.Equal(problem.ScoreDb(updated), problem.ScoreDb(plain), 1e-4);
        }
    }

    [Fact]
    public void Each_search_keeps_its_rule_under_another_criterion()
    {
        int unlikeSinr = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            var problem = Problem.Random(seed, maxPorts: 9, maxChains: 4, maxSnrDb: 40);
            var capacity = new Capacity();
            capacity.Start(problem.Channel.Dense, problem.NoisePower);
            double Score(IEnumerable<int> ports) => capacity.Of([.. ports]);
            double Chosen(string method) => Score(Select(method, problem, new Capacity()));

            int[] all = [.. Enumerable.Range(0, problem.Ports)];
            List<int> grown = [], shrunk = [.. all];
            while (grown.Count < problem.Chains) grown.Add(all.Except(grown).MaxBy(port => Score(grown.Append(port))));
            while (shrunk.Count > problem.Chains) shrunk.Remove(shrunk.MaxBy(port => Score(shrunk.Except([port]))));
            double best = Enumerable.Range(0, 1 << problem.Ports)
                .Where(bits => int.PopCount(bits) == problem.Chains)
                .Max(bits => Score(all.Where(port => (bits >> port & 1) == 1)));
            int[] peak = Select("swap", problem, new Capacity());
            var neighbours = from old in peak from fresh in all.Except(peak) select Score(peak.Except([old]).Append(fresh));

            Assert.Equal(Score(grown), Chosen("ips"), 1e-9);
            Assert.Equal(Score(shrunk), Chosen("dps"), 1e-9);
            Assert.Equal(best, Chosen("eps"), 1e-9);
            Assert.All(neighbours, score => Assert.True(score < Score(peak) + 1e-9));
            Assert.InRange(Chosen("multistart"), Score(peak) - 1e-9, best + 1e-9);
            unlikeSinr += best > Score(Select("eps", problem, new SinrCriterion(Objective.Rate))) + 1e-6 ? 1 : 0;
        }

        Assert.True(unlikeSinr > 10);
    }

    private static int[] Select(string method, Problem problem, Criterion criterion)
    {
        PortSelector selector = method switch
        {
            "ips" => new IncrementalSelector(problem.Chains) { Criterion = criterion },
            "ss" => new SinglePortSelector(problem.Chains) { Criterion = criterion },
            "dps" => new DecrementalSelector(problem.Chains) { Criterion = criterion },
            "swap" => new SwapSelector(problem.Chains) { Criterion = criterion },
            "multistart" => new MultistartSelector(problem.Chains) { Criterion = criterion },
            _ => new ExhaustiveSelector(problem.Chains) { Criterion = criterion },
        };
        return [.. selector.Select(problem.Channel, problem.Noise).Ports];
    }

    /// <summary>ln det(I + H†H/σ²), for which all users are wanted.</summary>
    private sealed class Capacity() : Criterion(Objective.Rate), ISetScore
    {
        private DenseChannel channel = new();
        private double noise;

        public override ISetScore CreateScore() => new Capacity();

        public void Start(DenseChannel channel, double noisePower) => (this.channel, noise) = (channel, noisePower);

        public double Of(ReadOnlySpan<int> ports)
        {
            int[] set = ports.ToArray();
            var gains = Matrix<Complex>.Build.Dense(set.Length, channel.Users, (row, user) => channel[set[row], user]);
            var gram = gains.ConjugateTransposeThisAndMultiply(gains) / noise + Matrix<Complex>.Build.DenseIdentity(channel.Users);
            return Math.Log(gram.Determinant().Real);
        }
    }
}
