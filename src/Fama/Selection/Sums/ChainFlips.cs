using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fama.Selection;

/// <summary>Scores and makes flips of one chain's switches, while the other chains stand still.</summary>
/// <remarks>
/// Let h′ and Φ′ = Φ − LL† be what the other chains leave unexplained. A chain with the switches a adds |aᵀh′|² / aᵀΦ′a to γ.
/// Closing (+) or opening (−) switch k makes that
/// <code>|aᵀh′ ± h′_k|² / (aᵀΦ′a ± 2·Re(Φ′a)_k + Φ′_kk)</code>
/// Φ′a comes from G and L, for the ports that are asked about.
/// </remarks>
internal sealed class ChainFlips(SumProblem problem, ChainSums sums)
{
    private readonly int chains = problem.Chains;
    private readonly BandScore scores = new();

    // For each subcarrier: Φa of every chain; then h′, diag Φ′ in a real plane, and the columns of L; then −conj(Lᵀa).
    private readonly ComplexMatrix covariances = new(), unexplained = new(), explained = new(), scratch = new();

    // +1 for a switch that may close, −1 for one that is closed, and 0 for a port that another chain holds for itself.
    private readonly AlignedBuffer<double> directions = new(), products = new();
    private Band[] band = [];
    private int chain;

    /// <summary>The ports in the chain.</summary>
    public int Count { get; private set; }

    /// <summary>Takes up the sums as they stand.</summary>
    public void Start()
    {
        covariances.Resize(problem.Subcarriers * chains, problem.Ports);
        unexplained.Resize(problem.Subcarriers * (chains + 1), problem.Ports);
        explained.Resize(problem.Subcarriers, chains);
        scratch.Resize(1, chains);
        directions.Reserve(problem.Ports);
        products.Reserve(problem.Ports);
        if (band.Length < problem.Subcarriers) band = new Band[problem.Subcarriers];
        for (chain = 0; chain < chains; chain++) FindCovariances();
    }

    /// <summary>Turns to one chain.</summary>
    public void Enter(int next)
    {
        chain = next;
        Span<double> direction = directions.Row.Padded;
        direction.Clear();
        direction[..problem.Ports].Fill(1);
        for (int other = 0; other < chains && problem.Apart; other++)
        {
            foreach (int port in sums.Members(other)) direction[port] = 0;
        }

        ReadOnlySpan<int> members = sums.Members(chain);
        foreach (int port in members) direction[port] = -1;
        Count = members.Length;
        for (int f = 0; f < problem.Subcarriers; f++)
        {
            band[f] = new Band { OthersSinr = Condition(f) };
            explained[f].Clear();
            foreach (int port in members) Add(f, port, 1);
            Measure(f);
        }
    }

    /// <summary>Ends a visit that changed the chain.</summary>
    public void Commit()
    {
        sums.Update(chain);
        FindCovariances();
    }

    public bool IsClosed(int port) => directions.Row[port] < 0;

    /// <summary>What the chain adds to the objective.</summary>
    public double Gain()
    {
        double total = 0;
        foreach (ref Band own in band.AsSpan(0, problem.Subcarriers))
        {
            double added = own.Signal.Power() / Math.Max(own.Variance, own.LeastVariance);
            total += problem.ByRate ? ScalarMath.Log1P(added / (1 + own.OthersSinr)) : added;
        }

        return Count > 0 ? total : 0;
    }

    public void Flip(int port)
    {
        double direction = directions.Row[port];
        directions.Row[port] = -direction;
        sums.Switches(chain)[port] += direction;
        Count += (int)direction;
        RowMath.AddProduct(sums.Sums[chain], problem.Port(port), direction, problem.RowLength);
        for (int f = 0; f < problem.Subcarriers; f++)
        {
            Add(f, port, direction);
            Measure(f);
        }
    }

    /// <summary>The best flip that is allowed among some ports, whether or not it helps, or −1.</summary>
    /// <param name="first">A multiple of <see cref="Simd.MaxCount"/>.</param>
    /// <param name="count">How many ports.</param>
    public int BestFlip(int first, int count)
    {
        bool hasRoom = Count < problem.MaxPorts;
        Row<double> product = products.Row.Slice(0, count), direction = directions.Row.Slice(first, count);
        scores.Start(count, problem.ByRate);
        for (int f = 0; f < problem.Subcarriers; f++)
        {
            // Re(Φ′a), but for σ²a.
            product.Padded.Clear();
            ComplexRow interference = problem.Interference(sums.Sums[chain], f);
            RealRows.AddRealParts(product, problem.Channel.Interferers(f).Columns(first, count), interference);
            RealRows.AddRealParts(product, Columns(f).Columns(first, count), explained[f]);
            scores.Add(new Flipped(band[f], problem.Noise(f), problem.ByRate, hasRoom)
            {
                Signal = Signal(f).Slice(first, count),
                Variance = Variance(f).Slice(first, count),
                Product = product,
                Direction = direction,
            });
        }

        scores.Finish();
        int best = scores.Highest();
        return direction[best] < 0 || (direction[best] > 0 && hasRoom) ? first + best : -1;
    }

