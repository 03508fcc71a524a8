using Fama.Combining;

namespace Fama.Selection;

/// <summary>One thread's worker for a <see cref="PortSelector"/>. It keeps its scratch, and nothing else, between runs.</summary>
internal abstract class PortSearch
{
    /// <summary>Whether it chooses one port, and that with the best SINR.</summary>
    public virtual bool TakesBestPort => false;

    public abstract void Run(in SearchProblem problem, FrontEnd result);
}
