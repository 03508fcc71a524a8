using System.Runtime.CompilerServices;
using Fama.Combining;
using Fama.Components;
using Fama.Selection;

namespace Fama;

/// <summary>
/// CUMA: each chain is the plain sum of ports at which the wanted signal adds up, in its real part for the first, third, …
/// chain and in its imaginary part for the others. It looks at h averaged over the band.
/// </summary>
public sealed class CumaSelector : PortSelector
{
    /// <summary>Defines the rule.</summary>
    /// <param name="rfChains">The number of sums.</param>
    /// <param name="rho">A port qualifies when its part is at least this share of the largest one of its sign. From 0 to 1.</param>
    /// <param name="maxPorts">The most ports in one sum. More that qualify are cut by a random draw.</param>
    public CumaSelector(int rfChains, double rho = 0.2, int maxPorts = 80)
        : base(rfChains)
    {
        if (rho is not (>= 0 and <= 1))
            throw new InputException(FormattableString.Invariant($"CUMA's rho is {rho}. It must lie between 0 and 1."));
        if (maxPorts < 1) throw new InputException($"A chain may sum {maxPorts} ports. Allow 1 or more.");
        (Rho, MaxPorts) = (rho, maxPorts);
    }

    /// <summary>ρ.</summary>
    public double Rho { get; }

    /// <summary>Nmax.</summary>
    public int MaxPorts { get; }

    internal static NumberParameter RhoParameter { get; } =
        new("cuma.rho", 0, 1, "ρ, the share of the largest gain at which a port joins a sum.") { Default = "0.2", Flag = "cuma-rho" };

    internal static NumberParameter MaxPortsParameter { get; } =
        new("cuma.max_ports", 1, Limits.Ports, "Nmax, the most ports in one sum.")
        {
            Whole = true,
            Default = "80",
            Flag = "cuma-max-ports",
            Label = "Most ports in a chain",
            Phrase = "at most {0} ports a chain",
            PhraseOfOne = "1 port a chain",
        };

    internal static Component<PortSelector> Declaration { get; } =
        new("cuma", "CUMA", "Each chain is the plain sum of ports at which the wanted signal adds up.")
        {
            Parameters = [RhoParameter, MaxPortsParameter],
            Features = [Feature.SummedPorts],
            Create = arguments => new CumaSelector(arguments.Chains(), arguments.Number(RhoParameter), arguments.Whole(MaxPortsParameter)),
        };

    internal override int MostPortsInChain(int ports) => Math.Min(MaxPorts, ports);

    internal override PortSearch CreateSearch() => new Search(this);

    private sealed class Search(CumaSelector rule) : PortSearch
    {
        private readonly ComplexMatrix wanted = new();

        // The ports that qualify: positive and negative real parts, then positive and negative imaginary parts.
        private readonly int[] counts = new int[4];
        private int[] qualified = [];

        public override void Run(in SearchProblem problem, FrontEnd result)
        {
            int ports = problem.Channel.Ports;
            wanted.Resize(1, ports);
            problem.Channel.MeanWanted(wanted[0]);
            if (qualified.Length < 4 * ports) qualified = new int[4 * ports];
            for (int set = 0; set < 4; set++)
            {
                double sign = set % 2 == 0 ? 1 : -1, peak = Simd.Run(new Peak(Part(set), sign)).Value;
                counts[set] = Qualify(Part(set), sign, rule.Rho * peak, qualified.AsSpan(set * ports, ports));
            }

            var random = new RandomStream(problem.Key, 0, Purpose.Selection);
            result.Clear();
            for (int chain = 0; chain < rule.RfChains; chain++)
            {
                Span<int> positive = Draw(chain % 2 * 2, ref random, out double above);
                Span<int> negative = Draw(chain % 2 * 2 + 1, ref random, out double below);
                result.AddChain(negative.IsEmpty || (!positive.IsEmpty && above >= below) ? positive : negative);
            }
        }

        private Row<double> Part(int set) => set < 2 ? wanted[0].Re : wanted[0].Im;

        [MethodImpl(Simd.Hot)]
        private static int Qualify(Row<double> part, double sign, double bar, Span<int> ports)
        {
            int count = 0;
            for (int port = 0; port < ports.Length; port++)
            {
                ports[count] = port;
                count += sign * part[port] >= bar ? 1 : 0;
            }

            return count;
        }

        [MethodImpl(Simd.Hot)]
        private Span<int> Draw(int set, ref RandomStream random, out double magnitude)
        {
            Span<int> ports = qualified.AsSpan(set * wanted.Length, counts[set]);
            if (ports.Length > rule.MaxPorts)
            {
                random.Choose(ports, rule.MaxPorts);
                ports = ports[..rule.MaxPorts];
            }

            Row<double> part = Part(set);
            double sum = 0;
            foreach (int port in ports) sum += part[port];
            magnitude = Math.Abs(sum);
            return ports;
        }
    }

    // The largest of sign·part, without the padding.
    private struct Peak(Row<double> part, double sign) : IKernel
    {
        public double Value;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            TVec top = TVec.All(double.NegativeInfinity);
            nint port = 0;
            for (; port + TVec.Count <= part.Length; port += TVec.Count) top = TVec.Max(top, part.Load<TVec>(port) * TVec.All(sign));
            Value = VecMath.Largest(top);
            for (; port < part.Length; port++) Value = double.MaxNative(Value, sign * part[port]);
        }
    }
}
