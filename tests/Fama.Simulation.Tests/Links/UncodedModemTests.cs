using System.Numerics;
using Fama.Combining;
using Fama.Simulation.Links;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Fama.Simulation.Tests.Links;

public class UncodedModemTests
{
    [Theory]
    [InlineData(2, 7, 1)]
    [InlineData(4, 14, 1)]
    [InlineData(6, 20, 52)]
    [InlineData(8, 26, 1)]
    [InlineData(8, -100, 300)]
    public void Errors_match_an_average_over_every_symbol_of_an_interferer(int order, double snrDb, int subcarriers)
    {
        int side = 1 << (order / 2);
        double unit = Math.Sqrt(1.5 / (side * side - 1)), noise = Math.Pow(10, -snrDb / 10), deviation = Math.Sqrt(noise / 2);
        var leak = Complex.FromPolarCoordinates(0.5 * unit, 0.4);
        double Right(double push) => 1 - (1 - 1.0 / side) * (Normal.CDF(push, deviation, -unit) + Normal.CDF(-push, deviation, -unit));
        double expected = 1 - Enumerable.Range(0, side * side)
            .Select(i => leak * unit * new Complex(2 * (i / side) - side + 1, 2 * (i % side) - side + 1))
            .Average(push => Right(push.Real) * Right(push.Imaginary));

        var (errors, symbols) = Total(new UncodedModem(order), Outputs.Of(subcarriers, 1, (_, _) => leak, _ => noise), trials: 2000);

        Assert.Equal(expected, (double)errors / symbols, 4 * Math.Sqrt(expected * (1 - expected) / symbols));
    }

    // The detector divides by w·ĥ, so each symbol s arrives as gain·s.
    [Theory]
    [InlineData(2, 1.0, 0.6, 1)]
    [InlineData(4, 0.75, 0.0, 1)]
    [InlineData(6, 1.05, -0.1, 52)]
    public void A_wrong_estimate_of_h_scales_and_turns_the_symbols(int order, double scale, double turn, int subcarriers)
    {
        int side = 1 << (order / 2);
        double unit = Math.Sqrt(1.5 / (side * side - 1)), deviation = 0.25 * unit;
        var gain = Complex.FromPolarCoordinates(scale, turn);
        double Right(int level, double received) =>
            (level == side - 1 ? 1 : Normal.CDF(received, deviation, (level + 1) * unit))
            - (level == 1 - side ? 0 : Normal.CDF(received, deviation, (level - 1) * unit));
        double expected = 1 - Enumerable.Range(0, side * side)
            .Select(i => (Re: 2 * (i / side) - side + 1, Im: 2 * (i % side) - side + 1))
            .Select(sent => (sent, Received: gain * unit * new Complex(sent.Re, sent.Im)))
            .Average(symbol => Right(symbol.sent.Re, symbol.Received.Real) * Right(symbol.sent.Im, symbol.Received.Imaginary));

        var output = Outputs.Of(subcarriers, 0, (_, _) => 0, _ => 2 * deviation * deviation, _ => gain);
        var (errors, symbols) = Total(new UncodedModem(order), output, trials: 500);

        Assert.InRange(expected, 0.05, 0.5);
        Assert.Equal(expected, (double)errors / symbols, 4 * Math.Sqrt(expected * (1 - expected) / symbols));
    }

    // The bits of each level come from the formulas of TS 38.211 clause 5.1, such as s0·(4 − s2·(2 − s4)) with s = 1 − 2·bit.
    [Theory]
    [InlineData(2, 3)]
    [InlineData(4, 2)]
    [InlineData(6, 17)]
    [InlineData(8, 4)]
    [InlineData(8, -200)]
    public void Wrong_bits_are_those_of_the_standard_mapping(int order, double snrDb)
    {
        const int Trials = 500;
        int side = 1 << (order / 2);
        double deviation = Math.Sqrt(Math.Pow(10, -snrDb / 10) / 2) / Math.Sqrt(1.5 / (side * side - 1));
        int Level(int bits, int half) => (1 - 2 * (bits & 1)) * (half == 1 ? 1 : half - Level(bits >> 1, half / 2));
        double Chance(int sent, int found) =>
            (found == side - 1 ? 1 : Normal.CDF(sent, deviation, found + 1))
            - (found == 1 - side ? 0 : Normal.CDF(sent, deviation, found - 1));
        double expected = Enumerable.Range(0, side * side).Select(i => (Sent: i / side, Found: i % side))
            .Sum(pair => Chance(Level(pair.Sent, side / 2), Level(pair.Found, side / 2)) * int.PopCount(pair.Sent ^ pair.Found))
            / (side * order / 2);

        var (link, output) = (new UncodedModem(order), Outputs.Awgn(snrDb));
        double[] rates = [.. Enumerable.Range(0, Trials).Select(trial => link.Send(output, new(1, trial)))
            .Select(sent => (double)sent.WrongBits / sent.Bits)];
        Assert.Equal(expected, rates.Average(), 4 * rates.StandardDeviation() / Math.Sqrt(Trials));
    }

    // Gaussian interference of this power would cause errors in one symbol in twenty.
    [Fact]
    public void An_interferer_too_weak_to_reach_a_boundary_causes_no_error() =>
        Assert.Equal(0, Total(new UncodedModem(2), Outputs.Of(1, 1, (_, _) => new Complex(0.3, 0.4), _ => 1e-30), trials: 100).Errors);

    [Fact]
    public void Every_subcarrier_gets_the_same_number_of_symbols()
    {
        var link = new UncodedModem(2);
        int Symbols(int subcarriers) => link.Send(Outputs.Of(subcarriers, 0, (_, _) => 0, _ => 1), new(1, 0)).Sent;
        Assert.Equal([256, 260, 792, 256], new[] { 1, 52, 792, 1 }.Select(Symbols));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(36)]
    public void A_trial_depends_on_its_key_alone_and_allocates_nothing(int subcarriers)
    {
        var output = Outputs.Of(subcarriers, 9, (user, k) => Complex.FromPolarCoordinates(0.1, user + k), _ => 0.01);
        var link = new UncodedModem(4);
        var first = Total(link, output, trials: 50);

        long before = GC.GetAllocatedBytesForCurrentThread();
        var again = Total(link, output, trials: 50);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(first, again);
        Assert.NotEqual(first, Total(link, output, trials: 50, seed: 2));
    }

    private static (int Errors, int Symbols) Total(UncodedModem link, Reception output, int trials, int seed = 1)
    {
        (int Errors, int Symbols) total = default;
        for (int trial = 0; trial < trials; trial++)
        {
            var (errors, symbols) = link.Send(output, new(seed, trial));
            total = (total.Errors + errors, total.Symbols + symbols);
        }

        return total;
    }
}
