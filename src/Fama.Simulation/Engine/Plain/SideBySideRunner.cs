using System.Diagnostics;
using System.Runtime.CompilerServices;
using Fama.ChannelModels;
using Fama.Combining;
using Fama.Components;
using Fama.FastPaths;
using Fama.Receivers;
using Fama.Simulation.Links;
using Fama.Simulation.Measuring;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>
/// Runs a chunk on <see cref="SideBySideDraws"/> where it can. The outcomes are those of trials that are run one by one.
/// </summary>
internal sealed class SideBySideRunner(Trial trial, CancellationToken cancellation)
{
    private const int Count = SideBySideDraws.Count;

    private SideBySideDraws? draws;
    private BestPortTrials slow = null!;
    private FastFamaTrials fast = null!;

    /// <summary>Returns false, with nothing done, unless every recipe wants only the SINR of the best port of such a channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRun(PlainChunk chunk)
    {
        Step channel = chunk.Recipes[0].Channel;
        Realization truth = trial.RealizationFor(chunk.Recipes[0]);
        if (chunk.Length < Count || truth.LowRank is not { } factor) return false;
        int users = 0;
        foreach (Recipe recipe in chunk.Recipes)
        {
            if (trial.SideBySideReceiverOf(recipe) is not (SlowFamaReceiver { TakesBestPort: true } or FastFama)) return false;
            users = Math.Max(users, recipe.Users);
        }

        if (draws?.Factor != factor)
        {
            draws = new SideBySideDraws(factor);
            (slow, fast) = (new BestPortTrials(draws), new FastFamaTrials(draws));
        }

        FastPath.SideBySide.NoteRun();
        long seed = channel.Point.Seed, started = Stopwatch.GetTimestamp();
        for (int next = 0; next < chunk.Length; next += Count)
        {
            // The last few trials overlap those before them.
            int first = Math.Min(next, chunk.Length - Count);
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < Count; i++) draws.Trials[i] = chunk.NumberOf(first + i);
            draws.Draw(seed, truth.PowersOf(users));
            slow.Restart();
            Receive(chunk, first, draws.Trials.Span);
        }

        chunk.Seconds.Fill(Stopwatch.GetElapsedTime(started).TotalSeconds / (chunk.Length * chunk.Recipes.Count));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Receive(PlainChunk chunk, int first, ReadOnlySpan<long> numbers)
    {
        Span<double> sinrs = stackalloc double[Count];
        for (int place = 0; place < chunk.Recipes.Count; place++)
        {
            Recipe recipe = chunk.Recipes[place];
            if (trial.SideBySideReceiverOf(recipe) is FastFama receiver) fast.Receive(receiver, recipe.Users, recipe.NoisePower, sinrs);
            else slow.Receive(recipe.Users, recipe.NoisePower, sinrs);
            for (int i = 0; i < Count; i++)
            {
                double sinr = sinrs[i];
                chunk[first + i][place] = double.IsNaN(sinr) ? RunAlone(recipe, numbers[i]) : Outcome.Of(sinr, Reception.RateOf(sinr));
            }
        }
    }

    private Outcome RunAlone(Recipe recipe, long number)
    {
        trial.Start(number);
        return trial.Run(recipe);
    }
}
