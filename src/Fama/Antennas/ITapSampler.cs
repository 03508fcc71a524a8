using Fama.Propagation;

namespace Fama.Antennas;

/// <summary>One thread's means of drawing the gains from one transmitter to every port.</summary>
internal interface ITapSampler
{
    /// <summary>Writes a row along the ports for each tap, and leaves its padding zero. A flat channel has one tap.</summary>
    void Draw(ref RandomStream random, Doppler motion, double power, ComplexRows taps);
}
