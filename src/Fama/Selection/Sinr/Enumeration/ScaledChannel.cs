using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Channels;

namespace Fama.Selection;

/// <summary>
/// A channel in the precision of a screen, shared by its threads. Each port is scaled so that Φ has a unit diagonal,
/// which leaves every SINR as it was, and h so that the best single port has an SINR of 1.
/// </summary>
internal sealed class ScaledChannel
{
    private readonly AlignedBuffer<double> gains = new(), scales = new();

    public int Ports { get; private set; }

    public int Users { get; private set; }

    public int Subcarriers { get; private set; }

    /// <summary>Entries from plane to plane, with zeros after the last port. It is odd in cache lines, to use every cache set.</summary>
    public int Stride => ((Ports + 23) & -16) | 16;

    /// <summary>The true SINR that a scaled SINR of 1 stands for.</summary>
    public double Unit { get; private set; }

    /// <summary>The real and the imaginary plane of each link of one subcarrier, the wanted one first.</summary>
    [MethodImpl(Simd.Inline)]
    public Row<T> Links<T>(int subcarrier)
        where T : unmanaged => gains.Row.As<T>().Slice((nint)2 * subcarrier * Users * Stride, 2 * Users * Stride);

    /// <summary>Takes a channel whose h is not all zero.</summary>
    [MethodImpl(Simd.Hot)]
    public void Load<T>(DenseChannel dense, double noisePower)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (Ports, Users, Subcarriers) = (dense.Ports, dense.Users, dense.Subcarriers);
        int ports = Ports, padded = Simd.Pad(ports);
        gains.Reserve(2L * Subcarriers * Users * Stride * Unsafe.SizeOf<T>() / sizeof(double));
        scales.Reserve((long)Subcarriers * padded);
        double unit = 0;
        for (int f = 0; f < Subcarriers; f++)
        {
            Row<double> scale = scales.Row.Slice(f * padded, padded);
            ComplexRow h = dense.Wanted(f);
            SelectionNoise.PortVariances(dense.Interferers(f), ports, noisePower, scale);
            for (int k = 0; k < padded; k++)
            {
                double inverse = 1 / scale[k];
                unit = double.MaxNative(unit, h[k].Power() * inverse);
                scale[k] = Math.Sqrt(inverse);
            }
        }

        Unit = unit;
        for (int f = 0; f < Subcarriers; f++)
        {
            Row<double> scale = scales.Row.Slice(f * padded, padded);
            Row<T> planes = Links<T>(f);
            for (int user = 0; user < Users; user++)
            {
                double factor = user == 0 ? 1 / Math.Sqrt(unit) : 1;
                ComplexRow link = dense.Link(f, user);
                Convert(link.Re, scale, factor, planes.Slice(2 * user * Stride, Stride));
                Convert(link.Im, scale, factor, planes.Slice((2 * user + 1) * Stride, Stride));
            }
        }
    }

    [MethodImpl(Simd.Inline)]
    private static void Convert<T>(Row<double> source, Row<double> scale, double factor, Row<T> target)
        where T : unmanaged
    {
        Simd.Run(new Scaling<T>(source, scale, factor, target));
        target.Span[source.Length..].Clear();
    }

    [method: MethodImpl(Simd.Inline)]
    private readonly unsafe struct Scaling<T>(Row<double> source, Row<double> scale, double factor, Row<T> target) : IKernel
        where T : unmanaged
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* from = source, by = scale;
            T* to = target;
            TVec common = TVec.All(factor);
            for (nint k = 0, end = source.Length; k < end; k += TVec.Count)
            {
                TVec scaled = TVec.Load(from + k) * TVec.Load(by + k) * common;
                if (typeof(T) == typeof(float)) scaled.StoreAsFloats((float*)to + k);
                else scaled.Store((double*)to + k);
            }
        }
    }
}
