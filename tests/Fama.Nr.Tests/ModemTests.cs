using Fama.Nr.Modulation;
using Fama.Nr.Transport;

namespace Fama.Nr.Tests;

public class ModemTests
{
    public static MatrixTheoryData<int, int> OrdersAndWidths => new([2, 4, 6, 8], Samples.Widths);

    [Fact]
    public void Gold_sequences_match_the_vectors()
    {
        Assert.All(Samples.Rows(Samples.Fixture("gold.jsonl")), row =>
        {
            if (row.TryGetProperty("rnti", out _))
                Assert.Equal(row.Int("c_init"), GoldSequence.PdschInitial(row.Int("rnti"), row.Int("q"), row.Int("n_id")));
            var sequence = new GoldSequence(row.Int("c_init"));
            byte[] expected = row.Hex("sequence_hex");
            for (int i = 0; i < row.Int("bits"); i++)
                Assert.Equal(Samples.Bit(expected, i), sequence.Next());
        });
    }

    [Theory]
    [MemberData(nameof(OrdersAndWidths))]
    public void Scrambled_bits_land_on_the_points_of_the_vectors(int order, int width)
    {
        var points = Points(order);
        var sequence = new GoldSequence(77);
        var modem = new Modem(order, points.Length, sequence, width);
        var bits = new BitPlanes<byte>(order, points.Length);
        for (int i = 0; i < points.Length * order; i++)
            bits[i % order][i / order] = (byte)((points[i / order].Bits[i % order] - '0') ^ sequence.Next());

        float[] re = new float[modem.PaddedSymbols], im = new float[modem.PaddedSymbols];
        modem.Map(bits, 0, re);
        modem.Map(bits, 1, im);

        Assert.All(points, (point, i) => Assert.Equal(0, double.Hypot(point.Re - re[i], point.Im - im[i]), 3e-7));
    }

    [Theory]
    [MemberData(nameof(OrdersAndWidths))]
    public void Llrs_are_those_of_a_search_over_all_points(int order, int width)
    {
        const int Symbols = 203;
        var points = Points(order);
        var random = new Random(order);
        var sequence = new GoldSequence(5);
        var modem = new Modem(order, Symbols, sequence, width);
        float[] Draw(Func<double> next) => [.. Enumerable.Range(0, modem.PaddedSymbols).Select(_ => (float)next())];
        float[] re = Draw(random.Normal), im = Draw(random.Normal), sinr = Draw(() => Math.Exp(5 * random.Normal()));
        var llrs = new BitPlanes<float>(order, Symbols);

        modem.Demap(re, sinr, 0, llrs);
        modem.Demap(im, sinr, 1, llrs);

        for (int i = 0; i < Symbols * order; i++)
        {
            var (symbol, plane) = Math.DivRem(i, order);
            double Nearest(char bit) =>
                points.Where(p => p.Bits[plane] == bit).Min(p => Math.Pow(p.Re - re[symbol], 2) + Math.Pow(p.Im - im[symbol], 2));
            Assert.Equal((Nearest('1') - Nearest('0')) * (1 - 2 * sequence.Next()), llrs[plane][symbol] / sinr[symbol], 1e-5);
        }
    }

    private static (string Bits, double Re, double Im)[] Points(int order) =>
    [
        .. Samples.Rows(Samples.Fixture("qam.jsonl")).Where(row => row.Int("qm") == order).Select(row =>
            (row.GetProperty("bits").GetString()!, row.Int("i") / Math.Sqrt(row.Int("norm")), row.Int("q") / Math.Sqrt(row.Int("norm")))),
    ];
}
