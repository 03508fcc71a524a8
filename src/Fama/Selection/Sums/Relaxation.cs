using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Selection;

/// <summary>
/// Finds good sums by letting every switch lie anywhere from 0 to 1, and climbing the gradient of γ for all of them at once.
/// </summary>
/// <remarks>
/// Closing switch k with probability a_k would add Σ Φ_kk·a_k·(1 − a_k) to a chain's variance. The climb charges a share μ of
/// that, and raises μ step by step, which drives the switches to 0 or 1 (graduated non-convexity). With x = M⁻¹b as in
/// <see cref="ChainSums"/>, the slope of γ/2 along switch k of chain c is
/// <code>Re(conj(x_c)·(h − ΦAx)_k) + μ·|x_c|²·Φ_kk·(a_k − ½)</code>
/// A step adds that to nearly all of the last step (Polyak's heavy ball), and goes back within the limits.
/// It costs two products with G. The constants are fitted to the compact presets.
/// </remarks>
internal sealed class Relaxation(SumProblem problem, ChainSums sums)
{
    // μ at the start and at the end, and the share of a step that the next one keeps.
    private const double FirstShare = 0.03, LastShare = 0.5, Momentum = 0.99;

    // The step length follows the curvature met on the last step, so as to keep their product near this. From 4 it would diverge.
    private const double Boldness = 0.6;

    // The first step length times the ports, the longest, and the most that it may shrink and grow in one step.
    private const double FirstLength = 16, Longest = 0.5, Shrink = 0.6, Growth = 1.12;

    private readonly int chains = problem.Chains;
    private readonly AlignedBuffer<double> rows = new();
    private readonly ComplexMatrix residual = new(), lastSums = new(), output = new(), weights = new();

    // For each chain: Σ Φ_kk·a_k·(1 − a_k) times μ, Σ |x_c|² over the band, the last step's squared length, the price of a port.
    private readonly double[] loading = new double[problem.Chains], scale = new double[problem.Chains];
    private readonly double[] moved = new double[problem.Chains], price = new double[problem.Chains];

    /// <summary>diag Φ over its mean, averaged over the band.</summary>
    private Row<double> Variances => Row(2 * chains);

    private Row<double> Scratch => Row(2 * chains + 1);

    /// <summary>Leaves switches between 0 and 1 in the sums, most of them at an end.</summary>
    public void Run(in SearchProblem search, int attempt, int steps)
    {
        double meanVariance = Start(search, attempt), length = Math.Min(FirstLength / problem.Ports, Longest);
        for (int step = 0; step < steps; step++)
        {
            search.Cancellation.ThrowIfCancellationRequested();
            double share = FirstShare * Math.Pow(LastShare / FirstShare, (step + 1.0) / steps);
            for (int chain = 0; chain < chains; chain++)
            {
                sums.Sums[chain].CopyTo(lastSums[chain]);
                loading[chain] = share * meanVariance * Simd.Run(new Indecision(sums.Switches(chain), Variances)).Result;
            }

            sums.Update();
            double curvature = FindSlopes() / meanVariance;
            if (step > 0 && curvature > 0)
                length = Math.Min(length * Math.Clamp(Math.Pow(Boldness / (length * curvature), 0.3), Shrink, Growth), Longest);
            for (int chain = 0; chain < chains; chain++) Propose(chain, length / (scale[chain] * meanVariance), length * share);
            Move();
        }
    }

    private Row<double> Row(int index) => rows.Row.Slice((nint)index * Simd.Pad(problem.Ports), problem.Ports);

    // A chain's slopes, which then become its proposed switches.
    private Row<double> Slopes(int chain) => Row(chain);

    private Row<double> Velocity(int chain) => Row(chains + chain);

