using System.Numerics;
using Fama.Channels;
using Fama.Combining;
using Fama.Csi;

namespace Fama;

/// <summary>
/// What a receiver that does not know its interferers learns from T training symbols. The result is a channel that any
/// selector takes: the true h, and as interferers G̃, the min(N, U − 1, T) leading eigenpairs of the estimated covariance
/// less σ²I. A pair whose eigenvalue is negative gives a column of zeros.
/// </summary>
public static class Training
{
    internal const int MaxSymbols = 100_000_000;

    /// <summary>The paper's estimate from your own samples: (1/T)·Σ r·r† − h·h†.</summary>
    /// <param name="wanted">h, one gain a port. The wanted symbols have mean power 1.</param>
    /// <param name="received">The samples r, of shape (port, symbol).</param>
    /// <param name="users">U: the wanted transmitter and the interferers.</param>
    /// <param name="noise">The noise at each port.</param>
    public static Channel Sample(ReadOnlySpan<Complex> wanted, Complex[,] received, int users, Noise noise) =>
        FromSamples(wanted, received, pilots: default, users, noise);

    /// <summary>The estimate from your own samples and the wanted pilots: (1/T)·Σ (r − h·s)(r − h·s)†.</summary>
    /// <param name="wanted">h, one gain a port.</param>
    /// <param name="received">The samples r, of shape (port, symbol).</param>
    /// <param name="pilots">s: what the wanted transmitter sent, one for each symbol.</param>
    /// <param name="users">U: the wanted transmitter and the interferers.</param>
    /// <param name="noise">The noise at each port.</param>
    public static Channel Residual(ReadOnlySpan<Complex> wanted, Complex[,] received, ReadOnlySpan<Complex> pilots, int users, Noise noise)
    {
        ArgumentNullException.ThrowIfNull(received);
        if (pilots.Length != received.GetLength(1))
            throw new InputException(
                $"There are {pilots.Length} pilots for {received.GetLength(1)} received symbols. "
                + "Give one each; the samples have the shape (port, symbol).");
        return FromSamples(wanted, received, pilots, users, noise);
    }

    /// <summary>The estimate that a simulation with this seed makes in this trial, every user sending independent QPSK.</summary>
    /// <param name="actual">The true channel.</param>
    /// <param name="estimator">Which estimate.</param>
    /// <param name="symbols">T, for each estimate. CDL and TDL have one for each PRB, and an array has one for each subcarrier.</param>
    /// <param name="noise">The noise at each port.</param>
    /// <param name="seed">Any number.</param>
    /// <param name="trial">Which draw of that seed.</param>
    public static Channel Simulate(Channel actual, Estimator estimator, int symbols, Noise noise, long seed, long trial = 0)
    {
        ArgumentNullException.ThrowIfNull(actual);
        if (!Enum.IsDefined(estimator)) throw new InputException($"There is no estimator {estimator}: use Sample or Residual.");
        if (symbols is < 1 or > MaxSymbols)
            throw new InputException($"{symbols} training symbols is outside the limits: use 1 to {MaxSymbols}.");
        return new TrainingSimulator().Estimate(actual, estimator, symbols, noise.CheckedPower, new TrialKey(seed, trial));
    }

    /// <summary>
    /// The linear SINR that a choice's ports and weights achieve on another channel: the true one, when they were chosen
    /// on an estimate. Over many subcarriers it is the effective one, 2^rate − 1.
    /// </summary>
    public static double AchievedSinr(PortChoice choice, Channel actual, Noise noise)
    {
        ArgumentNullException.ThrowIfNull(choice);
        ArgumentNullException.ThrowIfNull(actual);
        if (choice.Ports[^1] >= actual.Ports || choice.Subcarriers != actual.Subcarriers)
            throw new InputException(
                $"The choice uses port {choice.Ports[^1]} on {choice.Subcarriers} subcarriers, "
                + $"and the channel has {actual.Ports} ports and {actual.Subcarriers} subcarriers. "
                + "Score it on the channel whose estimate it was made for.");

        var frontEnd = new FrontEnd();
        foreach (IReadOnlyList<int> chain in choice.Chains) frontEnd.AddChain([.. chain]);
        return new Combiner().Apply(choice.Weights, actual, frontEnd, noise.CheckedPower).EffectiveSinr;
    }

    private static DenseChannel FromSamples(
        ReadOnlySpan<Complex> wanted, Complex[,] received, ReadOnlySpan<Complex> pilots, int users, Noise noise)
    {
        ArgumentNullException.ThrowIfNull(received);
        int ports = wanted.Length, symbols = received.GetLength(1);
        if (ports is < 1 or > Limits.Ports || received.GetLength(0) != ports || symbols < 1)
            throw new InputException(
                $"The wanted channel has {ports} ports and the samples are {received.GetLength(0)}x{symbols}. "
                + $"Give them the shape (port, symbol), with 1 to {Limits.Ports} ports and at least one symbol.");
        if (users is < 1 or > Limits.Users) throw new InputException($"{users} users is outside the limits: use 1 to {Limits.Users}.");

        var (known, rows, covariance) = (new DenseChannel(), new ComplexMatrix(), new SampleCovariance());
        known.Resize(ports, 1 + Math.Min(users - 1, Math.Min(ports, symbols)), subcarriers: 1);
        rows.Resize(pilots.IsEmpty ? symbols + 1 : symbols, ports);
        ComplexRow h = known.Wanted(0);
        for (int port = 0; port < ports; port++) h[port] = Checked(wanted[port], "The wanted channel at port", port);
        for (int t = 0; t < symbols; t++)
        {
            ComplexRow row = rows[t];
            Complex pilot = pilots.IsEmpty ? 0 : Checked(pilots[t], "Pilot", t);
            for (int port = 0; port < ports; port++)
                row[port] = (Checked(received[port, t], "A sample of symbol", t) - h[port] * pilot) / Math.Sqrt(symbols);
        }

        if (pilots.IsEmpty) h.CopyTo(rows[symbols], ports);
        covariance.Estimate(rows.Rows, symbols, ports, noise.CheckedPower, known.Interferers(0));
        return known;
    }

    private static Complex Checked(Complex value, string what, int index) =>
        Math.Abs(value.Real) + Math.Abs(value.Imaginary) < 1e25
        ? value
        : throw new InputException($"{what} {index} (counting from 0) is NaN, infinite or above 1e25.");
}
