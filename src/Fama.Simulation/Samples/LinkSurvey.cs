using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Channels;
using Fama.Numerics;

namespace Fama.Simulation.Samples;

/// <summary>A closer look at the usable samples: the power of each link, and how far neighbours depend on each other.</summary>
internal sealed class LinkSurvey(SampleSet samples)
{
    private readonly double[] linkSums = new double[samples.Shape.Users];
    private SampleDependence? dependence = new(samples.Shape.Samples);

    /// <summary>The power of the wanted link.</summary>
    public PowerSpread Wanted { get; } = new(samples.Subcarriers.Length, samples.Shape.Ports);

    /// <summary>The samples in which no port receives the wanted user.</summary>
    public List<long> Blocked { get; } = [];

    /// <inheritdoc cref="SampleDependence.SamplesAsOne"/>
    public double SamplesAsOne { get; private set; }

    /// <summary>A link's mean power over that of the wanted one, which is link 0.</summary>
    public double RelativePower(int link) => linkSums[link] / linkSums[0];

    /// <summary>Takes and empties what a thread has found, in the order of the samples.</summary>
    public void Take(Findings found)
    {
        foreach (var (sample, traits) in found.Samples)
        {
            Wanted.AddSample(sample, traits.Wanted);
            dependence!.Add(traits);
            if (traits.Wanted == 0)
                Blocked.Add(sample);
        }

        Wanted.AddSubcarriers(found.WantedOnSubcarriers);
        for (int link = 0; link < linkSums.Length; link++)
            linkSums[link] += found.LinkSums[link];
        found.Samples.Clear();
        Array.Clear(found.WantedOnSubcarriers);
        Array.Clear(found.LinkSums);
    }

    public void Finish() => (SamplesAsOne, dependence) = (dependence!.SamplesAsOne(), null);

    /// <summary>What one thread has found in a block.</summary>
    public sealed class Findings(SampleSet samples)
    {
        private readonly DenseChannel channel = new();
        private readonly double[] ones = [.. Enumerable.Repeat(1.0, samples.Shape.Users)];

        public List<(long Sample, SampleTraits Traits)> Samples { get; } = [];

        public double[] WantedOnSubcarriers { get; } = new double[samples.Subcarriers.Length];

        public double[] LinkSums { get; } = new double[samples.Shape.Users];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Look(SampleBlock block, long sample)
        {
            block.CopyTo(channel, sample, ones);
            double wanted = 0, first = 0, others = 0;
            for (int f = 0; f < channel.Subcarriers; f++)
            {
                for (int link = 0; link < channel.Users; link++)
                {
                    double power = Power(channel.Link(f, link));
                    LinkSums[link] += power;
                    if (link == 0)
                        (wanted, WantedOnSubcarriers[f]) = (wanted + power, WantedOnSubcarriers[f] + power);
                    else if (link == 1)
                        first += power;
                    else
                        others += power;
                }
            }

            int middle = channel.Subcarriers / 2;
            ComplexRow h = channel.Wanted(middle);
            double alignment = channel.Users > 1 ? Alignment(h, channel.Link(middle, 1)) : 0;
            Samples.Add((sample, new SampleTraits(wanted, first, first + others, alignment, h[0])));
        }

        private static double Power(ComplexRow link) => SampleBlock.SumOfSquares(link.Re.Span) + SampleBlock.SumOfSquares(link.Im.Span);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static double Alignment(ComplexRow h, ComplexRow g)
        {
            Complex product = 0;
            for (int port = 0; port < h.Length; port++)
                product += Complex.Conjugate(h[port]) * g[port];
            return product.Power() / Power(h) / Power(g);
        }
    }
}
