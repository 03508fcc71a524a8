using System.Runtime.CompilerServices;
using Fama.Channels;

namespace Fama.Selection;

/// <summary>
/// The objective of one whole set of ports, as an SINR: the mean of γ, or 2^rate − 1. Gram–Schmidt on the rows of
/// [G σI] never forms Φ, so this is the accurate judge of what the faster searches propose.
/// </summary>
internal sealed class SetScore(Objective objective) : ISetScore
{
    private readonly AlignedBuffer<double> scratch = new(), sigmas = new();
    private DenseChannel channel = new();
    private bool rate;

    public void Start(DenseChannel dense, double noisePower)
    {
        (channel, rate) = (dense, objective == Objective.Rate && dense.Subcarriers > 1);
        Row<double> variances = scratch.Reserve(Simd.Pad(dense.Ports)), sigma = sigmas.Reserve(dense.Subcarriers);
        for (int f = 0; f < dense.Subcarriers; f++)
            sigma[f] = Math.Sqrt(SelectionNoise.PortVariances(dense.Interferers(f), dense.Ports, noisePower, variances));
    }

    public double Of(ReadOnlySpan<int> ports)
    {
        double sum = 0;
        for (int f = 0; f < channel.Subcarriers; f++)
        {
            double sinr = Sinr(f, ports);
            sum += rate ? ScalarMath.Log1P(sinr) : sinr;
        }

        double mean = sum / channel.Subcarriers;
        return rate ? ScalarMath.ExpM1(mean) : mean;
    }

    // γ = h†Φ⁻¹h, the paper's equation (15).
    [MethodImpl(Simd.Hot)]
    private double Sinr(int subcarrier, ReadOnlySpan<int> ports)
    {
        ComplexRows interferers = channel.Interferers(subcarrier);
        var factor = new GramSchmidt<Scalar<double>>(scratch, ports.Length, interferers.Count);
        Scalar<double> sinr = default;
        for (int i = 0; i < ports.Length; i++)
        {
            Span<ComplexVec<Scalar<double>>> row = factor.Row(i);
            interferers.LoadColumn(ports[i], row);
            for (int j = interferers.Count; j < row.Length; j++) row[j] = default;
            row[^1] = ComplexVec.All<Scalar<double>>(sigmas.Row[subcarrier]);
            sinr += factor.Add(i, channel.Wanted(subcarrier).Load<Scalar<double>>(ports[i]));
        }

        return Scalar<double>.Sum(sinr);
    }
}
