using System.Runtime.InteropServices;

namespace Fama.Cli.Terminal;

/// <summary>Turns Ctrl-C, SIGTERM and a closed terminal into a cancellation. A second Ctrl-C ends the process at once.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption() => registrations = [Listen(PosixSignal.SIGINT), Listen(PosixSignal.SIGTERM), Listen(PosixSignal.SIGHUP)];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        // The source stays undisposed: a signal's handler may still be running.
        foreach (var registration in registrations)
            registration.Dispose();
    }

    private PosixSignalRegistration Listen(PosixSignal signal) => PosixSignalRegistration.Create(signal, context =>
    {
        // Schedulers and wrappers repeat SIGTERM, which must not cut a save short.
        context.Cancel = signal != PosixSignal.SIGINT || !source.IsCancellationRequested;
        source.Cancel();
    });
}
