using System.Numerics;
using System.Runtime.Intrinsics;
using Fama.Nr;
using Fama.Nr.Ldpc;
using Fama.Numerics;
using Fama.Simulation.Links;

namespace Fama.Simulation.Tests.Links;

/// <summary>Decodes the same received blocks in floating point, in 16 bits and in 8 bits. It takes half a minute, so it runs on request.</summary>
public class FixedPointTests(ITestOutputHelper log)
{
    [Theory(Explicit = true)]
    [InlineData(LdpcAlgorithm.MinSum, 0, -5.04, 0, 2000)]
    [InlineData(LdpcAlgorithm.MinSum, 28, 19.81, 0, 1000)]
    [InlineData(LdpcAlgorithm.MinSum, 0, -12.7, 40, 2000)]
    [InlineData(LdpcAlgorithm.NormalizedMinSum, 0, -5.88, 0, 2000)]
    [InlineData(LdpcAlgorithm.NormalizedMinSum, 28, 19.5, 0, 1000)]
    [InlineData(LdpcAlgorithm.NormalizedMinSum, 0, -13.8, 40, 2000)]
    public void Sixteen_bits_lose_as_many_blocks_as_floating_point(LdpcAlgorithm algorithm, int mcs, double snrDb, double spreadDb, int blocks)
    {
        var format = new TransportFormat(mcs, prbs: 52);
        var output = Outputs.Of(624, 0, (_, _) => 0, k => Math.Pow(10, -(snrDb + spreadDb * (k * 0.618034 % 1 - 0.5)) / 10));
        bool flooding = algorithm == LdpcAlgorithm.MinSum;
        int Failures(CodedModem link) => Enumerable.Range(0, blocks).Count(trial => link.Fails(output, new(1, trial)));

        int floating = Failures(flooding
            ? Link<float, FloatMinSum>(format, Quantization.None(1e30f))
            : Link<float, FloatNormalizedMinSum>(format, Quantization.None(1e30f)));
        int sixteen = Failures(new CodedModem(format, algorithm, 50));
        int eight = Failures(flooding
            ? Link<sbyte, MinSumRule<Vec256<sbyte>, Vector256<sbyte>, sbyte>>(format, new Quantization(8, 127))
            : Link<sbyte, NormalizedMinSumRule<Vec256<sbyte>, Vector256<sbyte>, sbyte>>(format, new Quantization(12, 63)));

        log.WriteLine($"{algorithm}, MCS {mcs}, {snrDb} ± {spreadDb / 2} dB, {blocks} blocks: floating point {floating}, 16 bits {sixteen}, 8 bits {eight}");
        Assert.Equal(floating, sixteen, 0.1 * floating);
    }

    private static CodedModem Link<T, TRule>(TransportFormat format, Quantization quantization)
        where T : unmanaged, INumber<T>
        where TRule : ICheckRule<Vector256<T>> =>
        new(format, new TransportDecoder(
            format, new MessagePassing<Vec256<T>, Vector256<T>, T, TRule>(format.Code, format.UsedRows(), quantization), 50));

    private readonly struct FloatMinSum : ICheckRule<Vector256<float>>
    {
        public static bool Layered => false;

        public static Vector256<float> Reliability(Vector256<float> llr) => Vector256.Abs(llr);

        public static Vector256<float> Join(Vector256<float> a, Vector256<float> b) => Vector256.Min(a, b);

        public static Vector256<float> Magnitude(Vector256<float> reliability) => reliability;
    }

    private readonly struct FloatNormalizedMinSum : ICheckRule<Vector256<float>>
    {
        public static bool Layered => true;

        public static Vector256<float> Reliability(Vector256<float> llr) => FloatMinSum.Reliability(llr);

        public static Vector256<float> Join(Vector256<float> a, Vector256<float> b) => FloatMinSum.Join(a, b);

        public static Vector256<float> Magnitude(Vector256<float> reliability) => reliability * 0.75f;
    }
}
