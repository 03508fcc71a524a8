using System.Diagnostics;
using System.Runtime.CompilerServices;
using Fama.Channels;
using Fama.Combining;
using Fama.Components;
using Fama.Receivers;
using Fama.Simulation.Links;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Engine;

/// <summary>
/// Runs a chunk on <see cref="SideBySideDraws"/> where it can. The outcomes are those of trials that are run one by one.
/// </summary>
internal sealed class SideBySideRunner(Shard shard, Trial trial, CancellationToken cancellation)
{
    private const int Count = SideBySideDraws.Count;

    private SideBySideDraws? draws;
    private BestPortTrials slow = null!;
    private FastFamaTrials fast = null!;

    /// <summary>Returns false, with nothing done, unless every member wants only the SINR of the best port of such a channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRun(Chunk chunk)
    {
        Step channel = chunk.Members[0].Recipe.Channel;
        Realization truth = trial.RealizationFor(chunk.Members[0].Recipe);
        if (chunk.Length < Count || truth.LowRank is not { } factor) return false;
        int users = 0;
        foreach (Measurement member in chunk.Members)
        {
            if (member.Recipe.Channel != channel) return false;
            if (trial.SideBySideReceiverOf(member.Recipe) is not (SlowFamaReceiver { TakesBestPort: true } or FastFama)) return false;
            users = Math.Max(users, member.Recipe.Users);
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
            for (int i = 0; i < Count; i++) draws.Trials[i] = shard.Item(chunk.Start + first + i);
            draws.Draw(seed, truth.PowersOf(users));
            slow.Restart();
            Receive(chunk, first, draws.Trials.Span);
        }

        chunk.Seconds.Fill(Stopwatch.GetElapsedTime(started).TotalSeconds / (chunk.Length * chunk.Members.Count));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Receive(Chunk chunk, int first, ReadOnlySpan<long> numbers)
    {
        Span<double> sinrs = stackalloc double[Count];
        for (int member = 0; member < chunk.Members.Count; member++)
        {
            Recipe recipe = chunk.Members[member].Recipe;
            if (member > 0 && recipe.Selection == chunk.Members[member - 1].Recipe.Selection)
            {
                for (int i = first; i < first + Count; i++) chunk[i][member] = chunk[i][member - 1];
                continue;
            }

            if (trial.SideBySideReceiverOf(recipe) is FastFama receiver) fast.Receive(receiver, recipe.Users, recipe.NoisePower, sinrs);
            else slow.Receive(recipe.Users, recipe.NoisePower, sinrs);
            for (int i = 0; i < Count; i++)
            {
                double sinr = sinrs[i];
                chunk[first + i][member] = double.IsNaN(sinr) ? RunAlone(recipe, numbers[i]) : Outcome.Of(sinr, Reception.RateOf(sinr));
            }
        }
    }

    private Outcome RunAlone(Recipe recipe, long number)
    {
        trial.Start(number);
        return trial.Run(recipe);
    }
}
