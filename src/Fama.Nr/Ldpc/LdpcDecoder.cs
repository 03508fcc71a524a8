using System.Runtime.Intrinsics;
using Fama.Numerics;

namespace Fama.Nr.Ldpc;

/// <summary>Decodes the code blocks of one code.</summary>
internal abstract class LdpcDecoder
{
    /// <summary>The input: an LLR for each codeword bit up to the last row's extension, 0 for those not received.</summary>
    public abstract Span<float> Llrs { get; }

    /// <summary>A decoder that uses the given rows of the base graph, among them the core.</summary>
    public static LdpcDecoder Create(LdpcCode code, int[] rows, LdpcAlgorithm algorithm, int vectorBits) => vectorBits switch
    {
        512 => Create<Vec512<short>, Vector512<short>, Vec512<float>, Vector512<float>>(code, rows, algorithm),
        256 => Create<Vec256<short>, Vector256<short>, Vec256<float>, Vector256<float>>(code, rows, algorithm),
        _ => Create<Vec128<short>, Vector128<short>, Vec128<float>, Vector128<float>>(code, rows, algorithm),
    };

    /// <summary>Iterates on <see cref="Llrs"/> until the core's checks and the CRC pass.</summary>
    /// <returns>Whether the packed <paramref name="message"/> has no undecided bit and passes its CRC.</returns>
    public abstract bool Decode(int maxIterations, Crc crc, Span<byte> message, out int iterations);

    private static LdpcDecoder Create<TShorts, TBareShorts, TFloats, TBareFloats>(LdpcCode code, int[] rows, LdpcAlgorithm algorithm)
        where TShorts : unmanaged, IBitVec<TShorts, short>, IBareVec<TBareShorts, short>
        where TBareShorts : unmanaged
        where TFloats : unmanaged, IBitVec<TFloats, float>, IBareVec<TBareFloats, float>
        where TBareFloats : unmanaged => algorithm switch
        {
            LdpcAlgorithm.MinSum =>
                new MessagePassing<TShorts, TBareShorts, short, MinSumRule<TShorts, TBareShorts, short>>(
                    code, rows, Quantization.SixteenBits),
            LdpcAlgorithm.NormalizedMinSum =>
                new MessagePassing<TShorts, TBareShorts, short, NormalizedMinSumRule<TShorts, TBareShorts, short>>(
                    code, rows, Quantization.SixteenBits),
            LdpcAlgorithm.SumProduct =>
                new MessagePassing<TFloats, TBareFloats, float, SumProductRule<TFloats, TBareFloats>>(
                    code, rows, Quantization.None(SumProductRule<TFloats, TBareFloats>.Limit)),
            _ => throw new ArgumentOutOfRangeException(nameof(algorithm)),
        };
}
