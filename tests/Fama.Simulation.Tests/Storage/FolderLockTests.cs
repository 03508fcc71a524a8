using Fama.Simulation.Storage;

namespace Fama.Simulation.Tests.Storage;

public sealed class FolderLockTests : IDisposable
{
    private static readonly ProcessIdentity Here = ProcessIdentity.Current, Elsewhere = Here with { Host = "node7" };
    private static readonly TimeSpan Long = TimeSpan.FromSeconds(5), Short = TimeSpan.FromMilliseconds(100);

    private readonly TempFolder folder = new();
    private readonly List<string> notes = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_live_holder_on_this_machine_is_named_at_once_without_flock()
    {
        using var first = Take(Here, Long);
        LoseFlock();

        var refusal = Assert.Throws<InputException>(() => Take(Here, Long));

        Assert.Contains($"process {Environment.ProcessId} on {Environment.MachineName}", refusal.Message);
        Assert.Empty(notes);
        first.Confirm();
    }

    [Fact]
    public void A_live_holder_on_another_machine_is_known_by_its_heartbeat()
    {
        using var first = Take(Elsewhere, Short);
        LoseFlock();

        Assert.Contains("on node7", Assert.Throws<InputException>(() => Take(Here, Long)).Message);
    }

    [Fact]
    public void The_claims_of_dead_processes_on_this_machine_cost_no_wait()
    {
        folder.Write($".lock-{1:D32}", (Here with { Id = int.MaxValue }).ToText());
        folder.Write($".lock-{2:D32}", (Here with { Start = "1" }).ToText());

        Take(Here, Long).Dispose();

        Assert.Empty(notes);
        Assert.Equal([folder[".lock"]], Directory.GetFiles(folder.Path));
    }

    [Fact]
    public void A_silent_holder_on_another_machine_is_replaced_after_a_wait_and_may_write_no_more()
    {
        using var suspended = Take(Elsewhere, TimeSpan.FromHours(1));
        LoseFlock();

        using var second = Take(Here, Short);

        Assert.Contains("on node7. Waiting", Assert.Single(notes));
        second.Confirm();
        Assert.Contains("took this folder over", Assert.Throws<InputException>(suspended.Confirm).Message);
    }

    [Fact]
    public void The_wait_can_be_cancelled_and_leaves_the_claim()
    {
        folder.Write($".lock-{3:D32}", "");
        using var stop = new CancellationTokenSource();

        Assert.ThrowsAny<OperationCanceledException>(() => new FolderLock(folder.Path, _ => stop.Cancel(), stop.Token));

        Assert.Equal([folder[$".lock-{3:D32}"]], Directory.GetFiles(folder.Path, ".lock-*"));
    }

    private FolderLock Take(ProcessIdentity self, TimeSpan patience) => new(folder.Path, self, patience, notes.Add, default);

    // The next to come locks a new file, as if the first one's flock were local to its node.
    private void LoseFlock()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows cannot delete a locked file");
        File.Delete(folder[".lock"]);
    }
}
