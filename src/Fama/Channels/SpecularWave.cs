using Fama.Numerics;

namespace Fama.Channels;

/// <summary>
/// One thread's means of drawing a specular plane wave, from the angles of <see cref="FiniteScattering"/> and
/// with a uniform phase.
/// </summary>
internal sealed class SpecularWave(FluidAntenna antenna)
{
    private readonly PlaneWaves waves = new(antenna, maxRays: 1);
    private readonly ComplexMatrix gains = new();

    /// <summary>Draws a wave of this power, and adds it to a link.</summary>
    public void AddTo(ComplexRow link, ref RandomStream random, Motion motion, double power)
    {
        (double sinTheta, double cosTheta) = double.SinCosPi(random.NextDouble() - 0.5);
        waves.AlongX[0] = sinTheta * double.CosPi(random.NextDouble() - 0.5);
        waves.AlongY[0] = cosTheta;
        waves.Phase[0] = random.NextDouble() + motion.NextTurn();
        waves.Amplitude[0] = Math.Sqrt(power);
        gains.Resize(1, antenna.Ports);
        waves.Sum(1, gains[0]);
        RowMath.AddProduct(link, gains[0], 1, antenna.Ports);
    }
}
