using System.Numerics;

namespace Fama.Formats.Tests;

/// <summary>Sound files of HDF5 and NetCDF, from Fixtures/make_hdf5.py.</summary>
public class Hdf5Tests
{
    private static readonly Content H = Content.Generate(
        [3, 4, 2], at => new Complex(100 * at[0] + 10 * at[1] + at[2] + 1, at[0] - 2 * at[1] + 3 * at[2] + 0.5));

    [Theory]
    [InlineData("complex.h5", "records")]
    [InlineData("complex.h5", "native")]
    [InlineData("complex.h5", "packed")]
    [InlineData("complex.h5", "growing")]
    [InlineData("newer.h5", "records")]
    [InlineData("newer.h5", "native")]
    [InlineData("newer.h5", "packed")]
    [InlineData("unfinished.h5", "H(1:3,:,:)")]
    [InlineData("unfinished.h5", "short(1:3,1:4,:)")]
    public void The_array_is_read(string name, string path) => H.AssertSame(Read(name, path));

    [Theory]
    [InlineData("newer.h5", "growing", "without maxshape")]
    [InlineData("newer.h5", "nested.place", "libver='latest'")]
    [InlineData("unfinished.h5", "H", "most of the samples of H were never written")]
    [InlineData("unfinished.h5", "H", "--var H(1:3,:,:)")]
    [InlineData("unfinished.h5", "short", "--var short(1:3,:,:)")]
    [InlineData("unfinished.h5", "holed", "never written")]
    [InlineData("unfinished.h5", "short(0:3,:,:)", "no part")]
    [InlineData("types.h5", "twelve", "12-bit integers")]
    [InlineData("types.h5", "record", "12-bit integers")]
    [InlineData("types.h5", "bfloat", "bfloat16")]
    [InlineData("marked.nc", "most", "valid_max is a float")]
    [InlineData("classic.nc", "H", "classic format")]
    public void The_refusal_names_the_cause(string name, string path, string cause)
    {
        string message = Assert.Throws<InvalidDataException>(() => Read(name, path)).Message;
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.DoesNotContain("damaged", message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("fill")]
    [InlineData("missing")]
    [InlineData("unwritten")]
    [InlineData("range")]
    [InlineData("packed")]
    [InlineData("least")]
    [InlineData("unsigned")]
    public void NetCdf_numbers_are_unpacked_and_missing_ones_are_NaN(string path) =>
        Assert.Equal([1.5, 2, double.NaN, -3], Read("marked.nc", path).Entries.Select(entry => entry.Real));

    [Fact]
    public void A_part_starts_where_it_is_asked_to() =>
        Content.Generate([2, 1, 2], at => H[[at[0] + 1, 3, at[2]]]).AssertSame(Read("complex.h5", "packed(2:3,4,:)"));

    [Fact]
    public void Hundreds_of_datasets_are_found_in_the_order_of_their_numbers()
    {
        using var file = ArrayFile.Open(Content.Fixture("hdf5/many.h5"));
        var samples = file.Find("sample_#");
        Assert.Equal(Enumerable.Range(0, 600).Select(n => $"sample_{n}"), samples.Select(sample => sample.Name));
        Assert.All(samples, (sample, n) => Assert.Equal(H[[n % 3, 3, 1]], Content.Of(sample)[[3, 1]]));
        Assert.Equal(601, file.Find("sample_*").Count);
    }

    private static Content Read(string name, string path) => Content.Read(File.ReadAllBytes(Content.Fixture($"hdf5/{name}")), path);
}
