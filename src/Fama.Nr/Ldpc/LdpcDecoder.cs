using System.Numerics;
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
    public static LdpcDecoder Create(LdpcCode code, int[] rows, LdpcAlgorithm algorithm, Quantization quantization, int vectorBits)
    {
        return (algorithm, quantization.Bits) switch
        {
            (LdpcAlgorithm.SumProduct, _) => vectorBits switch
            {
                512 => SumProduct<Lanes512<float>, Vector512<float>>(),
                256 => SumProduct<Lanes256<float>, Vector256<float>>(),
                _ => SumProduct<Lanes128<float>, Vector128<float>>(),
            },
            (LdpcAlgorithm.MinSum or LdpcAlgorithm.NormalizedMinSum, 8) => FixedPoint<sbyte>(),
            (LdpcAlgorithm.MinSum or LdpcAlgorithm.NormalizedMinSum, _) => FixedPoint<short>(),
            _ => throw new ArgumentOutOfRangeException(nameof(algorithm)),
        };

        LdpcDecoder FixedPoint<T>()
            where T : unmanaged, INumber<T> => vectorBits switch
            {
                512 => MinSum<Lanes512<T>, Vector512<T>, T>(),
                256 => MinSum<Lanes256<T>, Vector256<T>, T>(),
                _ => MinSum<Lanes128<T>, Vector128<T>, T>(),
            };

        LdpcDecoder MinSum<TL, TV, T>()
            where TL : ILanes<TV, T>
            where TV : unmanaged
            where T : unmanaged, INumber<T> => algorithm == LdpcAlgorithm.MinSum
                ? new MessagePassing<TL, TV, T, MinSumRule<TL, TV, T>>(code, rows, quantization)
                : new MessagePassing<TL, TV, T, NormalizedMinSumRule<TL, TV, T>>(code, rows, quantization);

        LdpcDecoder SumProduct<TL, TV>()
            where TL : ILanes<TV, float>
            where TV : unmanaged =>
            new MessagePassing<TL, TV, float, SumProductRule<TL, TV>>(code, rows, new Quantization(32, 1, (int)SumProductRule<TL, TV>.Limit));
    }

    /// <summary>Iterates on <see cref="Llrs"/> until the core's checks and the CRC pass.</summary>
    /// <returns>Whether the packed <paramref name="message"/> has no undecided bit and passes its CRC.</returns>
    public abstract bool Decode(int maxIterations, Crc crc, Span<byte> message, out int iterations);
}
