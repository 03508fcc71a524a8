using Fama.Channels;
using Fama.Combining;
using Fama.Episodes;

namespace Fama.Csi;

/// <summary>
/// Simulates what orthogonal pilots measure: every link's gain, with an error of CN(0, σ²/P) at each port. On a band model the
/// observed ports are measured in the middle of each resource block, and the chosen chains on every subcarrier.
/// </summary>
internal sealed class PilotSlots : IChainSource
{
    private const int Width = OfdmCarrier.SubcarriersPerPrb;

    private readonly ChainNoise chainNoise = new();
    private readonly ComplexMatrix portErrors = new(), chainErrors = new(), gathered = new(), factors = new();
    private TapSpectrum? factorsOf;
    private Episode episode = null!;
    private double error;

    public int Ports => episode.AtChoice.Ports;

    /// <summary>The pilots before the choice: fills in the measurements at the observed ports, with errors of this variance.</summary>
    public void Observe(Episode current, double errorVariance, Observation observation)
    {
        (episode, error) = (current, errorVariance);
        int[] ports = observation.Ports;
        DenseChannel measured = observation.Measurements;
        if (episode.AtChoice is TappedChannel band) GatherPrbs(band, ports, measured);
        else GatherAll(episode.AtChoice.Dense, ports, measured);

        portErrors.Resize(1, ports.Length);
        for (int user = 0; user < measured.Users; user++)
        {
            var random = new RandomStream(episode.Key, user, Purpose.Sounding);
            for (int f = 0; f < measured.Subcarriers; f++)
            {
                random.FillGaussian(portErrors[0], ports.Length, error);
                RowMath.AddProduct(measured.Link(f, user), portErrors[0], 1, ports.Length);
            }
        }
    }

    /// <summary>The pilots after the choice. A chain's error is the sum of its ports' errors, which chains may share.</summary>
    public void Project(FrontEnd frontEnd, ChainGains gains)
    {
        Channel actual = episode.AtWeights;
        actual.Project(frontEnd, gains);
        chainNoise.Factor(frontEnd, actual.Ports, keepAll: true);
        for (int user = 0; user < gains.Users; user++)
        {
            var random = new RandomStream(episode.Key, user, Purpose.WeightSlot);
            if (gains.Subcarriers == 1) AddFlatErrors(ref random, frontEnd.Chains, gains, user);
            else AddBandErrors(ref random, frontEnd.Chains, gains, user);
        }
    }

    // A file does not say how far apart its subcarriers are, so all of them are sounded.
    private static void GatherAll(DenseChannel actual, int[] ports, DenseChannel measured)
    {
        measured.Resize(ports.Length, actual.Users, actual.Subcarriers);
        for (int f = 0; f < actual.Subcarriers; f++) Gather(actual.Links(f), ports, measured.Links(f));
    }

    private static void Gather(ComplexRows rows, int[] ports, ComplexRows target)
    {
        for (int row = 0; row < rows.Count; row++)
        {
            ComplexRow from = rows[row], to = target[row];
            for (int m = 0; m < ports.Length; m++) to[m] = from[ports[m]];
        }
    }

    private void GatherPrbs(TappedChannel actual, int[] ports, DenseChannel measured)
    {
        int prbs = actual.Subcarriers / Width, taps = actual.Spectrum.Taps;
        if (factorsOf != actual.Spectrum)
        {
            factorsOf = actual.Spectrum;
            factorsOf.Factors(first: Width / 2, step: Width, count: prbs, factors);
        }

        measured.Resize(ports.Length, actual.Users, prbs);
        gathered.Resize(taps, ports.Length);
        for (int user = 0; user < actual.Users; user++)
        {
            Gather(actual.Taps(user), ports, gathered.Rows);
            MatrixMath.Multiply(factors.Rows, gathered.Rows, ports.Length, measured.Links(0).Slice(user, 1), every: actual.Users);
        }
    }

    // The chains' errors are C·z, for white z and the factor C of the noise that they share.
    private void AddFlatErrors(ref RandomStream random, int chains, ChainGains gains, int user)
    {
        chainErrors.Resize(1, chains);
        ComplexRow white = chainErrors[0];
        random.FillGaussian(white, chains, error);
        for (int chain = 0; chain < chains; chain++)
        {
            ComplexRow gain = gains[chain, user];
            ReadOnlySpan<double> shares = chainNoise.Row(chain);
            for (int source = 0; source <= chain; source++)
            {
                if (shares[source] != 0) gain[0] += shares[source] * white[source];
            }
        }
    }

    private void AddBandErrors(ref RandomStream random, int chains, ChainGains gains, int user)
    {
        chainErrors.Resize(1, gains.Subcarriers);
        for (int source = 0; source < chains; source++)
        {
            random.FillGaussian(chainErrors[0], gains.Subcarriers, error);
            for (int chain = source; chain < chains; chain++)
            {
                double share = chainNoise.Row(chain)[source];
                if (share != 0) RowMath.AddProduct(gains[chain, user], chainErrors[0], share, gains.Subcarriers);
            }
        }
    }
}
