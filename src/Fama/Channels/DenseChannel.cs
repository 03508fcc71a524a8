using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fama.Combining;
using Fama.Threading;

namespace Fama.Channels;

/// <summary>A channel that holds every gain: one row along the ports for each subcarrier and user, padded with zeros.</summary>
internal sealed class DenseChannel : Channel
{
    private const double LargestGain = 1e50;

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

    /// <summary>Whether a user's gain can be worked with.</summary>
    [MethodImpl(Simd.Inline)]
    public static bool IsInRange(Complex gain) => Math.Abs(gain.Real) + Math.Abs(gain.Imaginary) < LargestGain;

    /// <summary>The refusal of one that cannot.</summary>
    public static string OutOfRange(int port, int user, int subcarrier) =>
        $"The gain of port {port}, user {user}, subcarrier {subcarrier} (counting from 0) is NaN, infinite or above 1e50.";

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
        if (Simd.Run(new Loading(this, gains, wantedUser)).Sizes < LargestGain) return;
        for (int at = 0, each = users * subcarriers; at < ports * each; at++)
        {
            if (!IsInRange(gains[at])) throw new InputException(OutOfRange(at / each, at % each / subcarriers, at % subcarriers));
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

    // A few cache lines of each row at a time, so that the gains are read from memory once, and nearly in order.
    private unsafe ref struct Loading(DenseChannel channel, ReadOnlySpan<Complex> gains, int wantedUser) : IKernel
    {
        private readonly ReadOnlySpan<Complex> gains = gains[..(channel.Ports * channel.Users * channel.Subcarriers)];

        /// <summary>Σ |re| + |im|. While it is in range, so is every gain.</summary>
        public double Sizes;

        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            int ports = channel.Ports, whole = ports & -TVec.Count;
            Sizes = Load<TVec>(0, whole) + Load<Scalar<double>>(whole, ports);
        }

        [MethodImpl(Simd.Hot)]
        private readonly double Load<TVec>(int from, int to)
            where TVec : unmanaged, IVec<TVec, double>
        {
            (int users, int subcarriers, int wanted) = (channel.Users, channel.Subcarriers, wantedUser);
            ComplexRows rows = channel.links.Rows;
            nint step = 2 * (nint)users * subcarriers;
            TVec sizes = default;
            fixed (Complex* start = gains)
            {
                for (int port = from; port < to; port += TVec.Count)
                {
                    // The processor does not foresee this order, so the next ports are asked for as they lie.
                    double* pair = (double*)start + port * step, ahead = pair + Math.Max(TVec.Count * step, 512);
                    for (int user = 0; user < users; user++)
                    {
                        int link = user == wanted ? 0 : user < wanted ? user + 1 : user;
                        for (int f = 0; f < subcarriers; f++, pair += 2, ahead += 2 * TVec.Count)
                        {
                            Simd.Prefetch(ahead, 2 * sizeof(TVec));
                            TVec re = TVec.LoadPairs(pair, step, out TVec im);
                            rows[f * users + link].Store(port, new ComplexVec<TVec>(re, im));
                            sizes += TVec.Abs(re) + TVec.Abs(im);
                        }
                    }
                }
            }

            return TVec.Sum(sizes);
        }
    }
}
