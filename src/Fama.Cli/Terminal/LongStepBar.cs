using Fama.Threading;

namespace Fama.Cli.Terminal;

/// <summary>Lets Ctrl-C stop the long steps of a command, and shows their progress in front of any other bar.</summary>
internal sealed class LongStepBar : IDisposable
{
    private const double QuietSeconds = 0.5;

    private readonly Lock gate = new();
    private readonly LongStepWatch watch;
    private readonly Timer timer;
    private (LongStep Step, ProgressBar Bar)? shown;
    private bool disposed;

    public LongStepBar(CancellationToken cancellation)
    {
        watch = new LongStepWatch(cancellation);
        timer = new Timer(_ => Follow(), null, dueTime: 500, period: 200);
    }

    public void Dispose()
    {
        lock (gate)
            disposed = true;
        timer.Dispose();
        Follow();
        watch.Dispose();
    }

    private void Follow()
    {
        lock (gate)
        {
            LongStep? step = !disposed && watch.Step is { Seconds: > QuietSeconds } slow ? slow : null;
            if (step != shown?.Step)
            {
                shown?.Bar.Dispose();
                shown = step is null ? null : (step, ProgressBar.InFront(step.Label, step.Share));
            }

            shown?.Bar.Report(step!.Share);
        }
    }
}
