using System.Globalization;
using Fama.Analysis;

namespace Fama.Tests.Analysis;

public class OperationCountsTests
{
    [Theory]
    [InlineData("eps", 15, 2, 10, 105 * 22)]
    [InlineData("eps", 15, 8, 4, 6435 * 212)] // the successive form is the cheaper
    [InlineData("ips", 15, 2, 10, 15 * 4 + 14 * 22)]
    [InlineData("ips", 15, 6, 10, 15 * 4 + 14 * 22 + 13 * 66 + 12 * 148 + 11 * 280 + 10 * 321)]
    [InlineData("dps", 15, 13, 10, 15 * 401 + 14 * 391)]
    [InlineData("dps", 15, 15, 10, 0)]
    [InlineData("ss", 450, 4, 10, 148 + 1800)]
    [InlineData("cuma", 450, 4, 10, 148)]
    public void Counts_follow_the_table(string method, int ports, int chains, int users, long count) =>
        Assert.Equal(count, OperationCounts.Multiplications(method, ports, chains, users));

    // By Python's whole numbers.
    [Theory]
    [InlineData("eps", 450, 16, 10, "308109803348029547141818809949800")]
    [InlineData("dps", 16384, 1, 1024, "1922874934029713")]
    [InlineData("ips", 16384, 16384, 1024, "1167871233829172")]
    public void Counts_do_not_overflow(string method, int ports, int chains, int users, string count) =>
        Assert.Equal(count, OperationCounts.Multiplications(method, ports, chains, users).ToString(CultureInfo.InvariantCulture));

    [Fact]
    public void More_chains_than_ports_are_refused() =>
        Assert.Contains("15 ports", Assert.Throws<InputException>(() => OperationCounts.Multiplications("ips", 15, 16, 10)).Message);
}
