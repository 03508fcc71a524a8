using Fama.Numerics;

namespace Fama.Simulation.Plugins;

/// <summary>Looks at what a user's channel function draws, apart from the trials of a run.</summary>
internal static class PluginChannel
{
    /// <summary>The draws on which <see cref="MeanPowers"/> are measured. The function may have no more than the run asks for.</summary>
    /// <remarks>One Rayleigh port then gives its power to 12%, which rounding hides, or else to 1.6%.</remarks>
    public static int TrialsForPower(long trialsOfRun, bool rounded) => (int)Math.Min(rounded ? 64 : 4096, trialsOfRun);

    /// <summary>Each link's mean |gain|², which sounding and a CSI error need, and a function does not state.</summary>
    public static double[] MeanPowers(ChannelModel model, int users, long trialsOfRun, bool rounded, CancellationToken cancellation)
    {
        int trials = TrialsForPower(trialsOfRun, rounded);
        double[] powers = new double[users];
        foreach (Channel drawn in FirstDraws(model, seed: 1, users, trials, cancellation))
        {
            for (int user = 0; user < users; user++)
                powers[user] += RowMath.SquaredNorm(drawn.Dense.Link(0, user), drawn.Ports) / drawn.Ports / trials;
        }

        return rounded ? InSteps(powers) : powers;
    }

    /// <summary>The channels of the first trials, as the function gives them. Each is good until the next.</summary>
    public static IEnumerable<Channel> FirstDraws(ChannelModel model, long seed, int users, int trials, CancellationToken cancellation)
    {
        var sampler = model.CreateSampler();
        var batches = sampler as BatchChannelModel.Sampler;
        double[] unchanged = [.. Enumerable.Repeat(1.0, users)];
        for (int trial = 0, fetched = 0; trial < trials; trial++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (batches is not null && trial == fetched)
            {
                fetched += batches.NextBatch(trials - trial, users);
                batches.Fetch(seed, [.. Enumerable.Range(trial, fetched - trial).Select(number => (long)number)], users, cancellation);
            }

            yield return sampler.Draw(seed, trial, unchanged);
        }
    }

    // Links that differ only by chance should share an interpolator, so they are put on steps of 3 dB. A silent one is 120 dB down.
    private static double[] InSteps(double[] powers)
    {
        double mean = powers.Average();
        if (mean == 0)
            return [.. powers.Select(_ => 1.0)];
        double[] steps = [.. powers.Select(power => Math.Pow(2, Math.Max(-40, Math.Round(Math.Log2(power / mean)))))];
        double unit = mean / steps.Average();
        return [.. steps.Select(step => step * unit)];
    }
}
