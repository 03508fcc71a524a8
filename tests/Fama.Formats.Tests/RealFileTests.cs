using System.Globalization;
using System.Numerics;
using Fama.Formats.Text;

namespace Fama.Formats.Tests;

/// <summary>Files that other programs wrote. Fixtures/make_peers.py makes those in Fixtures/peers.</summary>
public class RealFileTests
{
    public static TheoryData<string> Peers =>
    [
        .. Directory.GetFiles(Content.Fixture("peers"))
            .Select(path => Path.GetFileName(path))
            .Where(name => !name.StartsWith("refused", StringComparison.Ordinal)),
    ];

    [Theory]
    [MemberData(nameof(Peers))]
    public void Every_peer_wrote_the_same_array(string name)
    {
        using var file = ArrayFile.Open(Content.Fixture($"peers/{name}"));
        long[] shape = name == "octave-disp.txt" ? [3, 2]
            : name == "scipy-4.mat" || (file.Format == "text" && !name.Contains("long", StringComparison.Ordinal)) ? [3, 4]
            : [3, 4, 2];
        Content.Generate(shape, index => Entry(index, index.ElementAtOrDefault(2)))
            .AssertSame(Content.Of(file.Variables.Single(variable => variable.Name is "" or "H")));
    }

    [Theory]
    [InlineData("h5py-7.3.mat", "c{:}")]
    [InlineData("h5py-7.3.mat", "s(:).gain")]
    [InlineData("octave-6.mat", "c{1,:}")]
    [InlineData("octave-7.mat", "s(:).gain")]
    [InlineData("octave-text.mat", "c{:}")]
    public void Paths_reach_into_cells_and_struct_arrays(string name, string path)
    {
        using var file = ArrayFile.Open(Content.Fixture($"peers/{name}"));
        var pages = file.Find(path);
        Assert.Equal(2, pages.Count);
        foreach (var (page, variable) in pages.Index())
            Content.Generate([3, 4], index => Entry(index, page)).AssertSame(Content.Of(variable));
        Assert.Equal("hi", file.Find("note")[0].Text!());
    }

    [Theory]
    [InlineData("octave-7.mat", "h", "It holds note, z, c, s, H")]
    [InlineData("octave-7.mat", "c{3}", "c is 1x2, so it has no element 3")]
    [InlineData("octave-7.mat", "c{0}", "Indices count from 1")]
    [InlineData("octave-7.mat", "s.gain", "s(:).gain for all")]
    [InlineData("octave-7.mat", "s(1).loss", "It holds s(1).gain")]
    [InlineData("octave-7.mat", "H{1}", "so it has no elements")]
    [InlineData("octave-7.mat", "c{1", "is not a path")]
    [InlineData("octave-7.mat", "note", "holds text, which cannot be read as numbers")]
    [InlineData("numpy-c.npy", "H", "one array without a name")]
    [InlineData("refused-pickle.npy", null, "Pickles are never loaded")]
    [InlineData("numpy-deflated.npz", "objects", "Pickles are never loaded")]
    [InlineData("refused-links.h5", "outside", "a link to another file")]
    [InlineData("refused-links.h5", "external", "lies in other files")]
    [InlineData("refused-links.h5", "unwritten", "never written")]
    [InlineData("refused-growing.h5", "fixed", "without maxshape")]
    [InlineData("refused-growing.h5", "extensible", "without maxshape")]
    public void What_cannot_be_read_is_refused_with_the_cause(string name, string? path, string cause)
    {
        var refusal = Assert.Throws<InvalidDataException>(() => Content.Read(File.ReadAllBytes(Content.Fixture($"peers/{name}")), path));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_filter_that_was_skipped_for_some_chunks_is_skipped_for_those_alone()
    {
        byte[] bytes = File.ReadAllBytes(Content.Fixture("peers/h5py-lzf.h5"));
        Content.Read(bytes, "plain").AssertSame(Content.Read(bytes, "mixed"));
    }

    [Fact]
    public void Public_samples_read_as_their_manifest_says()
    {
        var rows = new RowReader(File.OpenText(Repository.Shared("samples/manifest.csv")), ',').Sample()[1..];
        Assert.NotEmpty(rows);
        foreach (var row in rows)
        {
            double Figure(int column) => row[column] == "nan" ? double.NaN : double.Parse(row[column], CultureInfo.InvariantCulture);
            using var file = ArrayFile.Open(Repository.Shared($"samples/{row[0]}"));
            var variable = row[1].Length == 0 ? file.Variables.Single() : file.Find(row[1]).Single();
            var content = Content.Of(variable);
            Assert.Equal((row[2], row[3]), (variable.ShapeText, variable.Type));
            Assert.Equal(1, content.Entries.Select(Complex.Abs).Where(double.IsFinite).Sum() / Figure(5), 1e-10);
            Assert.Equal(new Complex(Figure(6), Figure(7)), content.InOrder(columnMajor: true).ElementAt(1));
        }
    }

    private static Complex Entry(long[] index, long page) => new(100 * index[0] + 10 * index[1] + page + 1, index[0] - 2 * index[1] + 3 * page + 0.5);
}
