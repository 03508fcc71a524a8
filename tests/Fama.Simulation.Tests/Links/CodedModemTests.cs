using System.Globalization;
using System.Numerics;
using Fama.Combining;
using Fama.Nr;
using Fama.Simulation.Links;

namespace Fama.Simulation.Tests.Links;

public class CodedModemTests
{
    /// <summary>PRBs, MCS, decoder and the Es/N0 at which an independent floating-point program loses one block in ten.</summary>
    public static TheoryData<int, int, LdpcAlgorithm, double> Thresholds()
    {
        var data = new TheoryData<int, int, LdpcAlgorithm, double>();
        foreach (string line in File.ReadLines(Repository.File("tests/Fama.Simulation.Tests/Fixtures/awgn.csv")).Skip(1))
        {
            double[] cells = Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
            foreach (var algorithm in Enum.GetValues<LdpcAlgorithm>())
                data.Add((int)cells[0], (int)cells[1], algorithm, cells[3 + (int)algorithm]);
        }

        return data;
    }

    [Theory]
    [MemberData(nameof(Thresholds))]
    public void One_block_in_ten_fails_within_a_fifth_of_a_decibel_of_the_reference(int prbs, int mcs, LdpcAlgorithm algorithm, double snrDb)
    {
        const int Blocks = 30;
        var link = new CodedModem(new TransportFormat(mcs, prbs), algorithm, 50);
        var (below, above) = (Outputs.Awgn(snrDb - 0.2), Outputs.Awgn(snrDb + 0.2));

        Assert.Equal(4, Enumerable.Range(0, Blocks).Where(trial => link.Fails(below, new(1, trial))).Take(4).Count());
        Assert.InRange(Failures(link, above, Blocks), 0, 2);
    }

    [Theory]
    [MemberData(nameof(Thresholds))]
    public void No_block_fails_from_three_decibels_above_the_threshold(int prbs, int mcs, LdpcAlgorithm algorithm, double snrDb)
    {
        var link = new CodedModem(new TransportFormat(mcs, prbs), algorithm, 50);
        Assert.All([snrDb + 3, snrDb + 6, snrDb + 12, 40, 60, 100, 300], snr => Assert.Equal(0, Failures(link, Outputs.Awgn(snr), 4)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(52)]
    [InlineData(624)]
    public void Many_weak_interferers_act_as_noise_of_their_power(int subcarriers)
    {
        var link = new CodedModem(new TransportFormat(mcs: 0, prbs: 52), LdpcAlgorithm.MinSum, 50);
        Reception At(double sirDb) =>
            Outputs.Of(subcarriers, 79, (user, k) => Complex.FromPolarCoordinates(Math.Pow(10, -sirDb / 20) / Math.Sqrt(79), user * (k + 1)), _ => 1e-30);

        Assert.InRange(Failures(link, At(-5.04 - 0.5), 30), 20, 30);
        Assert.Equal(0, Failures(link, At(-5.04 + 0.5), 30));
    }

    // QPSK turned by less than 45° keeps its bits. Beyond that, half of them flip.
    [Theory]
    [InlineData(40, 0)]
    [InlineData(50, 10)]
    public void A_wrong_estimate_of_h_turns_the_symbols(double degrees, int lost)
    {
        var link = new CodedModem(new TransportFormat(mcs: 9, prbs: 4), LdpcAlgorithm.MinSum, 50);
        var output = Outputs.Of(48, 0, (_, _) => 0, _ => 1e-4, _ => Complex.FromPolarCoordinates(1, double.DegreesToRadians(degrees)));
        Assert.Equal(lost, Failures(link, output, 10));
    }

    [Fact]
    public void Llrs_are_weighted_by_the_sinr_that_the_receiver_believes()
    {
        var link = new CodedModem(new TransportFormat(mcs: 4, prbs: 10), LdpcAlgorithm.MinSum, 50);
        var output = Outputs.Of(120, 0, (_, _) => 0, k => k % 3 == 0 ? Reception.NoSignal : 0.1);
        Assert.Equal(0, Failures(link, output, 10));

        output.AssumedSinr.Fill(10);
        Assert.Equal(10, Failures(link, output, 10));
    }

    [Theory]
    [InlineData(LdpcAlgorithm.MinSum)]
    [InlineData(LdpcAlgorithm.NormalizedMinSum)]
    [InlineData(LdpcAlgorithm.SumProduct)]
    public void A_link_without_signal_fails_and_leaves_nothing_behind(LdpcAlgorithm algorithm)
    {
        var link = new CodedModem(new TransportFormat(mcs: 20, prbs: 3, rePerPrb: 131), algorithm, 50);
        var output = Outputs.Of(36, 3, (_, _) => 1e200, _ => Reception.NoSignal);
        Assert.Equal(3, Failures(link, output, 3));
        output.AssumedSinr.Fill(1e300);
        Assert.Equal(3, Failures(link, output, 3));
        Assert.Equal(3, Failures(link, Outputs.Awgn(-100), 3));
        Assert.Equal(0, Failures(link, Outputs.Awgn(25), 3));
    }

    [Fact]
    public void A_trial_depends_on_its_key_alone_and_allocates_nothing()
    {
        var link = new CodedModem(new TransportFormat(mcs: 4, prbs: 4), LdpcAlgorithm.MinSum, 50);
        var output = Outputs.Of(1, 5, (user, _) => Complex.FromPolarCoordinates(0.3, user), _ => 0.75);
        bool[] forwards = [.. Enumerable.Range(0, 60).Select(trial => link.Fails(output, new(1, trial)))], backwards = new bool[60];

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int trial = 59; trial >= 0; trial--)
            backwards[trial] = link.Fails(output, new(1, trial));

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(forwards, backwards);
        Assert.NotEqual(forwards, Enumerable.Range(0, 60).Select(trial => link.Fails(output, new(2, trial))));
    }

    private static int Failures(CodedModem link, Reception output, int blocks) =>
        Enumerable.Range(0, blocks).Count(trial => link.Fails(output, new(1, trial)));
}
