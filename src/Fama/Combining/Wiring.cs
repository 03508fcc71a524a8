namespace Fama.Combining;

/// <summary>Wires the chains as a user's array says, and refuses what cannot be wired. Each thread has its own.</summary>
internal sealed class Wiring
{
    private int[] listed = [];

    /// <summary>Gives each port a chain.</summary>
    public void SetPorts(ReadOnlySpan<long> ports, int portCount, FrontEnd result)
    {
        Span<int> chosen = Room(ports.Length);
        for (int chain = 0; chain < ports.Length; chain++)
        {
            if ((ulong)ports[chain] >= (ulong)portCount)
                throw new InputException($"There is no port {ports[chain]}: the ports are 0 to {portCount - 1}.");
            chosen[chain] = (int)ports[chain];
        }

        result.SetCheckedPorts(chosen, portCount);
    }

    /// <summary>Lets each chain sum the ports that its row of <paramref name="switches"/> (chain, port) marks.</summary>
    public void SetSwitches(ReadOnlySpan<byte> switches, int portCount, FrontEnd result)
    {
        Span<int> summed = Room(portCount);
        result.Clear();
        for (int chain = 0; chain < switches.Length / portCount; chain++)
        {
            int count = 0;
            ReadOnlySpan<byte> row = switches.Slice(chain * portCount, portCount);
            for (int port = 0; port < row.Length; port++)
            {
                summed[count] = port;
                count += row[port] != 0 ? 1 : 0;
            }

            if (count == 0)
                throw new InputException($"Chain {chain} is wired to no port. Close at least one switch of each chain.");
            result.AddChain(summed[..count]);
        }
    }

    private Span<int> Room(int count) => (listed.Length < count ? listed = new int[count] : listed).AsSpan(0, count);
}
