using Fama.Simulation.Samples;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Calls;

/// <summary>The noise on a user's samples: a stated power, or an SNR that refers to their mean power.</summary>
/// <param name="snrDb">Null where none is given.</param>
/// <param name="power">The same.</param>
internal sealed class NoiseLevel(double? snrDb, double? power)
{
    public static Term Power { get; } = new("--noise-power");

    /// <summary>Null where the noise follows from the SNR.</summary>
    public Noise? Stated { get; } = power is null ? null
        : snrDb is null ? Noise.FromPower(power.Value)
        : throw new InputException($"{Keys.Snr} and {Power} exclude each other. Give one of them.");

    public Noise For(SampleSet samples)
    {
        if (Stated is { } stated)
            return stated;
        samples.RefuseOutliers(samples.Survey.Power, $"give {Power}");
        return BatchSelection.NoiseAt(samples, snrDb ?? Keys.Snr.Default!.Number);
    }
}
