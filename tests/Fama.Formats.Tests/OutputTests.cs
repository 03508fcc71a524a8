using Fama.Formats.Writing;

namespace Fama.Formats.Tests;

public class OutputTests
{
    [Theory]
    [InlineData("set.npy")]
    [InlineData("set.npz")]
    [InlineData("set.mat")]
    public void A_failed_write_leaves_the_old_file_and_no_other(string name)
    {
        using var folder = new TempFolder();
        string path = folder.Write(name, "old");
        OutputArray[] arrays = [new("H", OutputArray.Real, [2, 2]), new("labels", OutputArray.Real, [2])];
        Assert.Throws<OperationCanceledException>(() => ArrayWriter.Write(path, arrays, append =>
        {
            append(0, [1, 2]);
            throw new OperationCanceledException();
        }));
        Assert.Throws<InvalidOperationException>(() => ArrayWriter.Write(path, arrays, append => append(0, [1, 2, 3, 4])));
        Assert.Equal([path], Directory.GetFiles(folder.Path));
        Assert.Equal("old", File.ReadAllText(path));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void On_windows_a_file_that_is_open_elsewhere_is_tried_again_and_then_named(bool accessDenied)
    {
        int waitedMs = 0;
        void Replace(int freeAfterMs, bool windows) => AtomicFile.WhenFree(
            "results.csv",
            () => _ = waitedMs >= freeAfterMs ? 0
                : throw (accessDenied ? new UnauthorizedAccessException() : new IOException("in use", unchecked((int)0x80070020))),
            windows,
            ms => waitedMs += ms);

        Assert.DoesNotContain("Excel", Record.Exception(() => Replace(1, windows: false))!.Message, StringComparison.Ordinal);
        Replace(1000, windows: true);
        Assert.InRange(waitedMs, 1000, 2000);
        string message = Assert.Throws<IOException>(() => Replace(int.MaxValue, windows: true)).Message;
        Assert.StartsWith("results.csv is open in another program", message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_array_beside_the_named_file_replaces_only_an_earlier_one()
    {
        using var folder = new TempFolder();
        void Write(double value) => ArrayWriter.Write(
            folder["set.npy"], [new("H", OutputArray.Real, [1]), new("labels", OutputArray.Real, [1])], append =>
            {
                append(0, [value]);
                append(1, [value]);
            });
        Write(1);
        Write(2);
        Assert.Equal(2, BitConverter.ToDouble(File.ReadAllBytes(folder["set.labels.npy"]).AsSpan(^8)));

        string mine = folder.Write("set.labels.npy", "mine");
        Assert.StartsWith(mine, Assert.Throws<InputException>(() => Write(3)).Message, StringComparison.Ordinal);
        Assert.Equal("mine", File.ReadAllText(mine));
    }

    [Fact]
    public void A_path_is_the_same_through_dots_and_links()
    {
        using var folder = new TempFolder();
        string input = folder.Write("H.csv", "1");
        Assert.True(AtomicFile.SamePath(input, folder["x/../H.csv"]));
        Assert.False(AtomicFile.SamePath(input, folder["G.csv"]));
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need privileges");
        File.CreateSymbolicLink(folder["link.csv"], "H.csv");
        Directory.CreateSymbolicLink(folder["here"], folder.Path);
        Assert.True(AtomicFile.SamePath(folder["here/link.csv"], input));
    }

    [Theory]
    [InlineData("ips", "ips")]
    [InlineData("-3.5e2", "-3.5e2")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("-1+cmd", "'-1+cmd")]
    [InlineData(" @SUM(1)", "' @SUM(1)")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    public void A_csv_cell_is_never_a_formula(string text, string cell) => Assert.Equal(cell, PlainText.CsvCell(text));
}
