namespace Fama.Propagation;

/// <summary>One wave on the first tap, with this share of the power. Its phase and angles are as in <see cref="ScatteredPaths"/>.</summary>
internal sealed class SpecularWave(double share) : IWaveSource
{
    public PlaneWaves[] CreateWaves() => [new(1)];

    public void Draw(ref RandomStream random, Doppler motion, double power, PlaneWaves[] taps)
    {
        PlaneWaves wave = taps[0];
        wave.Aim(0, zenith: double.SinCosPi(random.NextDouble() - 0.5), azimuth: double.SinCosPi(random.NextDouble() - 0.5));
        wave.Phase[0] = random.NextDouble() + motion.NextTurn();
        wave.Amplitude[0] = Math.Sqrt(power * share);
    }
}
