using Fama.Simulation.Storage;

namespace Fama.Simulation.Tests.Storage;

public class StoredFormatTests
{
    private static readonly string Fixtures = Repository.File("tests/Fama.Simulation.Tests/Fixtures");

    // The fixture is never written again: every later release has to open it.
    [Fact]
    public void A_checkpoint_of_format_1_gives_the_results_that_it_gave()
    {
        using var folder = new TempFolder();
        Assert.True(ShardMerger.Merge([Path.Combine(Fixtures, "format-1")], folder.Path).Complete);
        AssertSameRows(Path.Combine(Fixtures, "format-1", "results.csv"), folder["results.csv"], 1e-8, "A stored run reads differently.");
    }

    [Fact]
    public void A_newer_format_is_refused_by_name()
    {
        byte[] bytes = File.ReadAllBytes(Path.Combine(Fixtures, "format-1", "checkpoint.bin"));
        bytes[16] = 2;
        BitConverter.TryWriteBytes(bytes.AsSpan(^4), ~bytes[..^4].Aggregate(uint.MaxValue, System.Numerics.BitOperations.Crc32C));
        Assert.Contains("checkpoint format 2", Assert.Throws<InputException>(() => Checkpoint.Read(bytes, "c")).Message);
    }

    private static void AssertSameRows(string expectedPath, string actualPath, double tolerance, string otherwise)
    {
        string[] expected = File.ReadAllText(expectedPath).Split(',', '\n'), actual = File.ReadAllText(actualPath).Split(',', '\n');
        Assert.Equal(expected.Length, actual.Length);
        foreach (var (was, now) in expected.Zip(actual))
        {
            bool close = Text.NumberList.TryNumber(was, out double a) && Text.NumberList.TryNumber(now, out double b) && Math.Abs(a - b) <= tolerance * Math.Max(1, Math.Abs(a));
            Assert.True(was == now || close, $"{was} is now {now}. {otherwise}");
        }
    }
}
