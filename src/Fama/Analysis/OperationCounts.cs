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
        long u = users;
        static long Direct(long size) => 2 * size * size * size + size * size + size;
        long Step(long size) => Math.Min(Direct(size), 3 * u * u + (size - 4) * u + 1);

        return method switch
        {
            "eps" => Binomial(ports, rfChains) * Math.Min(Direct(rfChains), (2 * rfChains + 1) * (u * u - u) + rfChains),
            "ips" => Enumerable.Range(1, rfChains).Sum(i => (ports - i + 1) * Step(i)),
            "dps" => Enumerable.Range(1, ports - rfChains).Sum(i => (ports - i + 1) * Step(ports - i)),
            "ss" => Direct(rfChains) + 4 * ports,
            "cuma" => Direct(rfChains),
            _ => throw new InputException($"the paper counts no operations for '{method}'. Choose from {string.Join(", ", Methods)}."),
        };
    }

    internal static BigInteger Binomial(int n, int k)
    {
        var value = BigInteger.One;
        for (int i = 0; i < Math.Min(k, n - k); i++)
            value = value * (n - i) / (i + 1);
        return value;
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
