using System.Diagnostics;
using Fama.Formats;
using Fama.Simulation.Text;

namespace Fama.Cli.Terminal;

/// <summary>
/// Progress with the time remaining, on standard error: a bar on a terminal, and a plain line now and then in a log.
/// Work that ends within a moment shows nothing. <see cref="Report"/> is cheap and may be called from any thread.
/// </summary>
internal sealed class ProgressBar : IProgress<double>, IDisposable
{
    private const int BarWidth = 24;

    private static volatile ProgressBar? front;

    private readonly bool live = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly Timer timer;
    private double fraction;
    private double firstFraction = double.NaN;
    private double nextLineSeconds = 5;
    private bool disposed;

    public ProgressBar(string label)
    {
        Label = label;
        timer = new Timer(_ => Draw(), null, dueTime: 300, period: 200);
    }

    public string Label { get; set; }

    /// <summary>The time remaining, where the caller knows better than the pace so far.</summary>
    public TimeSpan? Remaining { get; set; }

    /// <summary>A bar for a step within other work, whose own bar it hides for as long as it lasts.</summary>
    public static ProgressBar InFront(string label, double share)
    {
        var bar = new ProgressBar(label);
        bar.ResumeAt(share);
        return front = bar;
    }

    /// <summary>Takes the share of the work that is done, from 0 to 1.</summary>
    public void Report(double value) => Volatile.Write(ref fraction, Math.Clamp(value, 0, 1));

    /// <summary>Leaves work that an earlier run did out of the pace.</summary>
    public void ResumeAt(double value)
    {
        firstFraction = value;
        Report(value);
    }

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            disposed = true;
            if (front == this)
                front = null;
            Messages.Status("");
        }
    }

    private void Draw()
    {
        lock (gate)
        {
            double seconds = clock.Elapsed.TotalSeconds;
            if (disposed || (front ?? this) != this || (!live && seconds < nextLineSeconds))
                return;

            double done = Volatile.Read(ref fraction);
            double gained = done - (double.IsNaN(firstFraction) ? 0 : firstFraction);
            double? left = Remaining?.TotalSeconds ?? (gained > 0 && seconds > 1 ? seconds * (1 - done) / gained : null);
            string state = $"{(int)(100 * done),3}%" + (left is { } time ? $", {Durations.Describe(time)} left" : "");
            if (live)
            {
                string line = $"[{new string('#', (int)(BarWidth * done)).PadRight(BarWidth, '-')}] {state}  {PlainText.Printable(Label)}";
                Messages.Status(line[..Math.Min(line.Length, Console.WindowWidth > 1 ? Console.WindowWidth - 1 : 79)]);
            }
            else
            {
                Messages.Note($"{Label}: {state.TrimStart()}");
                nextLineSeconds = seconds + Math.Clamp(seconds / 2, 5, 300);
            }
        }
    }
}
