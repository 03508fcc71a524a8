namespace Fama.Threading;

/// <summary>
/// A value that the first thread to need it makes for all. Unlike <see cref="Lazy{T}"/> it keeps no failure, so work that was
/// cancelled can be begun again, and a thread that waits for it can be cancelled too.
/// </summary>
internal sealed class Once<T>(Func<T> make)
    where T : class
{
    private readonly Lock gate = new();
    private volatile T? made;

    public T Value => made ?? Make();

    private T Make()
    {
        LongStepWatch.Enter(gate);
        try
        {
            return made ??= make();
        }
        finally
        {
            gate.Exit();
        }
    }
}
