using Fama.Combining;

namespace Fama.Selection;

/// <summary>Makes a new start near good sums, by opening some of their switches at random and closing about as many others.</summary>
internal sealed class Shake(SumProblem problem, ChainSums sums)
{
    // The share of the closed switches that opens. From 0.15 to 0.5 it matters little.
    private const double Share = 0.3;

    private readonly AlignedBuffer<double> uniforms = new();

    /// <summary>Leaves closed switches at random heights above ½, so that a cut to Nmax takes old ones, at random.</summary>
    public void Run(FrontEnd good, ref RandomStream random)
    {
        sums.Load(good);
        Row<double> uniform = uniforms.Reserve(problem.Ports);
        for (int chain = 0; chain < problem.Chains; chain++)
        {
            int closed = good[chain].Length;
            double closing = Share * closed / Math.Max(problem.Ports - closed, closed);
            Row<double> switches = sums.Switches(chain);
            random.FillUniform(uniform, problem.Ports);
            for (int port = 0; port < problem.Ports; port++)
            {
                bool endsClosed = uniform[port] > (switches[port] > 0 ? Share : 1 - closing);
                switches[port] = endsClosed ? (1 + uniform[port]) / 2 : 0;
            }
        }
    }
}
