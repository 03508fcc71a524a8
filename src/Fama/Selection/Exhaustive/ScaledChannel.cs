using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Channels;
using Fama.Numerics;

namespace Fama.Selection;

/// <summary>
/// A channel in the precision of a screen, shared by its threads. Each port is scaled so that Φ has a unit diagonal,
/// which leaves every SINR as it was, and h so that the best single port has an SINR of 1.
/// </summary>
internal sealed unsafe class ScaledChannel
{
    private readonly AlignedBuffer<double> gains = new(), scales = new();

    public int Ports { get; private set; }

    public int Users { get; private set; }

    public int Subcarriers { get; private set; }

    /// <summary>Entries from one plane to the next, with zeros after the last port. It is odd in cache lines, to use every cache set.</summary>
    public int Stride => ((Ports + 23) & -16) | 16;

    /// <summary>The true SINR that a scaled SINR of 1 stands for.</summary>
    public double Unit { get; private set; }

    /// <summary>The real plane of a link. Its imaginary plane and the next user's follow.</summary>
    public T* Link<T>(int subcarrier, int user)
        where T : unmanaged => (T*)((double*)gains.Row) + 2L * (subcarrier * Users + user) * Stride;

    /// <summary>Takes a channel whose h is not all zero.</summary>
    [MethodImpl(Simd.Hot)]
    public void Load<T>(DenseChannel probe, double noisePower)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (Ports, Users, Subcarriers) = (probe.Ports, probe.Users, probe.Subcarriers);
        int ports = Ports, padded = Simd.Pad(ports);
        gains.Reserve(2L * Subcarriers * Users * Stride * sizeof(T) / sizeof(double));
        scales.Reserve((long)Subcarriers * padded);
        double unit = 0;
        for (int f = 0; f < Subcarriers; f++)
        {
            double* scale = ((double*)scales.Row) + (long)f * padded;
            ComplexRow h = probe.Wanted(f);
            SelectionNoise.PortVariances(probe.Interferers(f), ports, noisePower, scales.Row.Slice(f * padded, padded));
            for (int k = 0; k < padded; k++)
            {
                double inverse = 1 / scale[k];
                unit = double.MaxNative(unit, (h.Re[k] * h.Re[k] + h.Im[k] * h.Im[k]) * inverse);
                scale[k] = Math.Sqrt(inverse);
            }
        }

        Unit = unit;
        for (int f = 0; f < Subcarriers; f++)
        {
            for (int user = 0; user < Users; user++)
            {
                double factor = user == 0 ? 1 / Math.Sqrt(unit) : 1;
                Convert(probe.Link(f, user).Re, ((double*)scales.Row) + (long)f * padded, factor, Link<T>(f, user));
                Convert(probe.Link(f, user).Im, ((double*)scales.Row) + (long)f * padded, factor, Link<T>(f, user) + Stride);
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Convert<T>(double* source, double* scale, double factor, T* target)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int k = 0, ports = Ports, half = Vector<double>.Count;
        for (; typeof(T) == typeof(float) && k + 2 * half <= ports; k += 2 * half)
            Vector.Narrow(Vector.Load(source + k) * Vector.Load(scale + k) * factor, Vector.Load(source + k + half) * Vector.Load(scale + k + half) * factor).Store((float*)target + k);
        for (; k < ports; k++) target[k] = T.CreateTruncating(source[k] * scale[k] * factor);
        new Span<T>(target + ports, Stride - ports).Clear();
    }
}
