using System.Runtime.CompilerServices;

namespace Fama.FastPaths;

/// <summary>A narrowband channel in single precision, and a limit on its errors. The ports lie in slots, in any order.</summary>
internal sealed class RoundedGains
{
    /// <summary>The relative error of one rounding to single precision.</summary>
    public const double Rounding = 1.0 / (1 << 24);

    /// <summary>Floats in the widest vector.</summary>
    public const int MaxCount = Simd.MaxBytes / sizeof(float);

    private readonly AlignedBuffer<float> gains = new(), empty, interference;
    private readonly int[] portOfSlot;

    /// <param name="portOfSlot">The port in each slot, or −1 for none.</param>
    /// <param name="error">The most by which a gain is out, as a share of the limit on its link's amplitude.</param>
    public RoundedGains(int[] portOfSlot, double error)
    {
        (this.portOfSlot, Error) = (portOfSlot, error);
        Stride = StrideFor(Slots);
        (empty, interference) = (new(Stride), new(Stride));
        for (int slot = 0; slot < Stride; slot++) empty.Row[slot] = slot < Slots && portOfSlot[slot] >= 0 ? 0 : float.PositiveInfinity;
    }

    public int Slots => portOfSlot.Length;

    public double Error { get; }

    /// <summary>The links that have been written, the wanted one first.</summary>
    public int Links { get; private set; }

    /// <summary>For each link, a plane of real parts and a plane of imaginary parts.</summary>
    public Row<float> Planes => gains.Row;

    /// <summary>The floats from one plane to the next.</summary>
    public int Stride { get; }

    /// <summary>Σ|g|² over the interferers. It is infinite in a slot without a port, which therefore never wins.</summary>
    public Row<float> Interference => (Links > 1 ? interference : empty).Row;

    /// <summary>No port's |h|² exceeds this.</summary>
    public double WantedLimit { get; private set; }

    /// <summary>No port's Σ|g|² exceeds this.</summary>
    public double InterferenceLimit { get; private set; }

    /// <summary>Where the next link goes.</summary>
    public RoundedLink Next
    {
        [MethodImpl(Simd.Inline)]
        get => new(Planes.Slice(2 * (nint)Links * Stride, 2 * Stride), Interference, interference.Row);
    }

    public static int Pad(int floats) => (floats + MaxCount - 1) & -MaxCount;

    /// <summary>An odd number of cache lines, which spreads planes of so many floats over the cache's sets.</summary>
    public static int StrideFor(int floats) => Pad(floats) | MaxCount;

    public int PortOf(int slot) => portOfSlot[slot];

    /// <summary>Starts again unless all the links that are here are among so many leading ones.</summary>
    public void Keep(int links) => Links = links < Links ? 0 : Links;

    [MethodImpl(Simd.Inline)]
    public void Reserve(int links)
    {
        object? before = gains.Row.Owner;
        if (gains.Reserve(2L * links * Stride).Owner != before) Links = 0;
    }

    /// <summary>Counts the link that was written to <see cref="Next"/>, whose |gain|² never exceeds this limit.</summary>
    [MethodImpl(Simd.Inline)]
    public void Add(double limit)
    {
        if (Links++ == 0) (WantedLimit, InterferenceLimit) = (limit, 0);
        else InterferenceLimit += limit;
    }
}

/// <summary>For kernels: takes one link of <see cref="RoundedGains"/>, and adds its power to that of the interferers before it.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly unsafe struct RoundedLink(Row<float> planes, Row<float> before, Row<float> after)
{
    private readonly float* re = planes, powerBefore = before, powerAfter = after;
    private readonly nint stride = planes.Length / 2;

    [MethodImpl(Simd.Inline)]
    public void Store<TVec>(nint slot, ComplexVec<TVec> gain)
        where TVec : unmanaged, IVec<TVec, float>
    {
        gain.Re.Store(re + slot);
        gain.Im.Store(re + stride + slot);
        gain.AddPowerTo(TVec.Load(powerBefore + slot)).Store(powerAfter + slot);
    }
}
