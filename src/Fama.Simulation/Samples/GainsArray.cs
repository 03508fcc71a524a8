using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Channels;
using Fama.Numerics;

namespace Fama.Simulation.Samples;

/// <summary>Where a caller's complex gains lie in memory that does not move. The steps along the four axes are in bytes.</summary>
internal readonly unsafe record struct GainsArray(nint Start, long SampleStep, long PortStep, long UserStep, long SubcarrierStep)
{
    /// <summary>Whether each gain is two floats, and not two doubles.</summary>
    public bool IsSingle { get; init; }

    /// <summary>Doubles as (sample, port, user, subcarrier), the last running fastest.</summary>
    public static GainsArray InOrder(nint start, SampleShape shape) =>
        new(start, 16 * shape.Entries, 16L * shape.Users * shape.Subcarriers, 16L * shape.Subcarriers, 16);

    /// <summary>The bytes of a gain.</summary>
    public int Bytes => IsSingle ? 8 : 16;

    /// <summary>Whether each sample by itself lies as (port, user, subcarrier), with no gaps.</summary>
    public bool HasSamplesInOrder(SampleShape shape) =>
        (shape.Subcarriers == 1 || SubcarrierStep == Bytes)
        && (shape.Users == 1 || UserStep == (long)Bytes * shape.Subcarriers)
        && (shape.Ports == 1 || PortStep == (long)Bytes * shape.Users * shape.Subcarriers);

    public Complex this[long sample, int port, int user, int subcarrier] => At(Address(sample, port, user, subcarrier));

    /// <summary>So many gains from the start of a sample, which must be doubles without gaps.</summary>
    public ReadOnlySpan<Complex> From(long sample, int count) => new(Address(sample), count);

    [MethodImpl(Simd.Inline)]
    public void Prefetch(long sample, int port, int bytes) => Simd.Prefetch(Address(sample, port), bytes);

    /// <summary>Puts each user's gain at a port into its link, or adds it. Returns a user whose gain is out of range, or −1.</summary>
    [MethodImpl(Simd.Hot)]
    public int Gather(long sample, int port, int subcarrier, int wanted, in ComplexRows links, bool adds)
    {
        (GainsArray source, nint stride) = (this, links.Stride);
        byte* gains = Address(sample, port, 0, subcarrier);
        double* sum = links.Start;
        for (int link = 0, count = links.Count; link < count; link++, sum += 2 * stride)
        {
            int user = SampleBlock.UserOf(link, wanted);
            Complex gain = source.At(gains + user * source.UserStep);
            if (!DenseChannel.IsInRange(gain))
                return user;
            (sum[0], sum[stride]) = adds ? (sum[0] + gain.Real, sum[stride] + gain.Imaginary) : (gain.Real, gain.Imaginary);
        }
        return -1;
    }

    /// <summary>Copies so many samples from <paramref name="first"/> on, in order.</summary>
    public void CopyTo(Span<Complex> target, long first, int count, SampleShape shape)
    {
        fixed (Complex* start = target[..(int)(count * shape.Entries)])
            CopyTo(start, first, count, shape);
    }

    [MethodImpl(Simd.Inline)]
    private byte* Address(long sample, int port = 0, int user = 0, int subcarrier = 0) =>
        (byte*)Start + sample * SampleStep + port * PortStep + user * UserStep + subcarrier * SubcarrierStep;

    [MethodImpl(Simd.Inline)]
    private Complex At(byte* address) => IsSingle ? new(((float*)address)[0], ((float*)address)[1]) : *(Complex*)address;

    [MethodImpl(Simd.Hot)]
    private void CopyTo(Complex* target, long first, int count, SampleShape shape)
    {
        GainsArray source = this;
        if (HasSamplesInOrder(shape))
        {
            for (int sample = 0; sample < count; sample++)
                source.Copy(Address(first + sample), Bytes, target + sample * shape.Entries, 1, shape.Entries);
            return;
        }

        if (count == 1 && shape.Subcarriers == 1)
        {
            for (int port = 0; port < shape.Ports; port++)
                source.Copy(source.Address(first, port), UserStep, target + port * shape.Users, 1, shape.Users);
            return;
        }

        // The samples run fastest here, as in Fortran order they share cache lines.
        for (int port = 0; port < shape.Ports; port++)
        {
            for (int user = 0; user < shape.Users; user++)
            {
                byte* gain = source.Address(first, port, user);
                for (int f = 0; f < shape.Subcarriers; f++, gain += source.SubcarrierStep)
                {
                    Simd.Prefetch(gain + source.PortStep, count * source.Bytes + 48);
                    source.Copy(gain, source.SampleStep, target++, shape.Entries, count);
                }
            }
        }
    }

    [MethodImpl(Simd.Inline)]
    private void Copy(byte* from, long bytesApart, Complex* to, long entriesApart, long count)
    {
        for (; count > 0; count--, from += bytesApart, to += entriesApart)
            (IsSingle ? Vec128<double>.LoadFloats((float*)from) : Vec128<double>.Load((double*)from)).Store((double*)to);
    }
}