    // Like CUMA, each chain leans to the ports at which h has one phase. Returns the mean of diag Φ.
    private double Start(in SearchProblem search, int attempt)
    {
        int ports = problem.Ports;
        rows.Reserve((2L * chains + 2) * Simd.Pad(ports)).Span.Clear();
        residual.Resize(1, ports);
        lastSums.Resize(chains, problem.RowLength);
        output.Resize(1, problem.Channel.Users - 1);
        weights.Resize(2, chains);
        sums.Clear();
        Array.Clear(price);
        Array.Clear(moved);

        ComplexRow wanted = residual[0];
        problem.Channel.MeanWanted(wanted);
        double magnitude = Math.Sqrt(RowMath.SquaredNorm(wanted, ports) / ports) + double.Epsilon;
        double level = Math.Min((double)problem.MaxPorts / ports, problem.Apart ? 1.0 / chains : 0.5);
        var random = new RandomStream(search.Key, attempt, Purpose.SumStarts);
        double turn = random.NextDouble();
        for (int chain = 0; chain < chains; chain++)
        {
            Complex phase = problem.PhaseOf(chain, turn);
            Row<double> switches = sums.Switches(chain);
            random.FillUniform(Scratch, ports);
            for (int k = 0; k < ports; k++)
                switches[k] = Math.Clamp(level * (0.5 + Scratch[k] + (wanted[k] * phase).Real / magnitude), 0, 1);
        }

        return AverageVariances();
    }

    private double AverageVariances()
    {
        int ports = problem.Ports;
        Span<double> variances = Variances.Span;
        double total = 0;
        for (int f = 0; f < problem.Subcarriers; f++)
        {
            Span<double> own = problem.Variances(f).Span;
            for (int k = 0; k < ports; k++) (variances[k], total) = (variances[k] + own[k], total + own[k]);
        }

        foreach (ref double variance in variances) variance *= ports / total;
        return total / ports / problem.Subcarriers;
    }

    // Returns the curvature along the last step: the interference that the step alone lets through, over its squared length.
    private double FindSlopes()
    {
        rows.Row.First(chains * Simd.Pad(problem.Ports)).Clear();
        Array.Clear(scale);
        ComplexRow x = weights[0], conjugate = weights[1], left = residual[0], leak = output[0];
        double bent = 0;
        for (int f = 0; f < problem.Subcarriers; f++)
        {
            double sinr = sums.Factor(f, first: 0, chains, loading), importance = problem.ByRate ? 1 / (1 + sinr) : 1;
            sums.Solve(x);

            // left = h − ΦAx.
            problem.Channel.Wanted(f).CopyTo(left);
            leak.Clear();
            for (int chain = 0; chain < chains; chain++)
            {
                RowMath.AddProduct(leak, problem.Interference(sums.Sums[chain], f), -x[chain], leak.Length);
                RealRows.AddProduct(left, sums.Switches(chain), -problem.Noise(f) * x[chain]);
            }

            RowMath.AddProducts(left, problem.Channel.Interferers(f), leak, left.Length);
            for (int chain = 0; chain < chains; chain++)
            {
                conjugate[0] = importance * Complex.Conjugate(x[chain]);
                RealRows.AddRealParts(Slopes(chain), left.AsRows(), conjugate);
                scale[chain] += importance * x[chain].Power();
                RowMath.AddProduct(leak, problem.Interference(lastSums[chain], f), x[chain], leak.Length);
            }

            bent += importance * RowMath.SquaredNorm(leak, leak.Length);
        }

        double squaredLength = 0;
        for (int chain = 0; chain < chains; chain++) squaredLength += scale[chain] * moved[chain];
        return squaredLength > 0 ? bent / squaredLength : 0;
    }

