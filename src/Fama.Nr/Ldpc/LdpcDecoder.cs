using System.Runtime.Intrinsics;
using Fama.Nr.Transport;
using Fama.Nr.Vectors;

namespace Fama.Nr.Ldpc;

/// <summary>Decodes the code blocks of one code.</summary>
internal abstract class LdpcDecoder
{
    /// <summary>The input: an LLR for each codeword bit up to the last row's extension, 0 for those not received.</summary>
    public abstract Span<float> Llrs { get; }

    /// <summary>A decoder that uses the given rows of the base graph, among them the core.</summary>
    public static LdpcDecoder Create(LdpcCode code, int[] rows, LdpcAlgorithm algorithm, int vectorBits)
    {
        return vectorBits switch
        {
            512 => With<Lanes512<short>, Vector512<short>, Lanes512<float>, Vector512<float>>(),
            256 => With<Lanes256<short>, Vector256<short>, Lanes256<float>, Vector256<float>>(),
            _ => With<Lanes128<short>, Vector128<short>, Lanes128<float>, Vector128<float>>(),
        };

        LdpcDecoder With<TL, TV, TFloatL, TFloatV>()
            where TL : ILanes<TV, short>
            where TV : unmanaged
            where TFloatL : ILanes<TFloatV, float>
            where TFloatV : unmanaged => algorithm switch
            {
                LdpcAlgorithm.MinSum => new MessagePassing<TL, TV, short, MinSumRule<TL, TV, short>>(code, rows, Quantization.SixteenBits),
                LdpcAlgorithm.NormalizedMinSum => new MessagePassing<TL, TV, short, NormalizedMinSumRule<TL, TV, short>>(code, rows, Quantization.SixteenBits),
                LdpcAlgorithm.SumProduct => new MessagePassing<TFloatL, TFloatV, float, SumProductRule<TFloatL, TFloatV>>(
                    code, rows, Quantization.None(SumProductRule<TFloatL, TFloatV>.Limit)),
                _ => throw new ArgumentOutOfRangeException(nameof(algorithm)),
            };
    }

    /// <summary>Iterates on <see cref="Llrs"/> until the core's checks and the CRC pass.</summary>
    /// <returns>Whether the packed <paramref name="message"/> has no undecided bit and passes its CRC.</returns>
    public abstract bool Decode(int maxIterations, Crc crc, Span<byte> message, out int iterations);
}
