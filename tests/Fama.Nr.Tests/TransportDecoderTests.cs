namespace Fama.Nr.Tests;

public class TransportDecoderTests
{
    public static TheoryData<LdpcAlgorithm> Algorithms => LdpcDecoderTests.Algorithms;

    [Theory]
    [InlineData(0, 52, 156, 1, 1)]
    [InlineData(0, 52, 156, 1, 2)]
    [InlineData(9, 52, 156, 1, 3)]
    [InlineData(27, 31, 131, 2, 0)]
    [InlineData(8, 200, 156, 3, 0)]
    [InlineData(0, 1, 156, 1, 0)]
    public void A_clean_block_comes_back(int mcs, int prbs, int rePerPrb, int table, int rv)
    {
        var format = new TransportFormat(mcs, prbs, rePerPrb, table, rv);
        var (payload, llrs) = Samples.Send(format, new Random(1), _ => 15);
        Assert.All(Enum.GetValues<LdpcAlgorithm>(), algorithm => Assert.True(new TransportDecoder(format, algorithm).Recovers(payload, llrs)));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void A_block_of_erasures_fails_though_the_zero_word_passes_its_crc(LdpcAlgorithm algorithm)
    {
        var format = new TransportFormat(mcs: 0, prbs: 52);
        var decoder = new TransportDecoder(format, algorithm);
        byte[] zeros = new byte[format.Size / 8];
        bool Decodes(float llr) => decoder.Recovers(zeros, [.. Enumerable.Repeat(llr, format.CodedBits)]);

        Assert.True(Decodes(1));
        Assert.False(Decodes(0));
        Assert.False(Decodes(float.NaN));
        Assert.True(Decodes(float.PositiveInfinity));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Repeated_bits_add_their_llrs(LdpcAlgorithm algorithm)
    {
        var format = new TransportFormat(mcs: 0, prbs: 52);
        Assert.Equal((1928, 208, 16_224), (format.Size, format.LiftingSize, format.CodedBits));
        var random = new Random(2);
        var (payload, llrs) = Samples.Send(format, random, _ => 0);

        // Bit e of the rate-matched block comes again a buffer later. Swamp both with errors that cancel only in the sum.
        const int Buffer = 50 * 208 - 136, Symbols = 8112;
        for (int e = 0; e + Buffer < format.CodedBits; e++)
        {
            float error = (float)(100 * random.Normal());
            llrs[e % Symbols * 2 + e / Symbols] += error;
            llrs[(e + Buffer) % Symbols * 2 + (e + Buffer) / Symbols] -= error;
        }

        Assert.True(new TransportDecoder(format, algorithm).Recovers(payload, llrs));
    }

    [Theory]
    [InlineData(LdpcAlgorithm.MinSum)]
    [InlineData(LdpcAlgorithm.NormalizedMinSum)]
    public void Min_sum_does_not_depend_on_the_scale_of_its_llrs(LdpcAlgorithm algorithm)
    {
        var format = new TransportFormat(mcs: 4, prbs: 20);
        var (payload, llrs) = Samples.Send(format, new Random(3), _ => 0);
        var decoder = new TransportDecoder(format, algorithm);
        Assert.True(decoder.Recovers(payload, llrs));
        int iterations = decoder.Iterations;

        foreach (int exponent in new[] { -90, -20, 20, 90 })
        {
            Assert.True(decoder.Recovers(payload, Array.ConvertAll(llrs, llr => float.ScaleB(llr, exponent))));
            Assert.Equal(iterations, decoder.Iterations);
        }
    }

    [Fact]
    public void One_lost_code_block_fails_the_transport_block()
    {
        var format = new TransportFormat(mcs: 16, prbs: 52);
        var (payload, llrs) = Samples.Send(format, new Random(4), bit => bit < format.CodedBits * 2 / 3 ? 10 : -3);
        Assert.Equal(3, format.CodeBlocks);
        Assert.False(new TransportDecoder(format).Decode(llrs, payload));
    }

    [Fact]
    public void Spans_of_the_wrong_length_are_refused()
    {
        var format = new TransportFormat(mcs: 0, prbs: 1);
        Assert.Throws<ArgumentException>("llrs", () => new TransportDecoder(format).Decode(new float[311], new byte[4]));
        Assert.Throws<ArgumentException>("payload", () => new TransportDecoder(format).Decode(new float[312], new byte[5]));
        Assert.Throws<ArgumentException>("payload", () => new TransportEncoder(format).Encode(new byte[3], new byte[39]));
        Assert.Throws<ArgumentException>("coded", () => new TransportEncoder(format).Encode(new byte[4], new byte[38]));
    }
}
