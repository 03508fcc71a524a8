using System.Runtime.InteropServices;

namespace Fama.Native;

/// <summary>
/// The C interface. A job is planned, which checks its options and gives the size of its results; started on the
/// caller's arrays; waited for in short spells, so that the caller can look for Ctrl-C; and closed.
/// Every function but <c>fama_message</c> returns a <see cref="Status"/>.
/// </summary>
internal static unsafe partial class Exports
{
    [ThreadStatic]
    private static string? message;

    private enum Status
    {
        Done = 0,
        Running = 1,
        BadInput = 2,
        OutOfMemory = 3,
        Fault = 4,
        FileError = 5,

        /// <summary>Done, with warnings for <c>fama_message</c>, one a line.</summary>
        Warned = 6,
    }

    /// <summary>Plans a call on input of this <paramref name="shape"/>, and writes its <see cref="Job.Sizes"/>.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fama_plan")]
    private static Status Plan(byte* call, byte* text, long* shape, long* sizes, nint* handle) => Guard(() =>
    {
        var options = new Options(Text(text));
        Job job = Text(call) switch
        {
            "select" => new SelectJob(options, shape),
            "sinr" => new SinrJob(options, shape),
            "draw" => new DrawJob(options),
            "read" => new ReadJob(options),
            "gains" => new GainsJob(options, entries: shape[0]),
            "observe" => new ObserveJob((int)(options.TakeWhole("count", 1, Limits.Ports) ?? 0), options),
            "reconstruct" => new ReconstructJob(options, shape[0], shape[1], shape[2]),
            _ => new RunJob(options),
        };
        job.Sizes.CopyTo(new Span<long>(sizes, 4));
        *handle = GCHandle<Job>.ToIntPtr(new GCHandle<Job>(job));
        return Status.Done;
    });

    /// <summary>Starts the work. The arrays are in C order and must stay until the job is closed.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fama_start")]
    private static Status Start(nint job, nint* arrays, int count) =>
        Guard(() => JobOf(job).Start(new ReadOnlySpan<nint>(arrays, count).ToArray()) ? Ended(JobOf(job)) : Status.Running);

    /// <summary>Waits for a job that is running.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fama_wait")]
    private static Status Wait(nint job, int milliseconds) =>
        Guard(() => JobOf(job).Wait(milliseconds) ? Ended(JobOf(job)) : Status.Running);

    /// <summary>Stops the job if it is still running, and frees it. Null is allowed.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fama_close")]
    private static Status Close(nint job) => Guard(() =>
    {
        if (job != 0)
        {
            using var handle = GCHandle<Job>.FromIntPtr(job);
            handle.Target.Dispose();
        }
        return Status.Done;
    });

    /// <summary>Leaves the note on a folder's outdated results for <c>fama_message</c>, or nothing if they stand.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fama_outdated")]
    private static Status Outdated(byte* folder) => Guard(() =>
    {
        message = string.Concat(Simulation.Results.Read(Text(folder)).Outdated);
        return Status.Done;
    });

    /// <summary>Copies why this thread's last call failed, as UTF-8 without a terminator, and returns the bytes copied.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fama_message")]
    private static int Message(byte* buffer, int capacity)
    {
        System.Text.Unicode.Utf8.FromUtf16(message, new Span<byte>(buffer, capacity), out _, out int written);
        return written;
    }

    private static Job JobOf(nint job) => GCHandle<Job>.FromIntPtr(job).Target;

    private static Status Ended(Job job)
    {
        message = string.Join('\n', job.Warnings);
        return job.Warnings.Count > 0 ? Status.Warned : Status.Done;
    }

    private static string Text(byte* utf8) => Marshal.PtrToStringUTF8((nint)utf8) ?? "";

    // An exception that crossed into C would end the caller's process.
    private static Status Guard(Func<Status> call)
    {
        try
        {
            return call();
        }
        catch (Exception exception)
        {
            Exception cause = exception is AggregateException many ? many.Flatten().InnerExceptions[0] : exception;
            (Status status, message) = cause switch
            {
                InputException refusal => (Status.BadInput, refusal.Words.In(Job.Wording)),
                IOException or UnauthorizedAccessException => (Status.FileError, cause.Message),
                InsufficientMemoryException => (Status.OutOfMemory, $"{cause.Message} Use fewer threads, ports or users."),
                OutOfMemoryException => (Status.OutOfMemory, "out of memory. Use fewer threads, ports or users."),
                _ => (Status.Fault, cause.ToString()),
            };
            return status;
        }
    }
}
