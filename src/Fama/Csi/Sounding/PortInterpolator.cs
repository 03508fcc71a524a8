using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fama.Antennas;
using Fama.Csi;
using Fama.Threading;
using static System.FormattableString;

namespace Fama;

/// <summary>Estimates the gain at every port from measurements at a few. It is immutable, and many threads may share it.</summary>
/// <remarks>
/// For the measurements y at the ports O, of a link of mean power p whose ports have the correlation R, the estimate is
/// <code>
/// ĥ = R_{:,O}·(R_OO + (e/p)·I)⁻¹·y
/// </code>
/// where e is the variance of a measurement's error. It has the least mean square error of all linear estimates.
/// </remarks>
public sealed class PortInterpolator
{
    private readonly ComplexRows weights;
    private readonly int secondHalf;

    /// <summary>Works out the weights, once for any number of measurements.</summary>
    /// <param name="antenna">Where the ports are.</param>
    /// <param name="observedPorts">Different ports, counted from 0, in the order of the measurements.</param>
    /// <param name="error">The variance e of a measurement's error. It is σ²/P after P pilot symbols.</param>
    /// <param name="prior">R.</param>
    /// <param name="linkPower">p, in the unit of the squared gains.</param>
    public PortInterpolator(
        FluidAntenna antenna,
        IReadOnlyList<int> observedPorts,
        Noise error,
        SpatialPrior prior = SpatialPrior.Isotropic,
        double linkPower = 1)
        : this(prior.On(antenna), Checked(antenna, observedPorts), error.CheckedPower, Checked(linkPower))
    {
    }

    internal PortInterpolator(PortCorrelation prior, int[] observedPorts, double error, double linkPower)
    {
        var posterior = new PortPosterior(prior, error / linkPower, observedPorts.Length);
        using var step = new LongStep("preparing the reconstruction");
        for (int m = 0; m < observedPorts.Length; m++)
        {
            step.Report(Squared((double)m / observedPorts.Length) / 2);
            posterior.Observe(observedPorts[m]);
        }

        (weights, secondHalf) = posterior.ToInterpolator(share => step.Report((1 + Squared(share)) / 2));
        ErrorVariances = [.. posterior.Variances.Select(variance => variance * linkPower)];
        MeanErrorVariance = ErrorVariances.Average();
    }

    /// <summary>The variance of the estimate's error at each port, if the prior is true.</summary>
    public IReadOnlyList<double> ErrorVariances { get; }

    internal double MeanErrorVariance { get; }

    /// <summary>
    /// The ports to observe, ascending. Each in turn is the one with the largest variance, given the measurements at those
    /// before it. This is the rule of S-BAR, by Zhang, Zhu, Dai and Heath.
    /// </summary>
    /// <param name="antenna">Where the ports are.</param>
    /// <param name="count">M, the number of ports to observe.</param>
    /// <param name="error">The variance of a measurement's error. It is σ²/P after P pilot symbols.</param>
    /// <param name="prior">The correlation between the ports.</param>
    /// <param name="linkPower">A link's mean power, in the unit of the squared gains.</param>
    public static int[] PortsToObserve(
        FluidAntenna antenna, int count, Noise error, SpatialPrior prior = SpatialPrior.Isotropic, double linkPower = 1)
    {
        CheckCount(antenna, count);
        return LeastKnownPorts(prior.On(antenna), count, error.CheckedPower / Checked(linkPower));
    }

    /// <summary>Ports to observe that are spread evenly along a line, from its first port to its last.</summary>
    public static int[] EvenPorts(FluidAntenna antenna, int count)
    {
        CheckCount(antenna, count);
        if (!antenna.IsLine) throw new InputException(EvenOnGrid(antenna));
        return FluidAntenna.EvenPorts(antenna.Ports, count);
    }

    /// <summary>The gains at all ports, of shape (port, link).</summary>
    /// <param name="measurements">Of shape (observed port, link). A link may be any user, subcarrier or sample.</param>
    public Complex[,] Reconstruct(Complex[,] measurements)
    {
        ArgumentNullException.ThrowIfNull(measurements);
        int observed = measurements.GetLength(0), links = measurements.GetLength(1);
        if (observed != weights.Count)
        {
            throw new InputException(
                $"There are {observed} rows of measurements for {weights.Count} observed ports. Give them as (observed port, link).");
        }

        var gains = new Complex[ErrorVariances.Count, links];
        Reconstruct(Flat(measurements), links, Flat(gains), new ComplexMatrix(), new ComplexMatrix());
        return gains;
    }

