using Fama.Channels;
using Fama.Numerics;

namespace Fama.Estimation;

/// <summary>Whether the training samples are drawn. The estimate has the same distribution either way.</summary>
internal enum TrainingPath
{
    Cheaper,
    Literal,
    Shortcut,
}

/// <summary>One thread's means of turning the true channel into what a receiver knows after training: h, and G̃ in place of G.</summary>
internal sealed class TrainingSimulator(TrainingPath path = TrainingPath.Cheaper)
{
    private const int Width = OfdmCarrier.SubcarriersPerPrb;

    private readonly Pilots pilots = new();
    private readonly SampleCovariance literal = new();
    private readonly BandedCovariance shortcut = new();
    private readonly DenseChannel flat = new(), block = new();
    private readonly EstimatedBand band = new();
    private readonly ComplexMatrix rows = new(), noise = new(), factors = new();

    /// <summary>The random streams of the symbols and the noise. A second training in one trial needs its own.</summary>
    public Purpose Purpose { get; init; } = Purpose.Training;

    /// <summary>Trains on <paramref name="symbols"/> symbols, in each PRB if the channel is wideband. The result is good until the next call.</summary>
    public Channel Estimate(Channel actual, Estimator estimator, int symbols, double noisePower, long seed, long trial, CancellationToken cancellation = default)
    {
        if (actual is EstimatedBand) throw new InputException("This channel is an estimate already. Train on the true channel.");
        var training = new TrainingSetup(actual.Ports, symbols, noisePower);
        int users = 1 + Math.Min(actual.Users - 1, Math.Min(actual.Ports, symbols));
        if (actual.Subcarriers == 1)
        {
            var random = new RandomStream(seed, trial, 0, Purpose);
            flat.Resize(actual.Ports, users, subcarriers: 1);
            actual.Probe.Wanted(0).CopyTo(flat.Wanted(0), actual.Ports);
            Train(ref random, new Block(actual.Probe, 0, 1), estimator, training, flat.Interferers(0));
            return flat;
        }

        band.Resize(actual.Ports, users, actual.Subcarriers);
        for (int prb = 0; prb < band.Probe.Subcarriers; prb++)
        {
            // With many ports and users, each PRB takes a second.
            cancellation.ThrowIfCancellationRequested();
            var random = new RandomStream(seed, trial, prb, Purpose);
            Block source = Expand(actual, prb * Width);
            for (int f = 0; f < source.Count; f++) source.Links(f)[0].CopyTo(band.Wanted.Wanted(prb * Width + f), actual.Ports);
            source.Links(source.Count / 2)[0].CopyTo(band.Probe.Wanted(prb), actual.Ports);
            Train(ref random, source, estimator, training, band.Probe.Interferers(prb));
        }

        return band;
    }

    // The number of symbols on subcarrier f of a block, when T are spread evenly over it.
    private static int Share(int symbols, int f, int count) => (int)(((f + 1L) * symbols + count / 2) / count - ((long)f * symbols + count / 2) / count);

    private Block Expand(Channel actual, int first)
    {
        if (actual is not TappedChannel tapped) return new Block(actual.Probe, first, Math.Min(Width, actual.Subcarriers - first));
        block.Resize(actual.Ports, actual.Users, Width);
        factors.Resize(Width, tapped.Spectrum.Taps);
        for (int f = 0; f < Width; f++) tapped.Spectrum.Factors(first + f, factors[f]);
        var expanded = new Block(block, 0, Width);
        for (int user = 0; user < actual.Users; user++)
            MatrixMath.Multiply(factors.Rows, tapped.Taps(user), actual.Ports, expanded.Links(0).Slice(user, 1), every: actual.Users);
        return expanded;
    }

    private void Train(ref RandomStream random, Block source, Estimator estimator, TrainingSetup training, ComplexRows interferers)
    {
        if (interferers.Count == 0) return;
        (int ports, int symbols, int users) = (training.Ports, training.Symbols, source.Channel.Users);

        // The shortcut's work grows with the signal's rank, which across a PRB is a few times the users.
        bool draw = path == TrainingPath.Cheaper ? symbols <= (source.Count == 1 ? 2 : 8) * users : path == TrainingPath.Literal;
        rows.Resize((draw ? symbols : Math.Min(symbols, users * source.Count)) + source.Count, ports);

        // Taking h·s away leaves what the interferers alone would have sent.
        int silent = estimator == Estimator.Residual ? 1 : 0, received = 0;
        double scale = 1 / Math.Sqrt(symbols);
        for (int f = 0; f < source.Count; f++)
        {
            int share = Share(symbols, f, source.Count);
            ComplexRows sent = draw ? pilots.Draw(ref random, users - silent, share, scale) : pilots.DrawFactor(ref random, users - silent, share, scale);
            MatrixMath.Multiply(sent, source.Links(f).Slice(silent, users - silent), ports, rows.Rows.Slice(received, sent.Count));
            received += sent.Count;
        }

        int count = received;
        for (int f = 0; f < source.Count && estimator == Estimator.Sample; f++)
        {
            source.Links(f)[0].CopyTo(rows[count], ports);
            RowMath.Scale(rows[count++], scale * Math.Sqrt(Share(symbols, f, source.Count)), ports);
        }

        if (!draw)
        {
            shortcut.Estimate(ref random, rows.Rows.Slice(0, count), received, training, interferers);
            return;
        }

        noise.Resize(1, ports);
        for (int t = 0; t < received; t++)
        {
            random.FillGaussian(noise[0], ports, training.NoisePower / symbols);
            RowMath.AddProduct(rows[t], noise[0], 1, ports);
        }

        literal.Estimate(rows.Rows.Slice(0, count), received, ports, training.NoisePower, interferers);
    }

    // The subcarriers that share one estimate.
    private readonly record struct Block(DenseChannel Channel, int First, int Count)
    {
        public ComplexRows Links(int f) => Channel.Links(First + f);
    }
}
