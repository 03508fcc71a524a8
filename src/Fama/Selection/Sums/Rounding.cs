namespace Fama.Selection;

/// <summary>Closes the switches that a start left above ½, as far as the hardware's limits allow.</summary>
internal sealed class Rounding(SumProblem problem, ChainSums sums)
{
    private readonly AlignedBuffer<double> keys = new();
    private readonly AlignedBuffer<int> candidates = new(), owners = new();

    public void Run()
    {
        Span<double> key = keys.Reserve(problem.Ports).Span;
        Span<int> ports = candidates.Reserve(problem.Ports).Span, owner = owners.Reserve(problem.Ports).Span;
        owner.Fill(-1);

        // No chain is left empty: each gets its best port that no other got in this way.
        for (int chain = 0; chain < problem.Chains; chain++)
        {
            Span<double> switches = sums.Switches(chain).Span;
            int best = owner.IndexOf(-1);
            for (int port = best; port < switches.Length; port++)
            {
                if (switches[port] > switches[best] && owner[port] < 0) best = port;
            }

            (owner[best], switches[best]) = (chain, 2); // Above all others, so that no cut takes it.
        }

        for (int chain = 0; chain < problem.Chains; chain++)
        {
            Span<double> switches = sums.Switches(chain).Span;
            int count = 0;
            for (int port = 0; port < switches.Length; port++)
            {
                bool taken = problem.Apart && owner[port] >= 0 && owner[port] != chain;
                if (switches[port] > 0.5 && !taken) (key[count], ports[count++]) = (-switches[port], port);
            }

            if (count > problem.MaxPorts) key[..count].Sort(ports[..count]);
            switches.Clear();
            foreach (int port in ports[..Math.Min(count, problem.MaxPorts)]) (switches[port], owner[port]) = (1, chain);
        }

        sums.Update();
    }
}
