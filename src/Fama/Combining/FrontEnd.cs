using System.Runtime.InteropServices;

namespace Fama.Combining;

/// <summary>What each RF chain is wired to: one port, or the plain sum of several.</summary>
internal sealed class FrontEnd
{
    private readonly List<int> ports = [], starts = [0];

    public int Chains => starts.Count - 1;

    /// <summary>The ports of every chain, one chain after another.</summary>
    public ReadOnlySpan<int> AllPorts => CollectionsMarshal.AsSpan(ports);

    /// <summary>Whether each chain has one port to itself, so that no two share noise.</summary>
    public bool IsPortSelection { get; private set; }

    /// <summary>The ports of one chain.</summary>
    public ReadOnlySpan<int> this[int chain] => AllPorts[starts[chain]..starts[chain + 1]];

    public void Clear()
    {
        ports.Clear();
        starts.RemoveRange(1, Chains);
        IsPortSelection = false;
    }

    /// <summary>Makes room for so many ports in all, so that a later draw with longer sums allocates nothing.</summary>
    public void Reserve(int portCount) => ports.EnsureCapacity(portCount);

    /// <summary>Adds a chain that sums distinct ports.</summary>
    public void AddChain(ReadOnlySpan<int> summed)
    {
        ports.AddRange(summed);
        starts.Add(ports.Count);
    }

    /// <summary>Gives each of these distinct ports a chain, in ascending order.</summary>
    public void SetPorts(ReadOnlySpan<int> chosen)
    {
        Clear();
        ports.AddRange(chosen);
        ports.Sort();
        for (int chain = 1; chain <= chosen.Length; chain++) starts.Add(chain);
        IsPortSelection = true;
    }

    /// <summary>Turns places in an ascending list of ports into the ports themselves.</summary>
    public void Renumber(ReadOnlySpan<int> listed)
    {
        foreach (ref int port in CollectionsMarshal.AsSpan(ports)) port = listed[port];
    }

    /// <summary><see cref="SetPorts"/> for ports that a user's code chose.</summary>
    public void SetCheckedPorts(ReadOnlySpan<int> chosen, int portCount)
    {
        SetPorts(chosen);
        for (int i = 0; i < ports.Count; i++)
        {
            if ((uint)ports[i] >= portCount || (i > 0 && ports[i] == ports[i - 1]))
                throw new InputException(
                    $"The ports {string.Join(' ', chosen.ToArray())} must all differ and lie between 0 and {portCount - 1}.");
        }
    }
}
