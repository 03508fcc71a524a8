using System.Globalization;
using System.Text;
using Fama.Components;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;

namespace Fama.Simulation.Tests.Scenarios;

public class ScenarioReaderTests
{
    private const string Plain = """
        [antenna]
        ports = "150x3"
        size = "3x1.6"
        [channel]
        model = "finite-scattering"
        [link]
        users = [4, 6]
        modulation = "16qam"
        [receiver]
        method = ["ips", "ss"]
        rf_chains = 2
        [stop]
        trials = 1000000
        """;

    [Theory]
    [InlineData("\"ips\"", "\"IPS\"")]
    [InlineData("\"16qam\"", "\"16-QAM\"")]
    [InlineData("\"16qam\"", "'QAM16'")]
    [InlineData("finite-scattering", "Finite_Scattering")]
    [InlineData("150x3", "150×3")]
    [InlineData("150x3", "150 X 3")]
    [InlineData("1000000", "1e6")]
    [InlineData("1000000", "1_000_000")]
    [InlineData("[4, 6]", "[4.0, \"6\"]")]
    [InlineData("[4, 6]", "\"4 : 2 : 7\"")]
    [InlineData("[4, 6]", "[4, 6, 4]")]
    [InlineData("[\"ips\", \"ss\"]", "\"ips, ss\"")]
    [InlineData("\n", "\r\n")]
    [InlineData("[antenna]", "# pasted\u2028seed = 5\u0085 from a page\n[antenna]")]
    [InlineData(" = ", "\u00a0= ")]
    [InlineData("[antenna]", "\ufeff[Antenna]")]
    [InlineData("[stop]\ntrials", "[stop]\n\"trials\"")]
    public void Spellings_that_people_type_give_the_same_sweep(string plain, string typed) =>
        Assert.Equal(Sweep(Scenario.Parse(Plain)), Sweep(Scenario.Parse(Plain.Replace(plain, typed, StringComparison.Ordinal))));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void Files_are_read_in_the_encodings_that_editors_save(string encoding)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["s.toml"], Plain.Replace("150x3", "150×3", StringComparison.Ordinal), Encoding.GetEncoding(encoding));
        Assert.Equal(Sweep(Scenario.Parse(Plain)), Sweep(Scenario.Load(folder["s.toml"])));
    }

    [Fact]
    public void Bytes_that_are_not_UTF8_matter_only_outside_comments()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["s.toml"], "# Größe\n" + Plain, Encoding.Latin1);
        Assert.Equal(Sweep(Scenario.Parse(Plain)), Sweep(Scenario.Load(folder["s.toml"])));
        File.WriteAllText(folder["s.toml"], Plain.Replace("150x3", "150×3", StringComparison.Ordinal), Encoding.Latin1);
        string message = Assert.Throws<InputException>(() => Scenario.Load(folder["s.toml"])).Message;
        Assert.EndsWith("Save the file as UTF-8.", message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("KEY = 1")]
    [InlineData("KEY = abc")]
    [InlineData("KEY = [[1]]")]
    [InlineData("KEY = 1\nKEY = 2")]
    [InlineData("[[KEY]]")]
    [InlineData("a = [[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]")]
    public void A_refusal_is_short_and_in_our_own_words(string lines)
    {
        string text = lines.Replace("KEY", new string('k', 5000), StringComparison.Ordinal);
        string message = Assert.Throws<InputException>(() => Scenario.Parse(text)).Message;
        Assert.InRange(message.Length, 1, 250);
        Assert.DoesNotContain("MaxDepth", message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("users =", "snr = 35\nusers =", "s.toml:7: unknown key 'link.snr'. Did you mean link.snr_db?")]
    [InlineData("rf_chains", "rf_chain", "s.toml:11: unknown key 'receiver.rf_chain'. Did you mean receiver.rf_chains?")]
    [InlineData("trials =", "seed = 3\ntrials =", "Did you mean seed? It goes above the first [section].")]
    [InlineData("[receiver]", "[reciever]", "Did you mean receiver.method? It goes under [receiver].")]
    [InlineData("\"ss\"", "\"cumma\"", "s.toml:10: unknown method 'cumma'. Did you mean cuma?")]
    [InlineData("\"150x3\"", "[150, 3]", "Write \"150x3\" for a grid, or [\"150\", \"3\"]")]
    [InlineData("\"3x1.6\"", "[3, 1.6]", "s.toml:3: antenna.size: two bare numbers")]
    [InlineData("\"3x1.6\"", "\"15x8 cm\"", "The unit is wavelengths")]
    [InlineData("\"3x1.6\"", "\"3x1,6\"", "s.toml:3: antenna.size")]
    [InlineData("\"3x1.6\"", "3", "Give both sides")]
    [InlineData("finite-scattering\"", "CDL_C\"\ndelay_spread_ns = 30e-9",
        "s.toml:6: channel.delay_spread_ns takes values from 0.01 to 1000000, not 3e-08. The unit is nanoseconds")]
    [InlineData("finite-scattering\"", "file\"\npath = \"none.mat\"", "s.toml:6: none.mat")]
    [InlineData("\"150x3\"", "150x3", "s.toml:2: cannot read 'ports = 150x3'")]
    [InlineData("\"150x3\"", "\"200x200\"", "limit of 16384 ports")]
    [InlineData("[4, 6]", "1025", "from 1 to 1024")]
    [InlineData("[4, 6]", "4.5", "whole numbers")]
    [InlineData("[4, 6]", "[]", "empty list")]
    [InlineData("[4, 6]", "\"6:4\"", "is empty")]
    [InlineData("[4, 6]", "\"1:1000\"\nsnr_db = \"0:100\"", "limit of 100,000 points")]
    [InlineData("[4, 6]", "4\nsnr_db = 301", "from -100 to 300")]
    [InlineData("[4, 6]", "4\nsnr_db = nan", "s.toml:8: link.snr_db")]
    [InlineData("[4, 6]", "4\nsnr_db = \"12,5\"", "could be one number or two")]
    [InlineData("[4, 6]", "4\nusers = 5", "appears twice")]
    [InlineData("[4, 6]", "4\nmcs = 5", "exclude each other")]
    [InlineData("modulation = \"16qam\"", "mcs = 5", "carrier.prbs is missing")]
    [InlineData("[4, 6]\nmodulation = \"16qam\"", "\"max\"", "needs an error rate")]
    [InlineData("rf_chains = 2", "", "receiver.rf_chains is missing")]
    [InlineData("rf_chains = 2", "rf_chains = 451", "more than the 450 ports")]
    [InlineData("\"ss\"]\nrf_chains = 2", "\"eps\"]\nrf_chains = 8", "receiver.max_sets")]
    [InlineData("1000000", "[10, 20]", "takes one value")]
    [InlineData("1000000", "\"10,000\"", "could be one number or two")]
    [InlineData("1000000", "10\nprecision = 0.1", "exclude each other")]
    [InlineData("trials = 1000000", "precision = 10", "0.1 for 10%")]
    [InlineData("trials", "max_trials", "needs stop.precision")]
    public void A_refusal_is_one_line_with_the_place_and_the_fix(string plain, string typed, string expected)
    {
        string text = Plain.Replace(plain, typed, StringComparison.Ordinal);
        string message = Assert.Throws<InputException>(() => Scenario.Parse(text, "s.toml")).Message;
        Assert.Contains(expected, message);
        Assert.StartsWith("s.toml", message);
        Assert.DoesNotContain('\n', message);
    }

    [Theory]
    [InlineData("antenna.size=15x8", "not centimetres")]
    [InlineData("antenna.size=0.15x0.08", "not metres")]
    [InlineData("receiver.rf_chains=2,16", "16 is more than the 15 ports: 1 point skipped")]
    [InlineData("link.mcs=27,28 link.mcs_table=2", "ends at 27: 1 point skipped")]
    [InlineData("link.snr_db=0:40:5", "0:40:5 gives 0 alone, since a range is FIRST:STEP:LAST as in MATLAB")]
    [InlineData("link.users=2:20:4", "write 2:4:20")]
    [InlineData("link.modulation=qpsk link.snr_db=0,10 stop.trials=100 stop.floor=1e-6",
        "no error in 100 trials shows only a rate below 3.7e-2")]
    public void A_likely_slip_gets_a_warning(string assignments, string expected) =>
        Assert.Contains(expected, Assert.Single(Runs.With(assignments).Warnings));

    [Theory]
    [InlineData("link.snr_db=0:5:40")]
    [InlineData("link.snr_db=0:5:42")]
    [InlineData("link.snr_db=40:-5:0")]
    [InlineData("link.mcs=0 carrier.prbs=4 carrier.bandwidth_mhz=0.72")]
    public void What_is_meant_gets_no_warning(string assignments) => Assert.Empty(Runs.With(assignments).Warnings);

    [Theory]
    [InlineData("2024_01")]
    [InlineData("1e3")]
    [InlineData("007")]
    [InlineData("true")]
    public void A_path_that_looks_like_a_value_stays_as_it_was_typed(string path) =>
        Assert.Contains($"{path}:", Assert.ThrowsAny<Exception>(() => Runs.With($"channel.model=file channel.path={path}")).Message);

    [Theory]
    [InlineData("link.users=[2,4]", "2 4")]
    [InlineData("link.users=2,4", "2 4")]
    [InlineData("link.users=\"2:4\"", "2 3 4")]
    [InlineData("link.users=2:3,MAX link.mcs=0", "2 3 max")]
    [InlineData("link.users=10:12", "10 11 12")]
    [InlineData("link.snr_db=-0.3:0.1:0", "-0.3 -0.2 -0.1 0")]
    [InlineData("link.snr_db=20:-10:0", "20 10 0")]
    [InlineData("receiver.method=[ss,DPS]", "ss dps")]
    [InlineData("receiver.method=[\"ss\",\"cuma\"]", "ss cuma")]
    [InlineData("antenna.ports=[\"150\",\"3\"]", "150 3")]
    [InlineData("antenna.ports=4x4,8x2", "4x4 8x2")]
    public void An_override_is_read_with_or_without_its_quotes(string assignment, string expected) =>
        Assert.Equal(expected, string.Join(' ', Runs.With(assignment).Values(Keys.Find(assignment.Split('=')[0])!)));

    [Fact]
    public void An_override_replaces_the_key_that_it_excludes()
    {
        var scenario = Scenario.Parse(Plain, overrides: ["stop.precision=0.1", "link.mcs=3", "carrier.prbs=10"]);
        Assert.Equal(new StopRule(1_000_000, 0.1), scenario.Stop);
        Assert.All(scenario.Points, point => Assert.Null(point[Keys.Modulation]));
    }

    [Fact]
    public void An_axis_multiplies_only_the_points_that_it_applies_to()
    {
        var results = Runs.With("receiver.method=ips,cuma cuma.rho=0.1,0.4 stop.trials=2").Run();
        Assert.Equal(["users", "snr_db", "method", "rf_chains", "modulation", "mcs", "outage_db", "rho"], results.Columns);
        var curves = results.Rows.Where(row => row.Metric == "rate").Select(row => $"{row["method"]} {row["rho"]}");
        Assert.Equal(["ips ", "cuma 0.1", "cuma 0.4"], curves);
    }

    [Fact]
    public void The_locale_changes_nothing_read_or_written()
    {
        using var folder = new TempFolder();
        const string Sweep = "link.snr_db=-1.5,2.5 link.modulation=qpsk measure.outage_db=-0.5";
        Runs.With(Sweep).Run().WriteCsv(folder["plain.csv"]);
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        odd.NumberFormat.NumberDecimalSeparator = ",";
        odd.NumberFormat.NumberGroupSeparator = ".";
        odd.NumberFormat.NegativeSign = "\u2212";
        CultureInfo.CurrentCulture = odd;
        Runs.With(Sweep).Run().WriteCsv(folder["odd.csv"]);
        Assert.Equal(File.ReadAllText(folder["plain.csv"]), File.ReadAllText(folder["odd.csv"]));
    }

    [Fact]
    public void A_mangled_scenario_is_read_or_refused()
    {
        string[] pieces =
            ["", "[", "]", "\"", "=", ".", ",", ":", "x", "-", "0", "1e308", "{", "\n", "\\", "\0", "inf",
                "9999999999999999999", new string('[', 2000)];
        var random = new Random(1);
        for (int i = 0; i < 1500; i++)
        {
            string text = Plain;
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(text.Length - 3);
                text = text.Remove(at, random.Next(4)).Insert(at, pieces[random.Next(pieces.Length)]);
            }
            var fault = Record.Exception(() => Scenario.Parse(text));
            Assert.True(fault is null or InputException, $"{fault}\n{text}");
        }
    }

    [Theory]
    [InlineData("thread", "threads")]
    [InlineData("mehtod", "method")]
    [InlineData("chains", "rf_chains")]
    [InlineData("colour", null)]
    public void The_nearest_name_is_suggested(string typed, string? expected) =>
        Assert.Equal(expected, Spelling.Nearest(typed, ["method", "threads", "rf_chains"]));

    private static string[] Sweep(Scenario scenario) =>
        [.. scenario.Points.Select(point => point.Identity(Stage.None)), scenario.Stop.ToString()];
}