    private ComplexRow Signal(int subcarrier) => unexplained[subcarrier * (chains + 1)];

    private Row<double> Variance(int subcarrier) => unexplained[subcarrier * (chains + 1) + 1].Re;

    private ComplexRows Columns(int subcarrier) => unexplained.Rows.Slice(subcarrier * (chains + 1) + 2, chains - 1);

    private void FindCovariances()
    {
        for (int f = 0; f < problem.Subcarriers; f++)
        {
            ComplexRow covariance = covariances[f * chains + chain];
            covariance.Clear();
            RealRows.AddProduct(covariance, sums.Switches(chain), problem.Noise(f));
            RowMath.AddProducts(covariance, problem.Channel.Interferers(f), problem.Interference(sums.Sums[chain], f), problem.Ports);
        }
    }

    // L = ΦA·K⁻† over the other chains, a column at a time. Returns their γ.
    private double Condition(int subcarrier)
    {
        int ports = problem.Ports;
        double sinr = sums.Factor(subcarrier, first: chain + 1, chains - 1, default);
        ComplexRows columns = Columns(subcarrier);
        ComplexRow signal = Signal(subcarrier), factors = scratch[0];
        problem.Channel.Wanted(subcarrier).CopyTo(signal);
        for (int i = 0; i < columns.Count; i++)
        {
            ComplexRow row = sums.FactorRow(i);
            for (int j = 0; j < i; j++) factors[j] = -Complex.Conjugate(row[j]);
            covariances[subcarrier * chains + (chain + 1 + i) % chains].CopyTo(columns[i]);
            RowMath.AddProducts(columns[i], columns.Slice(0, i), factors, ports);
            RowMath.Scale(columns[i], 1 / row.Re[i], ports);
            RowMath.AddProduct(signal, columns[i], -sums.Whitened[i], ports);
        }

        Span<double> left = Variance(subcarrier).Padded, whole = problem.Variances(subcarrier).Padded;
        left.Clear();
        RowMath.AddPowers(Variance(subcarrier), columns, ports);
        for (int k = 0; k < left.Length; k++) left[k] = whole[k] - left[k];
        return sinr;
    }

    [MethodImpl(Simd.Hot)]
    private void Add(int subcarrier, int port, double direction)
    {
        band[subcarrier].Signal += direction * Signal(subcarrier)[port];
        ComplexRows columns = Columns(subcarrier);
        ComplexRow sum = explained[subcarrier];
        for (int i = 0; i < columns.Count; i++) sum[i] -= direction * Complex.Conjugate(columns[i][port]);
    }

    [MethodImpl(Simd.Hot)]
    private void Measure(int subcarrier)
    {
        ComplexRow interference = problem.Interference(sums.Sums[chain], subcarrier);
        double whole = RowMath.SquaredNorm(interference, interference.Length) + Count * problem.Noise(subcarrier);
        band[subcarrier].Variance = whole - RowMath.SquaredNorm(explained[subcarrier], chains - 1);
        band[subcarrier].LeastVariance = problem.LeastVariance(subcarrier, whole);
    }

    // The chain on one subcarrier: aᵀh′ and aᵀΦ′a.
    private struct Band
    {
        public Complex Signal;
        public double Variance, LeastVariance, OthersSinr;
    }

    private readonly struct Flipped(Band own, double noise, bool byRate, bool hasRoom) : IPortTerm
    {
        private readonly double share = byRate ? 1 / (1 + own.OthersSinr) : 1, room = hasRoom ? 1 : 0;

        public required ComplexRow Signal { get; init; }

        public required Row<double> Variance { get; init; }

        public required Row<double> Product { get; init; }

        public required Row<double> Direction { get; init; }

        [MethodImpl(Simd.Inline)]
        public TVec At<TVec>(nint port)
            where TVec : unmanaged, IVec<TVec, double>
        {
            TVec sign = Direction.Load<TVec>(port);
            ComplexVec<TVec> signal = ComplexVec.All<TVec>(own.Signal).PlusProduct(Signal.Load<TVec>(port), sign);
            TVec cross = TVec.MulAdd(sign, Product.Load<TVec>(port), TVec.Min(sign, default) * TVec.All(noise));
            TVec variance = TVec.Max(TVec.All(own.Variance) + Variance.Load<TVec>(port) + (cross + cross), TVec.All(own.LeastVariance));
            return TVec.WherePositive(TVec.Max(-sign, sign * TVec.All(room)), signal.Power * TVec.All(share) / variance);
        }
    }
}
