using System.Numerics;

namespace Fama.Selection;

/// <summary>
/// Sets the switches from Φ⁻¹h, the weights of a receiver with a chain for every port. Those find deep nulls that a
/// <see cref="Relaxation"/> would need very many steps to reach. Over a band they are those of the middle subcarrier.
/// </summary>
internal sealed class FullArrayWeights(SumProblem problem, ChainSums sums)
{
    private readonly RidgeFactors factors = new();
    private readonly ComplexMatrix rows = new();
    private readonly AlignedBuffer<int> everyPort = new();

    /// <summary>Leaves a switch above ½ where the weight has the chain's phase, and the higher the larger that part is.</summary>
    public void Run()
    {
        int middle = problem.Subcarriers / 2, interferers = problem.Channel.Users - 1;
        Span<int> ports = everyPort.Reserve(problem.Ports).Span;
        for (int port = 0; port < ports.Length; port++) ports[port] = port;
        rows.Resize(interferers + 1, ports.Length);
        ComplexRow weights = rows[interferers];
        factors.AcrossInterferers(problem.Channel, middle, ports, problem.Noise(middle), rows.Rows.Slice(0, interferers), weights);

        double norm = Math.Sqrt(RowMath.SquaredNorm(weights, ports.Length)) + double.Epsilon;
        sums.Clear();
        for (int chain = 0; chain < problem.Chains; chain++)
        {
            Complex phase = problem.PhaseOf(chain, turn: 0);
            Row<double> switches = sums.Switches(chain);
            for (int port = 0; port < ports.Length; port++) switches[port] = (1 + (weights[port] * phase).Real / norm) / 2;
        }
    }
}