    // Takes a step, and lowers all of a chain's switches by one price, so that they add up to Nmax at most.
    private void Propose(int chain, double alongSlope, double outwards)
    {
        Row<double> proposed = Slopes(chain);

        // A chain that receives nothing of the wanted user has no slope to follow.
        if (!double.IsFinite(alongSlope)) alongSlope = 0;
        Simd.Run(new Stepping(proposed, sums.Switches(chain), Velocity(chain), Variances, alongSlope, outwards));
        proposed.Padded[problem.Ports..].Fill(-1);

        // Two steps of Newton's method, from the last step's price.
        for (int i = 0; i < 2; i++)
        {
            Clipping clipped = Simd.Run(new Clipping(proposed, price[chain], Scratch));
            double change = (clipped.Total - problem.MaxPorts) / Math.Max(clipped.Undecided, Math.Min(problem.MaxPorts, 10));
            price[chain] = Math.Max(0, price[chain] + change);
        }

        Simd.Run(new Clipping(proposed, price[chain], proposed));
    }

    private void Move()
    {
        // Where chains are kept apart, a port's switches add up to 1 at most.
        Span<double> claims = Scratch.Padded;
        claims.Clear();
        for (int chain = 0; chain < chains && problem.Apart; chain++)
        {
            Span<double> proposed = Slopes(chain).Span;
            for (int k = 0; k < proposed.Length; k++) claims[k] += proposed[k];
        }

        for (int chain = 0; chain < chains; chain++)
        {
            Simd.Run(new Moving(sums.Switches(chain), Velocity(chain), Slopes(chain), Scratch));
            moved[chain] = RealRows.Dot(Velocity(chain), Velocity(chain));
        }
    }

    private unsafe struct Indecision(Row<double> switches, Row<double> variances) : IKernel
    {
        public double Result;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* a = switches, variance = variances;
            TVec sum = default;
            for (nint k = 0, end = switches.Length; k < end; k += TVec.Count)
            {
                TVec closed = TVec.Load(a + k);
                sum += TVec.MulSub(closed, closed, closed) * TVec.Load(variance + k);
            }

            Result = TVec.Sum(sum);
        }
    }

    private readonly unsafe struct Stepping(
        Row<double> slopes, Row<double> switches, Row<double> velocity, Row<double> variances, double alongSlope, double outwards)
        : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* slope = slopes, a = switches, last = velocity, variance = variances;
            TVec along = TVec.All(alongSlope), push = TVec.All(outwards), momentum = TVec.All(Momentum), half = TVec.All(0.5);
            for (nint k = 0, end = switches.Length; k < end; k += TVec.Count)
            {
                TVec closed = TVec.Load(a + k), next = TVec.MulAdd(momentum, TVec.Load(last + k), closed);
                next = TVec.MulAdd(push * TVec.Load(variance + k), closed - half, next);
                TVec.MulAdd(along, TVec.Load(slope + k), next).Store(slope + k);
            }
        }
    }

    private unsafe struct Clipping(Row<double> proposed, double price, Row<double> target) : IKernel
    {
        public double Total;
        public int Undecided;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* source = proposed, clipped = target;
            TVec zero = default, one = TVec.All(1), less = TVec.All(price), total = default;
            int undecided = 0;
            for (nint k = 0, end = Simd.Pad(proposed.Length); k < end; k += TVec.Count)
            {
                TVec a = TVec.Min(TVec.Max(TVec.Load(source + k) - less, zero), one);
                a.Store(clipped + k);
                total += a;
                undecided += BitOperations.PopCount(TVec.GreaterBits(TVec.Min(a, one - a), zero));
            }

            (Total, Undecided) = (TVec.Sum(total), undecided);
        }
    }

    private readonly unsafe struct Moving(Row<double> switches, Row<double> velocity, Row<double> proposed, Row<double> claims) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* a = switches, step = velocity, target = proposed, claim = claims;
            TVec one = TVec.All(1);
            for (nint k = 0, end = switches.Length; k < end; k += TVec.Count)
            {
                TVec next = TVec.Load(target + k) / TVec.Max(TVec.Load(claim + k), one);
                (next - TVec.Load(a + k)).Store(step + k);
                next.Store(a + k);
            }
        }
    }
}
