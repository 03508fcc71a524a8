using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Fama.Numerics;

/// <summary>A loop that is generic over the vector width. Its arguments are the struct's fields.</summary>
internal interface IKernel
{
    void Run<TVec>()
        where TVec : unmanaged, IVec<TVec>;
}

/// <summary>Runs kernels at the widest vectors that this processor has.</summary>
internal static class Simd
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>For a kernel's loop: compiled once, fully optimised, with the whole inlining budget to itself.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>Doubles in the widest vector. Every row is padded to a multiple of this, so no loop has a tail.</summary>
    public const int MaxCount = 8;

    /// <summary>Bits in a vector. FAMA_VECTOR_BITS forces a width, in software if need be, so that any machine can test all.</summary>
    public static readonly int Bits = Environment.GetEnvironmentVariable("FAMA_VECTOR_BITS") switch
    {
        "128" => 128,
        "256" => 256,
        "512" => 512,
        _ => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 64,
    };

    public static int Pad(int length) => (length + MaxCount - 1) & -MaxCount;

    /// <summary>Runs a kernel and hands it back with whatever results it holds.</summary>
    [MethodImpl(Inline)]
    public static TKernel Run<TKernel>(TKernel kernel)
        where TKernel : struct, IKernel, allows ref struct
    {
        if (Bits == 256) kernel.Run<Vec256>();
        else if (Bits == 512) kernel.Run<Vec512>();
        else if (Bits == 128) kernel.Run<Vec128>();
        else kernel.Run<Vec64>();
        return kernel;
    }
}
