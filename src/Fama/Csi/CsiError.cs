using Fama.Channels;
using Fama.Components;
using Fama.Episodes;

namespace Fama.Csi;

/// <summary>
/// Imperfect CSI: the receiver knows Ĥ = H + E. For a link of mean power p, each entry of E is CN(0, p·ε), independently at each port
/// and on each subcarrier. Selection and weights use Ĥ, and take Σ p·ε over the links as more noise.
/// </summary>
/// <param name="relativeError">ε, linear.</param>
internal sealed class CsiError(double relativeError) : IAcquisition
{
    private readonly DenseChannel atChoice = new(), atWeights = new();
    private readonly ComplexMatrix errors = new(), tapFactors = new();
    private TapSpectrum? factorsOf;

    public static NumberParameter Level { get; } =
        new("receiver.csi_error_db", -200, 40, "The error of each known gain, over its link's mean power. Without it there is none.")
        {
            Example = "-20",
            Hint = "The unit is dB: -20 is an error of 1% of the power.",
            Label = "CSI error",
            Unit = "dB",
            Phrase = "CSI error {0} dB",
        };

    public static Component<IAcquisition> Declaration { get; } = new("csi-error", "CSI error", "Every known gain has a Gaussian error.")
    {
        Switch = Level,
        Features = [Feature.CsiError],
        Unsupported =
        [
            (Feature.Sounding, "A sounding's pilots set the error. Leave one of the two out."),
            (Feature.EstimatedCovariance, "A training sets the error. Leave one of the two out."),
        ],
        Create = arguments => new CsiError(Math.Pow(10, arguments.Number(Level) / 10)),
    };

    public ReceiverCsi Acquire(Episode episode, double noisePower, CancellationToken cancellation)
    {
        double errorPower = Estimate(episode.AtChoice, episode, Purpose.CsiError, atChoice, cancellation);
        var known = new ReceiverCsi(atChoice, noisePower + errorPower) { WeightErrorPower = errorPower };
        if (episode.AtWeights == episode.AtChoice) return known;

        // Fresh weights after a delay have an error of their own.
        Estimate(episode.AtWeights, episode, Purpose.LaterCsiError, atWeights, cancellation);
        return known with { ForWeights = atWeights };
    }

    /// <returns>The errors' power at a port, summed over the links.</returns>
    private double Estimate(Channel actual, Episode episode, Purpose purpose, DenseChannel estimate, CancellationToken cancellation)
    {
        int ports = actual.Ports;
        estimate.Resize(ports, actual.Users, actual.Subcarriers);
        errors.Resize(1, ports);
        double errorPower = 0;
        for (int user = 0; user < actual.Users; user++)
        {
            cancellation.ThrowIfCancellationRequested();
            CopyLink(actual, user, estimate);
            double variance = episode.Truth.MeanPower(user) * relativeError;
            var random = new RandomStream(episode.Key, user, purpose);
            for (int f = 0; f < actual.Subcarriers; f++)
            {
                random.FillGaussian(errors[0], ports, variance);
                RowMath.AddProduct(estimate.Link(f, user), errors[0], 1, ports);
            }

            errorPower += variance;
        }

        return errorPower;
    }

    // Selection averages the errors over the band, so it must see every subcarrier, and not the few that stand for a smooth band.
    private void CopyLink(Channel actual, int user, DenseChannel target)
    {
        if (actual is not TappedChannel band)
        {
            for (int f = 0; f < actual.Subcarriers; f++) actual.Dense.Link(f, user).CopyTo(target.Link(f, user));
            return;
        }

        if (factorsOf != band.Spectrum)
        {
            factorsOf = band.Spectrum;
            factorsOf.Factors(first: 0, step: 1, count: band.Subcarriers, tapFactors);
        }

        MatrixMath.Multiply(tapFactors.Rows, band.Taps(user), band.Ports, target.Links(0).Slice(user, 1), every: band.Users);
    }
}
