using Fama.Simulation.Measuring;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;

namespace Fama.Simulation.Engine;

/// <summary>
/// Finds the most users whose error rate is below a target, taking the rate to rise with the users. It locates the boundary with
/// few trials on a coarse lattice, follows it while the trials grow, and only then resolves it to one user. A number of users
/// that is clearly on one side gets no more trials.
/// </summary>
/// <remarks>
/// <see cref="Run"/> starts from the top each time. At the first tally that is not there yet it stops asking and runs out on dummy
/// answers, so the path depends only on the tallies and a resumed search takes the same one.
/// </remarks>
/// <param name="errorsAt">The errors in the first so many trials with so many users, or null if they have yet to be run.</param>
/// <param name="independent">How many of so many trials are independent.</param>
/// <param name="target">The error rate to stay below.</param>
/// <param name="stop">The trials near the boundary, and the relative precision of the number of users.</param>
/// <param name="limit">The most users that can be tried.</param>
internal sealed class UserSearch(
    Func<int, long, ErrorTally?> errorsAt, Func<long, double> independent, double target, StopRule stop, int limit)
{
    private const long FirstLook = 8, FirstLevel = 32;

    // The chance of a wrong verdict at one look. Looks that can end a probe or the search early come many times over.
    private const double EarlyTail = 0.002, RepeatedTail = 0.01;

    private readonly Dictionary<(int Users, long Trials, double Tail), Estimate> known = [];
    private bool waiting;

    /// <summary>The trials that a number of users near the boundary gets at present.</summary>
    public long Level { get; private set; } = FirstLevel;

    private double Tail => stop.Precision is null ? Estimate.Tail : RepeatedTail;

    /// <summary>The result, or null if a tally is missing.</summary>
    public SearchResult? Run(int guess, bool wantsGain)
    {
        waiting = false;
        int users = guess, step;
        (int Pass, int Fail)? bracket;
        for (Level = Math.Min(FirstLevel, stop.Trials); ; Level = NextLook(Level))
        {
            step = StepAt(users);
            users = Boundary(users, step);
            while (StepAt(users) < step)
                users = Boundary(users, step = StepAt(users));
            bracket = Level == stop.Trials ? Bracket(users, step, widest: limit)
                : stop.Precision is { } precision ? Bracket(users, step, 2 * precision * users)
                : null;
            if (waiting)
                return null;
            if (bracket is not null)
                break;
        }

        var (pass, fail) = bracket.Value;
        users = Bisect(users, Math.Min(users + step, limit + 1), 1);
        var most = new Estimate(users, pass, fail > limit ? double.NaN : fail - 1);
        SearchResult result = users == 0 ? new(most, most, Look(1).Trials)
            : new(most, wantsGain ? Gain(most, step) : default, TrialsAt(users));
        return waiting ? null : result;
    }

    private long TrialsAt(int users) => stop.Precision is null ? Measure(users).Trials : Look(users).Trials;

    // 8, 16, 32, and then two looks for each doubling: 48, 64, 96, 128, …
    private long NextLook(long trials)
    {
        long more = trials < FirstLevel ? trials : 1L << (int)(long.Log2(trials) - 1);
        return Math.Min(stop.Trials, trials + more);
    }

    // Powers of two: a finer lattice holds the coarser one's probes, and searches for neighbouring MCSs meet on the same selections.
    private int StepAt(int users) => 1 << int.Log2(Math.Max(1, (int)(users * Math.Min(stop.Precision ?? 0.075, 0.2) * 2 / 3)));

    /// <summary>The multiple of the step that passes while the next one fails.</summary>
    private int Boundary(int start, int step)
    {
        int pass = start / step * step, fail = pass;
        if (Passes(pass))
        {
            for (int stride = step; Passes(fail = Math.Min(pass + stride, limit + 1)); stride *= 2)
                pass = fail;
        }
        else
        {
            for (int stride = step; !Passes(pass = Math.Max(fail - stride, 0)); stride *= 2)
                fail = pass;
        }
        return Bisect(pass, fail, step);
    }

    private int Bisect(int pass, int fail, int step)
    {
        while (fail - pass > step)
        {
            int middle = pass + Math.Max(1, (fail - pass) / step / 2) * step;
            (pass, fail) = Passes(middle) ? (middle, fail) : (pass, middle);
        }
        return pass;
    }

    /// <summary>The nearest users on either side whose intervals leave out the target, or null if they lie too far apart.</summary>
    private (int Pass, int Fail)? Bracket(int users, int step, double widest)
    {
        int pass = users, fail = Math.Min(users + step, limit + 1);
        while (fail - 1 - pass <= widest)
        {
            if (pass > 0 && Look(pass).Rate.High >= target)
                pass = Math.Max(0, pass - Stride(users - pass));
            else if (fail <= limit && Look(fail).Rate.Low < target)
                fail = Math.Min(limit + 1, fail + Stride(fail - users));
            else
                return (pass, fail);
        }
        return null;

        int Stride(int distance) => step * Math.Max(1, distance / step / 2);
    }

    /// <summary>The largest U(1 − BLER). A steep BLER puts it below the boundary, so the search walks down while that pays.</summary>
    private Estimate Gain(Estimate most, int step)
    {
        int sure = (int)most.Low;
        double best = 0, low = sure == 0 ? 0 : sure * (1 - Look(sure).Rate.High), high = 0, above = most.High;
        for (int users = (int)most.Value; users > best; users = (users - 1) / step * step)
        {
            var rate = Measure(users).Rate;
            double gain = users * (1 - Math.Min(rate.Value, target));
            high = Math.Max(high, above * (1 - rate.Low));
            low = users <= sure ? Math.Max(low, users * (1 - rate.High)) : low;
            above = users - 1;
            if (gain <= best)
                break;
            best = gain;
        }
        return new(best, Math.Min(low, best), Math.Max(Math.Max(high, above), best));
    }

    private bool Passes(int users) => users == 0 || (users <= limit && Look(users).Rate.Value < target);

    /// <summary>The error rate at the present level, or at an earlier count that already left no doubt of its side.</summary>
    private (Estimate Rate, long Trials) Look(int users)
    {
        for (long trials = FirstLook; trials < Level; trials = NextLook(trials))
        {
            if (Rate(users, trials, EarlyTail) is var early && (early.High < target || early.Low >= target))
                return (early, trials);
        }
        return (Rate(users, Level, Tail), Level);
    }

    /// <summary>The error rate as the stop rule wants it, whichever side it is on.</summary>
    private (Estimate Rate, long Trials) Measure(int users)
    {
        for (long trials = Math.Min(FirstLook, stop.Trials); ; trials = NextLook(trials))
        {
            var rate = Rate(users, trials, Tail);
            if (trials == stop.Trials || waiting || (trials >= Level && rate.HalfWidth <= stop.Precision * (1 - rate.Value)))
                return (rate, trials);
        }
    }

    private Estimate Rate(int users, long trials, double tail)
    {
        if (known.TryGetValue((users, trials, tail), out var rate))
            return rate;
        if (!waiting && errorsAt(users, trials) is { } errors)
            return known[(users, trials, tail)] = errors.Estimate(independent(trials), tail);
        waiting = true;
        return Estimate.Exact(0);
    }
}