    internal static string EvenOnGrid(FluidAntenna antenna) =>
        $"The pattern \"even\" is for a line, and the ports are a grid of {antenna.Grid.N1}x{antenna.Grid.N2}. "
        + "Use the pattern \"variance\".";

    internal static int[] LeastKnownPorts(PortCorrelation prior, int count, double relativeError)
    {
        if (count == prior.Ports) return [.. Enumerable.Range(0, count)];
        var posterior = new PortPosterior(prior, relativeError, count);
        int[] ports = new int[count];
        using var step = new LongStep("choosing the ports to observe");
        for (int m = 0; m < count; m++)
        {
            step.Report(Squared((double)m / count));
            posterior.Observe(ports[m] = posterior.LeastKnownPort());
        }

        Array.Sort(ports);
        return ports;
    }

    /// <summary>The same for arrays in which the link runs fastest, with two matrices of scratch.</summary>
    internal void Reconstruct(
        ReadOnlySpan<Complex> measurements, int links, Span<Complex> gains, ComplexMatrix measured, ComplexMatrix estimated)
    {
        const int Batch = 24;
        int ports = ErrorVariances.Count;
        for (int first = 0; first < links; first += Batch)
        {
            int count = Math.Min(Batch, links - first);
            measured.Resize(count, weights.Count);
            estimated.Resize(count, ports);
            for (int link = 0; link < count; link++)
            {
                ComplexRow row = measured[link];
                for (int m = 0; m < weights.Count; m++) row[m] = Checked(measurements[m * links + first + link], m);
            }

            Reconstruct(measured.Rows, estimated.Rows);
            for (int link = 0; link < count; link++) Interleave(estimated[link], gains[(first + link)..], links);
        }
    }

    /// <summary>Turns each row along the observed ports into a row along all ports, with zero padding.</summary>
    internal void Reconstruct(ComplexRows measurements, ComplexRows gains) =>
        Tiles.Multiply(measurements, weights, weights.Length, new RealMatrix.Unfolding(gains, secondHalf));

    [MethodImpl(Simd.Hot)]
    private static void Interleave(ComplexRow link, Span<Complex> target, int every)
    {
        ReadOnlySpan<double> re = link.Re.Span, im = link.Im.Span;
        for (int port = 0; port < re.Length; port++) target[port * every] = new Complex(re[port], im[port]);
    }

    // Each port costs in proportion to those before it.
    private static double Squared(double share) => share * share;

    private static Span<Complex> Flat(Complex[,] array) =>
        MemoryMarshal.CreateSpan(
            ref Unsafe.As<byte, Complex>(ref MemoryMarshal.GetArrayDataReference(array)), array.Length);

    private static void CheckCount(FluidAntenna antenna, int count)
    {
        ArgumentNullException.ThrowIfNull(antenna);
        if (count < 1 || count > antenna.Ports)
            throw new InputException($"{count} ports cannot be observed on an antenna of {antenna.Ports}. Observe 1 to {antenna.Ports}.");
    }

    private static int[] Checked(FluidAntenna antenna, IReadOnlyList<int> ports)
    {
        ArgumentNullException.ThrowIfNull(ports);
        CheckCount(antenna, ports.Count);
        var seen = new HashSet<int>();
        foreach (int port in ports)
        {
            if ((uint)port >= antenna.Ports)
                throw new InputException($"The observed port {port} is not on the antenna. Ports count from 0 to {antenna.Ports - 1}.");
            if (!seen.Add(port)) throw new InputException($"The port {port} is observed twice. Give the mean of its measurements once.");
        }

        return [.. ports];
    }

    private static double Checked(double linkPower) => linkPower is >= 1e-100 and <= 1e100
        ? linkPower
        : throw new InputException(
            Invariant($"The link's power is {linkPower}. It is linear, not in dB, and must lie between 1e-100 and 1e100."));

    private static Complex Checked(Complex measurement, int row) => Math.Abs(measurement.Real) + Math.Abs(measurement.Imaginary) < 1e50
        ? measurement
        : throw new InputException($"A measurement at observed port number {row} (counting from 0) is NaN, infinite or above 1e50.");
}
