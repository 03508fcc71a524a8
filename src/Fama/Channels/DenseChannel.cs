using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fama.Combining;
using Fama.Threading;

namespace Fama.Channels;

/// <summary>A channel that holds every gain: one row along the ports for each subcarrier and user, padded with zeros.</summary>
internal sealed class DenseChannel : Channel
{
    private readonly ComplexMatrix links = new();

    internal override DenseChannel Dense => this;

    /// <summary>Copies a C-ordered array of shape (port, user[, subcarrier]).</summary>
    public static DenseChannel Copy(Array gains, int subcarriers, int wantedUser)
    {
        var channel = new DenseChannel();
        ref Complex first = ref Unsafe.As<byte, Complex>(ref MemoryMarshal.GetArrayDataReference(gains));
        var entries = MemoryMarshal.CreateReadOnlySpan(ref first, gains.Length);
        channel.Load(entries, gains.GetLength(0), gains.GetLength(1), subcarriers, wantedUser);
        return channel;
    }

    /// <summary>Takes gains in the order (port, user, subcarrier), the last running fastest, and checks them.</summary>
    public void Load(ReadOnlySpan<Complex> gains, int ports, int users, int subcarriers, int wantedUser)
    {
        if (ports is < 1 or > Limits.Ports || users is < 1 or > Limits.Users || subcarriers < 1)
            throw new InputException(
                $"A channel of {ports} ports, {users} users and {subcarriers} subcarriers "
                + $"is outside the limits of 1 to {Limits.Ports} ports and 1 to {Limits.Users} users. "
                + "Check the order of the axes.");
        if ((uint)wantedUser >= users)
            throw new InputException($"The wanted user is {wantedUser}, but the channel has users 0 to {users - 1}.");
        Resize(ports, users, subcarriers);
        int each = users * subcarriers;

        // A cache line of each row at a time, so that the gains are read from memory once, and in order.
        for (int port = 0; port < ports; port += Simd.MaxCount)
        {
            if (LoadPorts(gains, port, Math.Min(port + Simd.MaxCount, ports), wantedUser) is >= 0 and var bad)
                throw new InputException(
                    $"The gain of port {bad / each}, user {bad % each / subcarriers}, subcarrier {bad % subcarriers} (counting from 0) "
                    + "is NaN, infinite or above 1e50.");
        }
    }

    /// <returns>Whether a narrowband channel's links kept their gains.</returns>
    public bool Resize(int ports, int users, int subcarriers)
    {
        (Ports, Users, Subcarriers) = (ports, users, subcarriers);
        return links.Resize(checked(subcarriers * users), ports) && subcarriers == 1;
    }

    public ComplexRow Link(int subcarrier, int user) => links[subcarrier * Users + user];

    /// <summary>h, and then the columns of G.</summary>
    public ComplexRows Links(int subcarrier) => links.Rows.Slice(subcarrier * Users, Users);

    /// <summary>h.</summary>
    public ComplexRow Wanted(int subcarrier) => Link(subcarrier, 0);

    /// <summary>The columns of G.</summary>
    public ComplexRows Interferers(int subcarrier) => links.Rows.Slice(subcarrier * Users + 1, Users - 1);

    [MethodImpl(Simd.Hot)]
    internal override void Project(FrontEnd frontEnd, ChainGains gains)
    {
        gains.Resize(frontEnd.Chains, Users, Subcarriers);
        for (int f = 0; f < Subcarriers; f++)
        {
            for (int chain = 0; chain < frontEnd.Chains; chain++)
            {
                // Two users at a time: four sums hide each other's latency.
                ReadOnlySpan<int> ports = frontEnd[chain];
                LongStep.AllowStop((long)chain * ports.Length * Users);
                for (int user = 0; user < Users; user += 2)
                {
                    int next = Math.Min(user + 1, Users - 1);
                    ComplexRow link = Link(f, user), nextLink = Link(f, next);
                    double re = 0, im = 0, nextRe = 0, nextIm = 0;
                    foreach (nint port in ports)
                    {
                        re += link.Re[port];
                        im += link.Im[port];
                        nextRe += nextLink.Re[port];
                        nextIm += nextLink.Im[port];
                    }

                    ComplexRow gain = gains[chain, user], nextGain = gains[chain, next];
                    (gain[f], nextGain[f]) = (new Complex(re, im), new Complex(nextRe, nextIm));
                }
            }
        }
    }

    internal override void MeanWanted(ComplexRow target)
    {
        target.Clear(Ports);
        for (int f = 0; f < Subcarriers; f++) RowMath.AddProduct(target, Wanted(f), 1.0 / Subcarriers, Ports);
    }

    private protected override Complex Gain(int port, int user, int subcarrier) => Link(subcarrier, user)[port];

    /// <returns>The index of a gain that is out of range, or −1.</returns>
    [MethodImpl(Simd.Hot)]
    private int LoadPorts(ReadOnlySpan<Complex> gains, int from, int to, int wantedUser)
    {
        int users = Users, subcarriers = Subcarriers, each = users * subcarriers;
        for (int user = 0; user < users; user++)
        {
            for (int f = 0; f < subcarriers; f++)
            {
                ComplexRow link = Link(f, user == wantedUser ? 0 : user < wantedUser ? user + 1 : user);
                for (int port = from, at = from * each + user * subcarriers + f; port < to; port++, at += each)
                {
                    Complex gain = gains[at];
                    if (!(Math.Abs(gain.Real) + Math.Abs(gain.Imaginary) < 1e50)) return at;
                    link[port] = gain;
                }
            }
        }

        return -1;
    }
}
