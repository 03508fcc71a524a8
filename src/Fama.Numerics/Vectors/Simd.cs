using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Fama.Numerics;

/// <summary>A loop over doubles that is generic over the vector width. Its arguments are the struct's fields.</summary>
/// <remarks>
/// A kernel may take pointers from the views in its fields, in methods marked <see cref="Simd.Hot"/>. The struct then
/// stays on its caller's stack until the method returns, and keeps the memory of those views alive.
/// </remarks>
internal interface IKernel
{
    void Run<TVec>()
        where TVec : unmanaged, IVec<TVec, double>;
}

/// <summary>The same for a loop over floats or integers, which may work on their bits.</summary>
internal interface IKernel<T>
    where T : unmanaged
{
    void Run<TVec>()
        where TVec : unmanaged, IBitVec<TVec, T>;
}

/// <summary>Runs kernels at the widest vectors that this processor has.</summary>
internal static class Simd
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>For a kernel's loop: compiled once, fully optimised, with the whole inlining budget to itself.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>Bytes in the widest vector, and in a cache line.</summary>
    public const int MaxBytes = 64;

    /// <summary>Doubles in the widest vector. Every row is padded to a multiple of this, so no loop has a tail.</summary>
    public const int MaxCount = MaxBytes / sizeof(double);

    /// <summary>Bits in a vector, or 64 without vectors. FAMA_VECTOR_BITS forces a width, in software if need be, for tests.</summary>
    public static readonly int Bits = Environment.GetEnvironmentVariable("FAMA_VECTOR_BITS") switch
    {
        "128" => 128,
        "256" => 256,
        "512" => 512,
        _ when Vector512.IsHardwareAccelerated => 512,
        _ when Vector256.IsHardwareAccelerated => 256,
        _ when Vector128.IsHardwareAccelerated => 128,
        _ => 64,
    };

    /// <summary>Rounds a number of doubles up to whole vectors of any width.</summary>
    public static int Pad(int length) => (length + MaxCount - 1) & -MaxCount;

    /// <summary>Rounds a number of entries up to whole vectors of any width and any type, even bytes.</summary>
    public static int PadAnyType(int length) => (length + MaxBytes - 1) & -MaxBytes;

    /// <summary>Asks for memory that will be read soon. It is only a hint, so any address is allowed.</summary>
    [MethodImpl(Inline)]
    public static unsafe void Prefetch(void* start, int bytes)
    {
        for (int at = 0; Sse.IsSupported && at < bytes; at += MaxBytes) Sse.Prefetch0((byte*)start + at);
    }

    /// <summary>Runs a kernel and hands it back with whatever results it holds.</summary>
    [MethodImpl(Inline)]
    public static TKernel Run<TKernel>(TKernel kernel)
        where TKernel : struct, IKernel, allows ref struct
    {
        if (Bits == 256) kernel.Run<Vec256<double>>();
        else if (Bits == 512) kernel.Run<Vec512<double>>();
        else if (Bits == 128) kernel.Run<Vec128<double>>();
        else kernel.Run<Scalar<double>>();
        return kernel;
    }
}

/// <summary>Runs kernels over floats or integers. Where the processor has no vectors, they run on 128 bits in software.</summary>
internal static class Simd<T>
    where T : unmanaged
{
    [MethodImpl(Simd.Inline)]
    public static TKernel Run<TKernel>(TKernel kernel)
        where TKernel : struct, IKernel<T>, allows ref struct => Run(kernel, Simd.Bits);

    /// <summary>Runs a kernel at a given width, so that one test can compare the widths.</summary>
    [MethodImpl(Simd.Inline)]
    public static TKernel Run<TKernel>(TKernel kernel, int bits)
        where TKernel : struct, IKernel<T>, allows ref struct
    {
        if (bits == 256) kernel.Run<Vec256<T>>();
        else if (bits == 512) kernel.Run<Vec512<T>>();
        else kernel.Run<Vec128<T>>();
        return kernel;
    }
}
