namespace Fama.Antennas;

/// <summary>R, the correlation between the ports of a link of power 1, where it is real. It is never held as a matrix.</summary>
/// <param name="Ports">N.</param>
/// <param name="Between">R at two different ports.</param>
internal sealed record PortCorrelation(int Ports, Func<int, int, double> Between)
{
    public double this[int port, int other] => port == other ? 1 : Between(port, other);
}
