using Fama.Channels;
using Fama.Episodes;

namespace Fama.Csi;

/// <summary>A receiver that measures a few ports with pilots and reconstructs the rest. Only its pilots touch the true gains.</summary>
internal sealed class Sounder(SoundingPlan plan) : IAcquisition
{
    private readonly Observation observation = new() { LimitsChoice = plan.Rule.Prior is null };
    private readonly PilotSlots slots = new();
    private readonly DenseChannel reconstruction = new();
    private readonly double[] meanPowers = new double[Limits.Users];
    private readonly Dictionary<(double Error, double WantedPower, double Power), PortInterpolator> interpolators = [];

    public ReceiverCsi Acquire(Episode episode, double noisePower, CancellationToken cancellation)
    {
        int users = episode.AtChoice.Users;
        for (int user = 0; user < users; user++) meanPowers[user] = episode.Truth.MeanPower(user, rounded: true);
        double error = noisePower / plan.Rule.PilotsFor(users);
        observation.Ports = plan.Pattern(error / meanPowers[0]);
        slots.Observe(episode, error, observation);

        // What the estimates get wrong acts as more noise.
        double wrong = observation.LimitsChoice ? users * error : Reconstruct(error, cancellation);
        return new(observation.LimitsChoice ? observation.Measurements : reconstruction, noisePower + wrong)
        {
            ForWeights = slots,
            Observation = observation,
        };
    }

    /// <returns>The variance of the estimates' errors, averaged over the ports and summed over the links.</returns>
    private double Reconstruct(double error, CancellationToken cancellation)
    {
        DenseChannel measured = observation.Measurements;
        reconstruction.Resize(plan.Ports, measured.Users, measured.Subcarriers);
        double variance = 0;
        for (int first = 0, count; first < measured.Users; first += count)
        {
            // Links of one power share an interpolator.
            for (count = 1; first + count < measured.Users && meanPowers[first + count] == meanPowers[first];) count++;
            var key = (error, meanPowers[0], meanPowers[first]);
            if (!interpolators.TryGetValue(key, out PortInterpolator? interpolator))
                interpolators[key] = interpolator = plan.Interpolator(observation.Ports, error, meanPowers[first]);
            variance += count * interpolator.MeanErrorVariance;
            for (int f = 0; f < measured.Subcarriers; f++)
            {
                cancellation.ThrowIfCancellationRequested();
                interpolator.Reconstruct(measured.Links(f).Slice(first, count), reconstruction.Links(f).Slice(first, count));
            }
        }

        return variance;
    }
}
