using Fama.Antennas;
using Fama.Channels;
using Fama.Components;
using Fama.FastPaths;

namespace Fama.Csi;

/// <summary>Whether the training samples are drawn. The estimate has the same distribution either way.</summary>
internal enum TrainingPath
{
    Cheaper,
    Literal,
    Shortcut,
}

/// <summary>One thread's means of turning the true channel into what a receiver knows after training: h, and G̃ in place of G.</summary>
/// <param name="path">Whether to draw the samples.</param>
/// <param name="usesBasis">Whether the shortcut may work in an <see cref="ApertureBasis"/>, which only saves time.</param>
internal sealed class TrainingSimulator(TrainingPath path = TrainingPath.Cheaper, bool usesBasis = true)
{
    private const int Width = OfdmCarrier.SubcarriersPerPrb;

    private readonly Pilots pilots = new();
    private readonly SampleCovariance literal = new();
    private readonly BandedCovariance shortcut = new();
    private readonly DenseChannel dense = new(), twoPrbs = new();
    private readonly EstimatedBand band = new();
    private readonly ComplexMatrix rows = new(), noise = new(), factors = new(), tapCoordinates = new();
    private (ReceivedMultipath? Received, ApertureBasis? Basis) aperture;

    /// <summary>The random streams of the symbols and the noise. A second training in one trial needs its own.</summary>
    public Purpose Purpose { get; init; } = Purpose.Training;

    /// <summary>
    /// Trains on so many symbols: in each PRB of a band model, and on each subcarrier of given gains, which do not say how far apart
    /// their subcarriers lie. The result is good until the next call.
    /// </summary>
    public Channel Estimate(
        Channel actual, Estimator estimator, int symbols, double noisePower, TrialKey key, CancellationToken cancellation = default)
    {
        if (actual is EstimatedBand) throw new InputException("This channel is an estimate already. Train on the true channel.");
        var training = new TrainingSetup(actual.Ports, symbols, noisePower);
        int users = 1 + Math.Min(actual.Users - 1, Math.Min(actual.Ports, symbols));
        if (actual is not TappedChannel tapped)
        {
            dense.Resize(actual.Ports, users, actual.Subcarriers);
            for (int f = 0; f < actual.Subcarriers; f++) TrainBlock(new Block(actual.Dense, f, 1), dense, f);
            return dense;
        }

        band.Start(tapped, users);
        ApertureBasis? basis = TapsToCoordinates(tapped, training);
        if (basis is not null) FastPath.ApertureBasis.NoteRun();
        for (int lower = 0, upper = band.Dense.Subcarriers - 1; lower <= upper; lower++, upper--)
        {
            ExpandMirrored(tapped, lower, basis);
            TrainBlock(new Block(twoPrbs, 0, Width, basis), band.Dense, lower);
            if (upper > lower) TrainBlock(new Block(twoPrbs, Width, Width, basis), band.Dense, upper);
        }

        return band;

        void TrainBlock(Block source, DenseChannel estimates, int place)
        {
            // With many ports and users, each block takes a second.
            cancellation.ThrowIfCancellationRequested();
            source.WriteWanted(source.Count / 2, estimates.Wanted(place));
            var random = new RandomStream(key, place, Purpose);
            Train(ref random, source, estimator, training, estimates.Interferers(place));
        }
    }

    // The number of symbols on subcarrier f of a block, when T are spread evenly over it.
    private static int Share(int symbols, int f, int count) =>
        (int)(((f + 1L) * symbols + count / 2) / count - ((long)f * symbols + count / 2) / count);

    // The shortcut's work grows with the signal's rank, which across a PRB is a few times the users.
    private bool DrawsSamples(int symbols, int users, int subcarriers) =>
        path == TrainingPath.Cheaper ? symbols <= (subcarriers == 1 ? 2 : 8) * users : path == TrainingPath.Literal;

    // The shortcut needs only inner products of the gains, so on dense ports it works on their far fewer coordinates.
    // Returns null where it has to work on the ports.
    private ApertureBasis? TapsToCoordinates(TappedChannel channel, TrainingSetup training)
    {
        if (!usesBasis || DrawsSamples(training.Symbols, channel.Users, Width)) return null;
        if (channel.Received != aperture.Received) aperture = (channel.Received, FastForms.CreateBasis(channel.Received));
        if (aperture.Basis is not { } basis || basis.Length + 2 * channel.Users > channel.Ports) return null;

        int taps = channel.Spectrum.Taps;
        tapCoordinates.Resize(channel.Users * taps, basis.Length);
        for (int user = 0; user < channel.Users; user++)
            basis.ToCoordinates(channel.Taps(user), tapCoordinates.Rows.Slice(user * taps, taps));

        double power = 0;
        for (int row = 0; row < tapCoordinates.Rows.Count; row++) power += RowMath.SquaredNorm(tapCoordinates[row], basis.Length);
        return BandedCovariance.Tolerates(power / channel.Ports, training.NoisePower) ? basis : null;
    }

    // A PRB and its mirror image about the middle of the band cost no more than one alone.
    private void ExpandMirrored(TappedChannel channel, int prb, ApertureBasis? basis)
    {
        int taps = channel.Spectrum.Taps;
        twoPrbs.Resize(basis?.Length ?? channel.Ports, channel.Users, 2 * Width);
        channel.Spectrum.Factors(first: prb * Width, step: 1, count: Width, factors);
        for (int user = 0; user < channel.Users; user++)
        {
            ComplexRows link = basis is null ? channel.Taps(user) : tapCoordinates.Rows.Slice(user * taps, taps);
            TapSpectrum.ToMirrored(factors.Rows, link, twoPrbs, user);
        }
    }

    private void Train(ref RandomStream random, Block source, Estimator estimator, TrainingSetup training, ComplexRows interferers)
    {
        if (interferers.Count == 0) return;
        (int ports, int symbols, int users) = (source.Channel.Ports, training.Symbols, source.Channel.Users);
        bool draw = DrawsSamples(symbols, users, source.Count);
        rows.Resize((draw ? symbols : Math.Min(symbols, users * source.Count)) + source.Count, ports);

        // Taking h·s away leaves what the interferers alone would have sent.
        int silent = estimator == Estimator.Residual ? 1 : 0, received = 0;
        double scale = 1 / Math.Sqrt(symbols);
        for (int f = 0; f < source.Count; f++)
        {
            int share = Share(symbols, f, source.Count);
            ComplexRows sent = draw
                ? pilots.Draw(ref random, users - silent, share, scale)
                : pilots.DrawFactor(ref random, users - silent, share, scale);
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
            FastPath.TrainingShortcut.NoteRun();
            shortcut.Estimate(ref random, rows.Rows.Slice(0, count), received, training, interferers, source.Basis);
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

    // The subcarriers that share one estimate. With a basis, the channel's ports are its coordinates.
    private readonly record struct Block(DenseChannel Channel, int First, int Count, ApertureBasis? Basis = null)
    {
        public ComplexRows Links(int f) => Channel.Links(First + f);

        public void WriteWanted(int f, ComplexRow target)
        {
            if (Basis is null) Links(f)[0].CopyTo(target);
            else Basis.ToPorts(Links(f).Slice(0, 1), target.AsRows());
        }
    }
}
