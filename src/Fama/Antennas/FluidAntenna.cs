using Fama.Antennas;
using Fama.Propagation;

namespace Fama;

/// <summary>N1 × N2 ports spread evenly over W1 × W2 wavelengths. Port (k1, k2) is number k1·N2 + k2, counting from 0.</summary>
public sealed record FluidAntenna : IAntenna
{
    /// <summary>A grid. An axis with one port has no extent.</summary>
    public FluidAntenna((int N1, int N2) ports, (double W1, double W2) wavelengths)
    {
        if (ports.N1 < 1 || ports.N2 < 1 || (long)ports.N1 * ports.N2 > Limits.Ports)
            throw new InputException($"An antenna of {ports.N1}x{ports.N2} ports is outside the limits: use 1 to {Limits.Ports} ports.");
        if (!(wavelengths.W1 >= 0 && wavelengths.W2 >= 0 && double.IsFinite(wavelengths.W1 + wavelengths.W2)))
            throw new InputException(FormattableString.Invariant(
                $"The antenna's size is {wavelengths.W1}x{wavelengths.W2}. Give it in wavelengths, 0 or more."));
        Grid = ports;
        Wavelengths = (ports.N1 > 1 ? wavelengths.W1 : 0, ports.N2 > 1 ? wavelengths.W2 : 0);
    }

    /// <summary>A line along the first axis.</summary>
    public FluidAntenna(int ports, double wavelengths)
        : this((ports, 1), (wavelengths, 0))
    {
    }

    /// <summary>Ports along each axis.</summary>
    public (int N1, int N2) Grid { get; }

    /// <summary>The extent of each axis.</summary>
    public (double W1, double W2) Wavelengths { get; }

    /// <summary>N = N1·N2.</summary>
    public int Ports => Grid.N1 * Grid.N2;

    /// <summary>Whether the ports lie along one axis.</summary>
    internal bool IsLine => Grid.N1 == 1 || Grid.N2 == 1;

    /// <summary>Wavelengths between neighbours on each axis.</summary>
    internal (double X, double Y) Spacing => (Wavelengths.W1 / Math.Max(Grid.N1 - 1, 1), Wavelengths.W2 / Math.Max(Grid.N2 - 1, 1));

    FluidAntenna IAntenna.IdealGrid => this;

    /// <summary>Where a port is, in wavelengths from port 0.</summary>
    public (double X, double Y) Position(int port)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(port);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(port, Ports);
        return (port / Grid.N2 * Spacing.X, port % Grid.N2 * Spacing.Y);
    }

    /// <summary>Ports ⌊i·(N − 1)/(n − 1)⌋ of N, from one end of a line to the other.</summary>
    internal static int[] EvenPorts(int ports, int count) =>
        [.. Enumerable.Range(0, count).Select(i => i * (ports - 1) / Math.Max(count - 1, 1))];

    // On a grid, only N distances differ.
    internal PortCorrelation CorrelationIn(GaussianField field)
    {
        int n2 = Grid.N2;
        double[] byOffset = [.. Enumerable.Range(0, Ports).Select(Position).Select(at => field.Correlation(double.Hypot(at.X, at.Y)))];
        return new(Ports, (port, other) => byOffset[Math.Abs(port / n2 - other / n2) * n2 + Math.Abs(port % n2 - other % n2)]);
    }

    /// <summary>The eigenvalues of that correlation that are not 0, the largest first.</summary>
    /// <remarks>
    /// The grid is its own mirror image on both axes, so every eigenvector is even or odd on each. That splits the matrix into four
    /// on a quarter of the ports, at a sixteenth of the cost.
    /// </remarks>
    internal double[] EigenvaluesIn(GaussianField field)
    {
        PortCorrelation correlation = CorrelationIn(field);
        (int n1, int n2) = Grid;
        double[] Part(int sign1, int sign2)
        {
            (int rows, int columns) = ((n1 + 1) / 2, (n2 + 1) / 2);
            double Entry(int port, int other)
            {
                (int i, int j, int k, int l) = (port / columns, port % columns, other / columns, other % columns);
                double With(int row, int column) => correlation[i * n2 + j, row * n2 + column];
                double Folded(int row) => With(row, l) + sign2 * With(row, n2 - 1 - l);
                return (Folded(k) + sign1 * Folded(n1 - 1 - k)) * Weight(i, n1) * Weight(j, n2) * Weight(k, n1) * Weight(l, n2);
            }

            return new CorrelatedRayleigh(rows * columns, Entry).Eigenvalues();
        }

        // A port in the middle is its own image, and has been counted twice.
        static double Weight(int place, int side) => 2 * place + 1 == side ? Math.Sqrt(0.5) : 1;
        return [.. new[] { Part(1, 1), Part(1, -1), Part(-1, 1), Part(-1, -1) }.SelectMany(part => part).OrderDescending()];
    }

    PortCorrelation IAntenna.CorrelationIn(GaussianField field) => CorrelationIn(field);

    IWaveResponse IAntenna.CreateWaveResponse() => new GridResponse(this);
}
