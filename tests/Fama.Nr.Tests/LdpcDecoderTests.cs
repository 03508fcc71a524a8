using Fama.Nr.Ldpc;

namespace Fama.Nr.Tests;

public class LdpcDecoderTests
{
    public static TheoryData<LdpcAlgorithm> Algorithms => [.. Enum.GetValues<LdpcAlgorithm>()];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Every_lifting_size_decodes_alike_at_every_width(LdpcAlgorithm algorithm)
    {
        var random = new Random(1);
        foreach (var graph in new[] { BaseGraph.One, BaseGraph.Two })
        {
            foreach (int z in LdpcCode.LiftingSizes)
            {
                var block = new NoisyBlock(graph, z, rows: 12 + z % 31, random, _ => 7);
                var results = Array.ConvertAll(Samples.Widths, width => block.Decode(algorithm, 50, width));
                Assert.All(results, result => Assert.Equal(block.Message, result.Message));
                Assert.All(results, result => Assert.NotNull(result.Iterations));
                if (algorithm != LdpcAlgorithm.SumProduct)
                    Assert.Single(results.DistinctBy(result => result.Iterations));
            }
        }
    }

    [Theory]
    [InlineData(LdpcAlgorithm.MinSum, 1, 52)]
    [InlineData(LdpcAlgorithm.MinSum, 2, 7)]
    [InlineData(LdpcAlgorithm.NormalizedMinSum, 1, 15)]
    [InlineData(LdpcAlgorithm.NormalizedMinSum, 2, 104)]
    public void Even_a_failed_block_ends_on_the_same_bits_at_every_width(LdpcAlgorithm algorithm, int graph, int z)
    {
        var block = new NoisyBlock(graph == 1 ? BaseGraph.One : BaseGraph.Two, z, rows: 20, new Random(z), _ => -5);
        var results = Array.ConvertAll(Samples.Widths, width => block.Decode(algorithm, 20, width));
        Assert.All(results, result => Assert.Null(result.Iterations));
        Assert.All(results, result => Assert.Equal(results[0].Message, result.Message));
    }

    // The spread is that of the SNR over the bits, in dB, as on a channel with deep fades.
    [Theory]
    [InlineData(LdpcAlgorithm.MinSum, 2, 42, -3.5, 0)]
    [InlineData(LdpcAlgorithm.MinSum, 1, 6, 6.0, 0)]
    [InlineData(LdpcAlgorithm.MinSum, 2, 42, -14.0, 60)]
    [InlineData(LdpcAlgorithm.MinSum, 1, 6, 24.0, 60)]
    [InlineData(LdpcAlgorithm.NormalizedMinSum, 2, 42, -4.2, 0)]
    [InlineData(LdpcAlgorithm.NormalizedMinSum, 1, 6, 5.6, 0)]
    [InlineData(LdpcAlgorithm.NormalizedMinSum, 2, 42, -15.0, 60)]
    [InlineData(LdpcAlgorithm.SumProduct, 2, 22, -1.3, 0)]
    public void Blocks_fare_as_in_double_precision(LdpcAlgorithm algorithm, int graph, int rows, double snrDb, double spreadDb)
    {
        const int Blocks = 40, Most = 20;
        var random = new Random(3);
        int decoded = 0, differing = 0, iterations = 0, plainIterations = 0;
        for (int i = 0; i < Blocks; i++)
        {
            var block = new NoisyBlock(graph == 1 ? BaseGraph.One : BaseGraph.Two, 36, rows, random, _ => snrDb + spreadDb * (random.NextDouble() - 0.5));
            int? fast = block.Decode(algorithm, Most, 256).Iterations;
            int? plain = PlainDecoder.Iterations(block.Code, rows, block.Llrs, block.Codeword, algorithm, Most);
            decoded += plain is null ? 0 : 1;
            differing += fast is null == plain is null ? 0 : 1;
            iterations += fast ?? Most;
            plainIterations += plain ?? Most;
        }

        // At the threshold, min-sum in double precision itself changes its verdict on a block in ten when LLRs move by 0.001.
        Assert.InRange(decoded, Blocks / 4, Blocks - 1);
        Assert.InRange(differing, 0, algorithm == LdpcAlgorithm.SumProduct ? 0 : Blocks / 8);
        Assert.Equal(plainIterations, iterations, 0.05 * plainIterations);
    }

    [Theory]
    [InlineData(LdpcAlgorithm.MinSum, 2, 42, -3.3)]
    [InlineData(LdpcAlgorithm.MinSum, 1, 46, 0.5)]
    [InlineData(LdpcAlgorithm.NormalizedMinSum, 2, 42, -4.0)]
    [InlineData(LdpcAlgorithm.NormalizedMinSum, 1, 46, -0.5)]
    public void On_whole_numbers_every_block_takes_as_many_iterations_as_in_the_textbook(LdpcAlgorithm algorithm, int graph, int rows, double snrDb)
    {
        var random = new Random(4);
        var counts = new HashSet<int?>();
        for (int i = 0; i < 12; i++)
        {
            var block = new NoisyBlock(graph == 1 ? BaseGraph.One : BaseGraph.Two, 22, rows, random, _ => snrDb);
            float scale = Quantization.SixteenBits.Scale(block.Llrs, block.Code.MessageBits);
            float[] whole = Array.ConvertAll(block.Llrs, llr => MathF.Round(llr * scale));
            int? expected = PlainDecoder.Iterations(block.Code, rows, whole, block.Codeword, algorithm, 30, roundMessages: true);
            Assert.Equal(expected, block.Decode(algorithm, 30, 256).Iterations);
            counts.Add(expected);
        }

        Assert.InRange(counts.Count, 3, 12);
    }

    private sealed class NoisyBlock
    {
        private readonly int[] rows;

        public NoisyBlock(BaseGraph graph, int z, int rows, Random random, Func<int, double> snrDb)
        {
            this.rows = [.. Enumerable.Range(0, rows)];
            Code = new LdpcCode(graph, z, (graph.SystematicColumns * z - z / 2) / 8 * 8);
            Message = random.Bytes(Code.MessageBits / 8);
            Crc.Crc16.Attach(Message);
            Codeword = new LdpcEncoder(Code, this.rows, 128).Encode(Message)[..((graph.SystematicColumns + rows) * z)].ToArray();
            Llrs = [.. Codeword.Select((bit, i) => i < Code.PuncturedBits ? 0 : random.Llr(bit, snrDb(i)))];
        }

        public LdpcCode Code { get; }

        public byte[] Message { get; }

        public byte[] Codeword { get; }

        public float[] Llrs { get; }

        public (int? Iterations, byte[] Message) Decode(LdpcAlgorithm algorithm, int most, int width)
        {
            var decoder = LdpcDecoder.Create(Code, rows, algorithm, width);
            var message = new byte[Message.Length];
            Llrs.CopyTo(decoder.Llrs);
            return (decoder.Decode(most, Crc.Crc16, message, out int iterations) ? iterations : null, message);
        }
    }
}
