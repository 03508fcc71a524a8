using System.Numerics;
using System.Runtime.InteropServices;
using Fama.Formats;
using Fama.Simulation.Plugins;

namespace Fama.Native;

// The calls of a RunJob. Once it is started, the caller takes requests with fama_next and answers those that need it.
internal static unsafe partial class Exports
{
    /// <summary>Waits a while for a request, and writes it. Its text is left for <c>fama_message</c>.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fama_next")]
    private static Status Next(nint job, int milliseconds, RequestFields* fields) => Guard(() =>
    {
        RunJob run = RunOf(job);
        if (!run.Next(milliseconds))
            return Status.Done;

        Request request = run.Current;
        message = request.Need is Need.Array ? request.Text : PlainText.Printable(request.Text);
        *fields = new RequestFields { Progress = request.Share ?? run.Progress, Need = request.Need, Function = request.Function };
        if (request.Batch is { } batch)
            Write(batch, ref *fields);
        return Status.Running;
    });

    /// <summary>Fills the small arrays of the current request's batch. The positions are (port, 2).</summary>
    [UnmanagedCallersOnly(EntryPoint = "fama_describe")]
    private static Status Describe(nint job, long* trials, long* seeds, double* positions, long* observed) => Guard(() =>
    {
        Batch batch = RunOf(job).Current.Batch!;
        for (int sample = 0; sample < batch.Trials.Length; sample++)
            (trials[sample], seeds[sample]) = (batch.Trials[sample], batch.SeedOf(sample));
        for (int port = 0; port < batch.Antenna?.Ports; port++)
            (positions[2 * port], positions[2 * port + 1]) = batch.Antenna.Position(port);
        for (int i = 0; i < batch.Observed.Length; i++)
            observed[i] = batch.Observed[i];
        return Status.Done;
    });

    /// <summary>Copies the gains of the current request's batch, so that the function may change them or keep them.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fama_copy_gains")]
    private static Status CopyGains(nint job, Complex* gains, int entries) => Guard(() =>
    {
        RunOf(job).Current.Batch!.Known.AsSpan(0, entries).CopyTo(new Span<Complex>(gains, entries));
        return Status.Done;
    });

    /// <summary>Copies the answer to the current request, and lets its worker go on.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fama_answer")]
    private static Status Reply(nint job, byte* array, long bytes, int isSwitches) => Guard(() =>
    {
        Request request = RunOf(job).Current;
        request.Answer!.Set(new ReadOnlySpan<byte>(array, checked((int)bytes)), request.Batch?.Trials.Length ?? 1, isSwitches != 0);
        request.Answered.TrySetResult();
        return Status.Done;
    });

    private static RunJob RunOf(nint job) => (RunJob)JobOf(job);

    private static void Write(Batch batch, ref RequestFields fields)
    {
        (long samples, int ports, int users, int subcarriers) = batch.Shape;
        (fields.Samples, fields.Ports, fields.Users, fields.Subcarriers) = (samples, ports, users, subcarriers);
        (fields.RfChains, fields.NoisePower, fields.HasPositions) = (batch.RfChains, batch.NoisePower, batch.Antenna is null ? 0 : 1);
        (fields.Observed, fields.MeasuredSubcarriers) = (batch.Observed.Length, batch.MeasuredSubcarriers);
        fields.MinSpacing = batch.MinSpacing;
    }
}
