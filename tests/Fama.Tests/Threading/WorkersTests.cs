using Fama.Threading;

namespace Fama.Tests.Threading;

public class WorkersTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    [Fact]
    public void Work_never_waits_behind_other_work()
    {
        // No worker can end before all have started, in rounds that reuse idle threads and need new ones.
        foreach (int threads in new[] { 3, 40, 2, 60 })
        {
            using var all = new Barrier(threads);
            bool[] met = new bool[threads];
            Workers.Run(threads, thread => met[thread] = all.SignalAndWait(Patience));
            Assert.All(met, Assert.True);
        }
    }

    [Fact]
    public void A_failure_is_thrown_as_it_is_once_the_others_have_ended()
    {
        using var failing = new ManualResetEventSlim();
        bool ended = false;
        Assert.Throws<InputException>(() => Workers.Run(2, thread =>
        {
            if (thread == 0)
            {
                failing.Set();
                throw new InputException("bad");
            }
            failing.Wait(Patience);
            Thread.Sleep(20);
            ended = true;
        }));
        Assert.True(ended);
    }

    [Fact]
    public void Joining_tells_whether_the_work_has_ended()
    {
        using var go = new ManualResetEventSlim();
        var task = Workers.Start(() =>
        {
            go.Wait(Patience);
            throw new InputException("late");
        });
        Assert.False(Workers.Join(task, 1));
        go.Set();
        Assert.Throws<InputException>(() => Workers.Join(task));
    }

    [Fact]
    public void Ordered_work_throws_the_earliest_failure_after_the_results_before_it()
    {
        var taken = new List<int>();
        static int Work(int item)
        {
            Thread.Sleep(item == 50 ? 20 : 0);
            return item < 50 ? item : throw new InputException($"{item}");
        }

        var failure = Assert.Throws<InputException>(() => OrderedWork.Run<int, int>(Enumerable.Range(0, 9999), 4, _ => Work, taken.Add));
        Assert.Equal("50", failure.Message);
        Assert.Equal(Enumerable.Range(0, 50), taken);
    }
}
