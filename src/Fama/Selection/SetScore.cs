using System.Runtime.CompilerServices;
using Fama.Channels;
using Fama.Numerics;

namespace Fama.Selection;

/// <summary>
/// The objective of one whole set of ports, as an SINR: the mean of γ, or 2^rate − 1. Gram–Schmidt on the rows of
/// [G σI] never forms Φ, so this is the accurate judge of what the faster searches propose.
/// </summary>
internal sealed unsafe class SetScore
{
    private readonly AlignedBuffer<double> scratch = new(), sigmas = new();
    private DenseChannel channel = new();
    private bool rate;

    /// <summary>Orders scores, and makes those that agree to eleven digits a tie.</summary>
    public static long Rank(double score) => (BitConverter.DoubleToInt64Bits(score) + (1L << 13)) >> 14;

    /// <summary>Whether one ascending set beats another: by its score, or in a tie by its lower ports.</summary>
    public static bool Beats(double score, ReadOnlySpan<int> ports, double otherScore, ReadOnlySpan<int> otherPorts) =>
        Rank(score) != Rank(otherScore) ? score > otherScore : ports.SequenceCompareTo(otherPorts) < 0;

    /// <summary>ln(1 + x), without losing a small x.</summary>
    public static double Log1P(double x) => x < 1e-4 ? x * (1 - x * (0.5 - x / 3)) : Math.Log(1 + x);

    public void Start(DenseChannel probe, double noisePower, Objective objective)
    {
        (channel, rate) = (probe, objective == Objective.Rate && probe.Subcarriers > 1);
        Row<double> variances = scratch.Reserve(Simd.Pad(probe.Ports)), sigma = sigmas.Reserve(probe.Subcarriers);
        for (int f = 0; f < probe.Subcarriers; f++)
            sigma[f] = Math.Sqrt(SelectionNoise.PortVariances(probe.Interferers(f), probe.Ports, noisePower, variances));
    }

    public double Of(ReadOnlySpan<int> ports)
    {
        double sum = 0;
        for (int f = 0; f < channel.Subcarriers; f++)
        {
            double sinr = Sinr(f, ports);
            sum += rate ? Log1P(sinr) : sinr;
        }

        double mean = sum / channel.Subcarriers;
        return !rate ? mean : mean < 1e-4 ? mean * (1 + mean * (0.5 + mean / 6)) : Math.Exp(mean) - 1;
    }

    [MethodImpl(Simd.Hot)]
    private double Sinr(int subcarrier, ReadOnlySpan<int> ports)
    {
        // A row is (re, im) pairs: the reciprocal of its squared length, then h, then its part of [G σI].
        int users = channel.Users, width = 2 * (1 + users + ports.Length);
        double* rows = scratch.Reserve((long)width * ports.Length), links = channel.Wanted(subcarrier).Re;
        nint stride = channel.Interferers(subcarrier).Stride;
        double sinr = 0;
        for (int i = 0; i < ports.Length; i++)
        {
            double* row = rows + (long)i * width, gain = links + ports[i];
            int end = 2 * (2 + users + i), c = 2;
            for (; c < 2 + 2 * users; c++, gain += stride) row[c] = *gain;
            for (; c < end; c++) row[c] = 0;
            row[end - 2] = ((double*)sigmas.Row)[subcarrier];
            for (int j = 0; j < i; j++) TakeOut(rows + (long)j * width, row, 2 * (2 + users + j));
            double real = 0, imaginary = 0;
            for (c = 4; c < end; c += 2) (real, imaginary) = (real + row[c] * row[c], imaginary + row[c + 1] * row[c + 1]);
            row[0] = 1 / (real + imaginary);
            sinr += (row[2] * row[2] + row[3] * row[3]) * row[0];
        }

        return sinr;
    }

    [MethodImpl(Simd.Inline)]
    private static void TakeOut(double* earlier, double* row, nint end)
    {
        double re = 0, im = 0;
        for (nint c = 4; c < end; c += 2)
            (re, im) = (re + (row[c] * earlier[c] + row[c + 1] * earlier[c + 1]), im + (row[c + 1] * earlier[c] - row[c] * earlier[c + 1]));
        (re, im) = (re * earlier[0], im * earlier[0]);
        for (nint c = 2; c < end; c += 2)
            (row[c], row[c + 1]) = (row[c] - (re * earlier[c] - im * earlier[c + 1]), row[c + 1] - (re * earlier[c + 1] + im * earlier[c]));
    }
}
