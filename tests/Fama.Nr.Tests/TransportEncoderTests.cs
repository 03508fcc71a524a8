using System.Numerics;
using Fama.Nr.Ldpc;
using Fama.Nr.Transport;

namespace Fama.Nr.Tests;

public class TransportEncoderTests
{
    [Fact]
    public void Sizes_match_the_vectors()
    {
        Assert.All(Samples.Rows(Samples.Fixture("tbs.jsonl")), row =>
            Assert.Equal(row.Int("tbs"), new TransportFormat(row.Int("mcs"), row.Int("prb"), row.Int("re_per_prb"), row.Int("mcs_table")).Size));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Mcs_tables_match_the_reference(int table)
    {
        var rows = Enumerable.Range(0, Mcs.MaxIndex(table) + 1).Select(i => (i, Mcs.Lookup(table, i)));
        Assert.Equal(
            File.ReadLines(Repository.Shared($"nr/tables/mcs_table{table}.csv")).Skip(1),
            rows.Select(row => FormattableString.Invariant($"{row.i},{row.Item2.BitsPerSymbol},{row.Item2.Rate * 1024}")));
    }

    [Fact]
    public void Halves_round_up() => Assert.Equal(5248, new TransportFormat(mcs: 12, prbs: 32, rePerPrb: 96).Size);

    [Fact]
    public void Every_allocation_splits_into_whole_bytes()
    {
        for (int mcs = 0; mcs <= 27; mcs++)
        {
            for (int prbs = 1 + mcs % 5; prbs <= 275; prbs += 5)
            {
                var format = new TransportFormat(mcs, prbs, rePerPrb: 1 + (prbs * 37 + mcs) % 168, mcsTable: 1 + prbs % 3);
                Assert.Equal(0, format.BytesWithCrc % format.CodeBlocks);
                Assert.Equal(format.Symbols, format.SymbolsOf(format.CodeBlocks - 1).End.Value);
            }
        }
    }

    [Theory]
    [InlineData(29, 52, 156, 1, 0, "mcs")]
    [InlineData(28, 52, 156, 2, 0, "mcs")]
    [InlineData(0, 0, 156, 1, 0, "prbs")]
    [InlineData(0, 276, 156, 1, 0, "prbs")]
    [InlineData(0, 52, 169, 1, 0, "rePerPrb")]
    [InlineData(0, 52, 156, 4, 0, "mcsTable")]
    [InlineData(0, 52, 156, 1, 4, "redundancyVersion")]
    public void A_value_outside_the_standard_is_refused(int mcs, int prbs, int rePerPrb, int table, int rv, string name) =>
        Assert.Throws<ArgumentOutOfRangeException>(name, () => new TransportFormat(mcs, prbs, rePerPrb, table, rv));

    [Fact]
    public void Crcs_match_the_vectors()
    {
        Assert.All(Samples.Rows(Samples.Fixture("crc.jsonl")), row =>
        {
            var crc = row.GetProperty("crc").GetString() switch { "16" => Crc.Crc16, "24A" => Crc.Crc24A, _ => Crc.Crc24B };

            // Leading zeros change nothing, so a message of any length can be moved to the end of whole bytes.
            var message = new BigInteger(row.Hex("message_hex"), isUnsigned: true, isBigEndian: true) >> (-row.Int("bits") & 7);
            byte[] block = [.. message.ToByteArray(isUnsigned: true, isBigEndian: true), .. new byte[crc.Bytes]];
            crc.Attach(block);
            Assert.Equal(row.Hex("crc_hex"), block[^crc.Bytes..]);
            Assert.True(crc.Passes(block));
            block[0] ^= 1;
            Assert.False(crc.Passes(block));
        });
    }

    [Fact]
    public void Coded_bits_match_a_selection_of_the_vectors() => MatchVectors(Samples.Fixture("dlsch.jsonl"));

    [Fact]
    public void Coded_bits_match_all_the_vectors() => MatchVectors(Repository.Shared("nr/vectors/dlsch.jsonl"));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Codewords_satisfy_every_check_at_all_lifting_sizes(int number)
    {
        var graph = number == 1 ? BaseGraph.One : BaseGraph.Two;
        var random = new Random(number);
        Assert.Equal(51, LdpcCode.LiftingSizes.Count());
        foreach (int z in LdpcCode.LiftingSizes)
        {
            var code = new LdpcCode(graph, z, graph.SystematicColumns * z / 8 * 8);
            var encoder = new LdpcEncoder(code, [.. Enumerable.Range(0, code.Rows.Length)], Samples.Widths[z % 3]);
            byte[] message = random.Bytes(code.MessageBits / 8), word = encoder.Encode(message).ToArray();

            Assert.Equal(Enumerable.Range(0, code.MessageBits).Select(i => (byte)Samples.Bit(message, i)), word[..code.MessageBits]);
            Assert.DoesNotContain(1, code.Rows.SelectMany(row =>
                Enumerable.Range(0, z).Select(i => row.Sum(edge => word[edge.Column * z + (i + edge.Shift) % z]) % 2)));
        }
    }

    private static void MatchVectors(string path)
    {
        Assert.All(Samples.Rows(path), row =>
        {
            var format = new TransportFormat(row.Int("mcs"), row.Int("prb"), row.Int("re_per_prb"), row.Int("mcs_table"), row.Int("rv"));
            Assert.Equal(
                (row.Int("qm"), row.Int("tbs"), row.Int("base_graph"), row.Int("code_blocks"), row.Int("z"), row.Int("filler_bits"), row.Int("g")),
                (format.BitsPerSymbol, format.Size, format.BaseGraph, format.CodeBlocks, format.LiftingSize,
                    format.Code.SystematicBits - format.Code.MessageBits, format.CodedBits));

            foreach (int width in Samples.Widths)
            {
                // An earlier block must leave nothing behind.
                var encoder = new TransportEncoder(format, width);
                var coded = new byte[(format.CodedBits + 7) / 8];
                encoder.Encode(new Random(1).Bytes(format.Size / 8), coded);
                encoder.Encode(row.Hex("payload_hex"), coded);
                Assert.Equal(row.Hex("coded_hex"), coded);
            }
        });
    }
}
