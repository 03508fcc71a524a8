using System.Numerics;
using System.Runtime.CompilerServices;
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

    /// <summary>Whether each sample by itself lies as in <see cref="InOrder"/>.</summary>
    public bool HasSamplesInOrder(SampleShape shape) => !IsSingle
        && (shape.Subcarriers == 1 || SubcarrierStep == 16)
        && (shape.Users == 1 || UserStep == 16L * shape.Subcarriers)
        && (shape.Ports == 1 || PortStep == 16L * shape.Users * shape.Subcarriers);

    [MethodImpl(Simd.Inline)]
    public byte* Address(long sample, int port = 0, int user = 0, int subcarrier = 0) =>
        (byte*)Start + sample * SampleStep + port * PortStep + user * UserStep + subcarrier * SubcarrierStep;

    [MethodImpl(Simd.Inline)]
    public Complex At(byte* address) => IsSingle ? new(((float*)address)[0], ((float*)address)[1]) : *(Complex*)address;

    /// <summary>Copies as many samples from <paramref name="first"/> on as the target holds, in order.</summary>
    [MethodImpl(Simd.Hot)]
    public void CopyTo(Span<Complex> target, long first, SampleShape shape)
    {
        GainsArray source = this;
        (int users, int subcarriers, int entries) = (shape.Users, shape.Subcarriers, (int)shape.Entries);
        for (int port = 0; port < shape.Ports; port++)
        {
            // The samples take turns at each port, as in Fortran order they share its cache lines.
            for (int sample = 0, start = 0; start < target.Length; sample++, start += entries)
            {
                Span<Complex> links = target.Slice(start + port * users * subcarriers, users * subcarriers);
                for (int f = 0; f < subcarriers; f++)
                {
                    byte* gain = source.Address(first + sample, port, 0, f);
                    for (int at = f; at < links.Length; at += subcarriers, gain += source.UserStep)
                        links[at] = source.At(gain);
                }
            }
        }
    }
}
