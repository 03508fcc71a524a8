namespace Fama.Cli.Tests;

public sealed class AnalysisCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Bounds_are_printed_where_they_exist()
    {
        var run = Run("bounds --ports 15 --rf-chains 4 --users 3,4,10 --modulation 16-QAM").Succeeded();
        Assert.Equal("users,upper,lower\n10,0.77503497,0.359968\n", run.Output);
        Assert.Contains("Left out: 3, 4.", run.Errors);
    }

    [Fact]
    public void Counts_are_printed_with_the_slip_named()
    {
        var run = Run("complexity --ports 15 --users 10 --rf-chains 2").Succeeded();
        Assert.StartsWith("method,rf_chains,multiplications\neps,2,2310\nips,2,368\n", run.Output);
        Assert.Contains("4N", run.Errors);
    }

    [Fact]
    public void A_range_in_the_order_of_Python_gets_a_warning() =>
        Assert.Contains("write 2:4:14", Run("complexity --ports 15 --users 10 --rf-chains 2:14:4").Succeeded().Errors);

    [Theory]
    [InlineData("bounds --ports 15 --rf-chains 4 --users 2:4", "do not exist")]
    [InlineData("complexity --ports 15 --users 10 --rf-chains 2,16", "15 ports")]
    [InlineData("reproduce 8", "unknown figure '8'")]
    [InlineData("reproduce --set link.snr=20", "link.snr_db")]
    public void Bad_input_is_refused_and_leaves_nothing(string line, string cause)
    {
        Run(line).Refused(cause);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    private Tool Run(string line) => Tool.Run(folder, line.Split(' '));
}
