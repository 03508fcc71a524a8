using System.Numerics;
using static System.FormattableString;

namespace Fama.Analysis;

/// <summary>
/// The multiplications that one selection takes by the paper's complexity table, in which each SINR costs the lesser of
/// its direct and its successive form. They describe the paper's algorithms: Fama's own need far fewer.
/// </summary>
public static class OperationCounts
{
    /// <summary>The methods that the table covers: <c>eps</c>, <c>ips</c>, <c>dps</c>, <c>ss</c> and <c>cuma</c>.</summary>
    public static IReadOnlyList<string> Methods { get; } = ["eps", "ips", "dps", "ss", "cuma"];

    /// <summary>Counts a method's multiplications, exactly. SS is as printed, with 4N where its ranking takes U·N.</summary>
    /// <param name="method">One of <see cref="Methods"/>.</param>
    /// <param name="ports">N, the antenna's ports.</param>
    /// <param name="rfChains">n, at most the ports.</param>
    /// <param name="users">U, the wanted user included.</param>
    /// <exception cref="InputException">The method is unknown, or a size is out of range.</exception>
    public static BigInteger Multiplications(string method, int ports, int rfChains, int users)
    {
        CheckSizes(ports, rfChains, users);
        return ByChains(method, ports, users).ElementAt(rfChains - 1);
    }

    /// <summary>The same for n = 1, 2, … N in turn, each from the one before.</summary>
    internal static IEnumerable<BigInteger> ByChains(string method, int ports, int users)
    {
        long u = users;
        static long Direct(long size) => 2 * size * size * size + size * size + size;
        long Step(long size) => Math.Min(Direct(size), 3 * u * u + (size - 4) * u + 1);

        BigInteger sets = 1;
        long additions = 0, drops = Enumerable.Range(1, ports - 1).Sum(size => (size + 1) * Step(size));
        for (int n = 1; n <= ports; drops -= (n + 1) * Step(n), n++)
        {
            yield return method switch
            {
                "eps" => (sets = sets * (ports - n + 1) / n) * Math.Min(Direct(n), (2 * n + 1) * (u * u - u) + n),
                "ips" => additions += (ports - n + 1) * Step(n),
                "dps" => drops,
                "ss" => Direct(n) + 4 * ports,
                "cuma" => Direct(n),
                _ => throw new InputException($"the paper counts no operations for '{method}'. Choose from {string.Join(", ", Methods)}."),
            };
        }
    }

    internal static void CheckSizes(int ports, int rfChains, int users)
    {
        if (ports is < 1 or > Limits.Ports)
            throw new InputException(Invariant($"the ports must number from 1 to {Limits.Ports}, not {ports}."));
        if (rfChains < 1 || rfChains > ports)
            throw new InputException(Invariant($"the RF chains must number from 1 to the {ports} ports, not {rfChains}."));
        if (users is < 1 or > Limits.Users)
            throw new InputException(Invariant($"the users must number from 1 to {Limits.Users}, not {users}."));
    }
}
