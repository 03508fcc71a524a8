using Fama.Channels;

namespace Fama.Selection;

/// <summary>
/// The exhaustive search when most ports are kept: branch and bound over those that are dropped. Dropping a port
/// never raises γ, so a branch ends as soon as it falls below the best whole set.
/// </summary>
/// <remarks>With K = σ²Φ⁻¹ and r = K·h over all ports, dropping the set D takes r_D†·K_DD⁻¹·r_D from γσ².</remarks>
internal sealed class BranchAndBound(int chains, Objective objective)
{
    private readonly RidgeFactors ridge = new();

    // For each subcarrier: Q and then a column for each dropped port, such that K is I less their products; and for each
    // number of dropped ports, r and, in a real plane, the diagonal of K.
    private readonly ComplexMatrix columns = new(), states = new(), factors = new();
    private readonly AlignedBuffer<double> perSubcarrier = new();
    private DenseChannel channel = new();
    private int[] ports = [], dropped = [], best = [];
    private int drops;

    /// <summary>With fewer chains than users, γ would be a small difference of large terms.</summary>
    public static bool Suits(int ports, int users, int chains) => 2 * chains > ports && chains >= users;

    /// <summary>Replaces a first set of ports by the best.</summary>
    public void Improve(in SearchProblem problem, DenseChannel dense, Span<int> result)
    {
        Start(dense, problem.NoisePower);
        for (int port = 0, depth = 0; port < dense.Ports; port++)
        {
            if (result.BinarySearch(port) < 0) best[depth++] = port;
        }

        for (int depth = 0; depth < drops - 1; depth++) Drop(depth, best[depth]);
        double bar = ScoreWithout(drops - 1, best[drops - 1]) * (1 - 2 * BandScore.Tie);

        // High ports are dropped first and only a clear gain replaces the best, so a tie keeps the lower ports.
        dropped[0] = chains + 1;
        for (int depth = 0; depth >= 0;)
        {
            int port = --dropped[depth];
            if (port <= (depth == 0 ? -1 : dropped[depth - 1]))
            {
                depth--;
                continue;
            }

            double score = ScoreWithout(depth, port);
            if (!(score > bar)) continue;
            if (depth == drops - 1)
            {
                dropped.CopyTo(best, 0);
                bar = score * (1 + BandScore.Tie);
                continue;
            }

            problem.Cancellation.ThrowIfCancellationRequested();
            if (depth == 0) problem.Progress?.Report(ShareAbove(port));
            Drop(depth++, port);
            dropped[depth] = chains + depth + 1;
        }

        for (int port = 0, kept = 0; port < dense.Ports; port++)
        {
            if (!best.AsSpan(0, drops).Contains(port)) ports[kept++] = port;
        }

        ports.AsSpan(0, chains).CopyTo(result);
    }

    // The share of all sets that keep every port up to this one.
    private double ShareAbove(int port) =>
        PortSets.Count(channel.Ports - 1 - port, drops) / PortSets.Count(channel.Ports, drops);

    private void Start(DenseChannel dense, double noisePower)
    {
        (channel, drops) = (dense, dense.Ports - chains);
        if (ports.Length < dense.Ports) (ports, dropped, best) = (new int[dense.Ports], new int[dense.Ports], new int[dense.Ports]);
        for (int port = 0; port < dense.Ports; port++) ports[port] = port;
        columns.Resize(dense.Subcarriers * (dense.Users + drops), dense.Ports);
        states.Resize(dense.Subcarriers * 2 * drops, dense.Ports);
        factors.Resize(1, dense.Users + drops);
        perSubcarrier.Reserve(dense.Subcarriers * (drops + 1L));
        for (int f = 0; f < dense.Subcarriers; f++)
        {
            Row<double> slack = Slack(f, 0);
            Noise(f) = SelectionNoise.PortVariances(dense.Interferers(f), dense.Ports, noisePower, slack);
            Sinr(f, 0) = ridge.AcrossInterferers(dense, f, ports.AsSpan(0, dense.Ports), Noise(f), Columns(f, 0), Residual(f, 0));
            slack.Padded.Clear();
            RowMath.AddPowers(slack, Columns(f, 0), dense.Ports);
            for (int k = 0; k < dense.Ports; k++) slack[k] = Floored(1 - slack[k]);
        }
    }

    private double ScoreWithout(int depth, int port)
    {
        double sum = 0;
        for (int f = 0; f < channel.Subcarriers; f++)
        {
            double sinr = SinrWithout(f, depth, port);
            sum += objective == Objective.Rate && channel.Subcarriers > 1 ? ScalarMath.Log1P(sinr) : sinr;
        }

        return sum;
    }

    private double SinrWithout(int f, int depth, int port)
    {
        double loss = Residual(f, depth)[port].Power() / (Slack(f, depth)[port] * Noise(f));
        return Math.Max(Sinr(f, depth) - loss, 0);
    }

    private void Drop(int depth, int port)
    {
        int count = channel.Ports;
        for (int f = 0; f < channel.Subcarriers; f++)
        {
            ComplexRows earlier = Columns(f, depth);
            ComplexRow column = Columns(f, depth + 1)[earlier.Count];
            double scale = 1 / Math.Sqrt(Slack(f, depth)[port]);
            column.Clear(count);
            RowMath.AddOuterColumn(column, earlier, port, -scale, factors[0]);
            Residual(f, depth).CopyTo(Residual(f, depth + 1), count);
            RowMath.AddProduct(Residual(f, depth + 1), column, -scale * Residual(f, depth)[port], count);
            Row<double> before = Slack(f, depth), after = Slack(f, depth + 1);
            for (int k = port + 1; k < count; k++) after[k] = Floored(before[k] - column[k].Power());
            Sinr(f, depth + 1) = SinrWithout(f, depth, port);
        }
    }

    private static double Floored(double slack) => Math.Max(slack, 1e-15);

    private ComplexRows Columns(int f, int depth) => columns.Rows.Slice(f * (channel.Users + drops), channel.Users - 1 + depth);

    private ComplexRow Residual(int f, int depth) => states[2 * (f * drops + depth)];

    private Row<double> Slack(int f, int depth) => states[2 * (f * drops + depth) + 1].Re;

    private ref double Sinr(int f, int depth) => ref perSubcarrier.Row[f * (drops + 1) + depth];

    private ref double Noise(int f) => ref Sinr(f, drops);
}
