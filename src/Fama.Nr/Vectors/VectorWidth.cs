using System.Runtime.Intrinsics;

namespace Fama.Nr.Vectors;

/// <summary>Chooses the width of the kernels.</summary>
internal static class VectorWidth
{
    /// <summary>The bytes of the widest vector. Buffers are padded by this much, so kernels have no scalar tails.</summary>
    public const int MaxBytes = 64;

    /// <summary>The widest that the processor runs well, unless FAMA_VECTOR_BITS forces one.</summary>
    public static int Bits => Environment.GetEnvironmentVariable("FAMA_VECTOR_BITS") switch
    {
        "128" => 128,
        "256" => 256,
        "512" => 512,
        _ => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128,
    };

    /// <summary>Rounds a number of elements up to whole vectors of any width and element.</summary>
    public static int Pad(int count) => (count + MaxBytes - 1) / MaxBytes * MaxBytes;
}
