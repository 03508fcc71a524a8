namespace Fama.Channels;

/// <summary>R, the correlation between the ports of a link of power 1, where it is real. It is never held as a matrix.</summary>
/// <param name="Ports">N.</param>
/// <param name="Between">R at two different ports.</param>
internal sealed record PortCorrelation(int Ports, Func<int, int, double> Between)
{
    public double this[int port, int other] => port == other ? 1 : Between(port, other);

    /// <summary>A correlation that goes by the distance in wavelengths. On a grid, only N distances differ.</summary>
    public static PortCorrelation ByDistance(FluidAntenna antenna, Func<double, double> correlation)
    {
        int n2 = antenna.Grid.N2;
        var positions = Enumerable.Range(0, antenna.Ports).Select(antenna.Position);
        double[] byOffset = [.. positions.Select(at => correlation(double.Hypot(at.X, at.Y)))];
        return new(antenna.Ports, (port, other) => byOffset[Math.Abs(port / n2 - other / n2) * n2 + Math.Abs(port % n2 - other % n2)]);
    }
}
