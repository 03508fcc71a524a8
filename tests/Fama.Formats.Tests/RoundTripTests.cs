using System.Globalization;
using System.Numerics;
using System.Text;
using Fama.Formats.Arrays;
using Fama.Formats.Writing;
using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;

namespace Fama.Formats.Tests;

/// <summary>Seeded random arrays go through an encoder and come back the same, whole and in parts.</summary>
public class RoundTripTests
{
    [Fact]
    public void Npy_and_npz_of_every_type_order_and_version() => ForSeeds(300, random =>
    {
        string code = random.GetItems(["f8", "f4", "f2", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8"], 1)[0];
        bool complex = code is "f8" or "f4" && Toss(random);
        var array = Draw(random, random.Next(0, 5), code, complex);
        byte[] npy = new Encoders(Toss(random)).Npy(array, code, complex, fortran: Toss(random), version: random.Next(1, 4));
        Check(array, npy, null, random);
        Check(array, Encoders.Npz(Toss(random), ("other.npy", npy), ("a.b.npy", npy)), "a.b", random);
    });

    [Fact]
    public void Mat4_of_every_type_and_byte_order() => ForSeeds(100, random =>
    {
        var (encoder, code, complex) = (new Encoders(Toss(random)), random.GetItems(Encoders.Mat4Types, 1)[0], Toss(random));
        var array = Draw(random, 2, code, complex);
        byte[] file = [.. encoder.Mat4("first", Draw(random, 2, "f8", true), "f8", true), .. encoder.Mat4("H", array, code, complex)];
        Check(array, file, "H", random);
    });

    [Fact]
    public void Mat5_and_7_of_every_class_inside_cells_and_structs() => ForSeeds(300, random =>
    {
        var (encoder, type, complex) = (new Encoders(Toss(random)), random.GetItems(Encoders.MatTypes, 1)[0], Toss(random));
        var array = Draw(random, random.Next(2, 5), type.Code, complex);
        byte[] Numeric(string name) => encoder.Numeric(name, array, Toss(random) ? 6 : type.Class, type.Code, complex);
        byte[] other = encoder.Opaque("", "string"), empty = encoder.Element(14, []);
        var (path, variable) = random.Next(4) switch
        {
            0 => ("H", Numeric("H")),
            1 => ("c{1,2}", encoder.Cell("c", [2, 2], other, empty, Numeric(""), empty)),
            2 => ("s(2).gain", encoder.Struct("s", [1, 2], ["gain", "note"], empty, other, Numeric(""), other)),
            _ => ("c{2}.gain", encoder.Cell("c", [1, 2], other, encoder.Struct("", [1, 1], ["g", "gain"], other, Numeric("")))),
        };
        byte[][] variables = [encoder.Opaque("table", "table"), encoder.Matrix("f", 16, [1, 1], empty), variable];
        Check(array, encoder.Mat5([.. variables.Select(each => Toss(random) ? encoder.Compressed(each) : each)]), path, random);
    });

    [Fact]
    public void Hdf5_in_chunks_of_any_shape() => ForSeeds(40, random =>
    {
        var array = Draw(random, random.Next(1, 5), "f8", complex: false);
        var filters = Toss(random) ? new H5DatasetCreation(Filters: [ShuffleFilter.Id, DeflateFilter.Id]) : default;
        var dataset = new H5Dataset(
            array.Entries.Select(entry => entry.Real).ToArray(),
            [.. array.Shape.Select(length => (uint)random.Next(1, (int)length + 1))],
            fileDims: [.. array.Shape.Select(length => (ulong)length)],
            datasetCreation: filters);
        using var folder = new TempFolder();
        new H5File { ["group"] = new H5Group { ["H"] = dataset } }.Write(folder["a.h5"]);
        Check(array, File.ReadAllBytes(folder["a.h5"]), "group/H", random);
    });

    [Fact]
    public void Many_chunks_inflate_on_several_threads()
    {
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 700 * 600).Select(_ => (double)random.Next(1000))];
        using var folder = new TempFolder();
        var deflate = new H5DatasetCreation(Filters: [DeflateFilter.Id]);
        new H5File { ["H"] = new H5Dataset(values, [90, 70], fileDims: [700, 600], datasetCreation: deflate) }.Write(folder["a.h5"]);
        using var file = ArrayFile.Open(folder["a.h5"], new ReadOptions { Threads = 3 });
        Assert.Equal(values, file.Variables[0].Open().ReadAll().Real);
    }

    [Fact]
    public void Text_in_any_dialect() => ForSeeds(400, random =>
    {
        var array = Draw(random, 2, "f8", complex: true);
        string delimiter = random.GetItems([",", ";", "\t", " ", "   ", ", ", "|"], 1)[0];
        string ending = random.GetItems(["\n", "\r\n", "\r"], 1)[0];
        string form = random.GetItems(
            ["{0}{2}{3}i", "({0}{2}{3}j)", "{0} {2} {3}i", "{0}+{1}i", "\"{0}{2}{3}i\"", "{0} {2} {3}im", "{0}{2}j{3}"], 1)[0];
        bool comma = !delimiter.Contains(',', StringComparison.Ordinal) && array.Shape[1] > 1 && Toss(random);
        string Cell(Complex z) =>
            string.Format(CultureInfo.InvariantCulture, form, z.Real, z.Imaginary, z.Imaginary < 0 ? "-" : "+", Math.Abs(z.Imaginary))
                .Replace('.', comma ? ',' : '.');
        var names = Enumerable.Range(1, (int)array.Shape[1]).Select(user => $"user{user}");
        string header = Toss(random) ? "" : string.Join(delimiter, names) + ending;
        var lines = array.Entries.Chunk((int)array.Shape[1]).Select(row => string.Join(delimiter, row.Select(Cell)));
        string text = header + string.Join(ending, lines);
        var encoding = random.GetItems([Encoding.UTF8, Encoding.ASCII, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32], 1)[0];
        Check(array, [.. encoding.Preamble, .. encoding.GetBytes(text)], null, random);
    });

    [Theory]
    [InlineData("npy")]
    [InlineData("npz")]
    [InlineData("mat")]
    [InlineData("mat 7.3")]
    public void What_is_written_reads_back_with_its_axes(string format) => ForSeeds(15, random =>
    {
        var (gains, labels) = (Draw(random, 3, "f8", complex: true), Draw(random, 2, "i4", complex: false));
        OutputArray[] arrays =
            [new("H", OutputArray.Complex, gains.Shape, ["sample", "port", "user"]), new("labels", OutputArray.Integer, labels.Shape)];

        void Fill(AppendRows append)
        {
            append(1, [.. labels.Entries.Select(label => label.Real)]);
            var parts = gains.Entries.SelectMany(z => new[] { z.Real, z.Imaginary });
            foreach (double[] rows in parts.Chunk(arrays[0].RowLength * random.Next(1, 4)))
                append(0, rows);
        }

        using var folder = new TempFolder();
        string path = folder["set." + format[..3]];
        if (format == "mat 7.3")
            AtomicFile.Write(path, stream => MatWriter.Write(stream, arrays, Fill, hdf5: true));
        else
            ArrayWriter.Write(path, arrays, Fill);

        using var file = ArrayFile.Open(path);
        bool alone = format == "npy";
        gains.AssertSame(Content.Of(alone ? file.Variables[0] : file.Find("H")[0]));
        labels.AssertSame(alone ? Content.Read(File.ReadAllBytes(folder["set.labels.npy"])) : Content.Of(file.Find("labels")[0]));
        Assert.Equal("sample,port,user", alone ? string.Join(',', file.Variables[0].Axes!) : file.Find("H_axes")[0].Text!());
    });

    [Fact]
    public void An_npy_header_is_a_dictionary_alone_and_the_comment_of_release_1_0_is_still_read()
    {
        const string Dictionary = "{'descr': '<f8', 'fortran_order': False, 'shape': (1, 1), }";
        using var folder = new TempFolder();
        ArrayWriter.Write(folder["a.npy"], [new("H", OutputArray.Real, [1, 1], ["sample", "port"])], append => append(0, [2]));
        byte[] bytes = File.ReadAllBytes(folder["a.npy"]);
        Assert.Equal(Dictionary, System.Text.Encoding.ASCII.GetString(bytes[10..^8]).TrimEnd(' ', '\n'));

        " # axes: user,port"u8.CopyTo(bytes.AsSpan(10 + Dictionary.Length));
        File.WriteAllBytes(folder["a.npy"], bytes);
        using var file = ArrayFile.Open(folder["a.npy"]);
        Assert.Equal(["user", "port"], file.Variables[0].Axes!);
        Assert.Equal([2], Content.Of(file.Variables[0]).Entries);
    }

    [Fact]
    public void An_npz_entry_that_deflates_to_its_own_length_is_not_taken_for_a_stored_one()
    {
        int sameLength = 0;
        for (int zeros = 0; zeros < 200; zeros++)
        {
            byte[] values = new byte[3000];
            new Random(1).NextBytes(values.AsSpan(zeros));
            byte[] archive = Encoders.Npz(compressed: true, ("H.npy", [.. Encoders.NpyHeader("|u1", false, "3000,"), .. values]));
            using var zip = new System.IO.Compression.ZipArchive(new MemoryStream(archive));
            sameLength += zip.Entries[0].CompressedLength == zip.Entries[0].Length ? 1 : 0;
            Assert.Equal(values, Content.Read(archive, "H").Entries.Select(entry => (byte)entry.Real));
        }
        Assert.NotEqual(0, sameLength);
    }

    [Fact]
    public void A_mat_file_of_several_batches_reads_back()
    {
        const int Rows = 150_000;
        double[] values = [.. Enumerable.Range(0, 6 * Rows).Select(i => (double)i)];
        using var folder = new TempFolder();
        ArrayWriter.Write(folder["a.mat"], [new("H", OutputArray.Complex, [Rows, 3])], append => append(0, values));
        using var file = ArrayFile.Open(folder["a.mat"]);
        var (real, imaginary) = file.Variables[0].Open().ReadAll();
        Assert.True(real.Zip(imaginary).Index().All(entry => entry.Item == (2.0 * entry.Index, 2.0 * entry.Index + 1)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Parts_of_an_array_larger_than_the_read_window(bool fortran)
    {
        var array = Content.Generate([300, 7, 40], index => new Complex(index[0] + 1000 * index[1], index[2]));
        using var file = ArrayFile.Open(new Encoders(bigEndian: fortran).Npy(array, "f8", complex: true, fortran, version: 1));
        ForSeeds(20, random => CheckPart(array, file.Variables[0].Open(), random));
    }

    private static void ForSeeds(int count, Action<Random> property)
    {
        for (int seed = 0; seed < count; seed++)
        {
            if (Record.Exception(() => property(new Random(seed))) is { } failure)
                Assert.Fail($"Seed {seed}: {failure}");
        }
    }

    private static bool Toss(Random random) => random.Next(2) == 0;

    private static Content Draw(Random random, int rank, string code, bool complex)
    {
        double range = Math.Pow(2, Math.Min(52, 8 * (code[1] - '0')));
        double Number() => code[0] switch
        {
            'u' => Math.Floor(random.NextDouble() * range),
            'i' => Math.Floor((random.NextDouble() - 0.5) * range),
            _ => code == "f8" ? (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-9, 9)) : random.Next(-1000, 1000) / 8.0,
        };
        long[] shape = [.. Enumerable.Range(0, rank).Select(_ => random.NextInt64(1, 7))];
        return Content.Generate(shape, _ => new Complex(Number(), complex ? Number() : 0));
    }

    private static void Check(Content expected, byte[] bytes, string? path, Random random)
    {
        using var file = ArrayFile.Open(bytes);
        var variable = path is null ? file.Variables.Single() : file.Find(path).Single();
        expected.AssertSame(Content.Of(variable));
        CheckPart(expected, variable.Open(), random);
    }

    private static void CheckPart(Content expected, NumericArray array, Random random)
    {
        long[] start = [.. expected.Shape.Select(length => random.NextInt64(length))];
        long[] count = [.. expected.Shape.Select((length, axis) => random.NextInt64(1, length - start[axis] + 1))];
        bool columnMajor = Toss(random);
        Complex[] part = [.. Content.Indices(count, columnMajor).Select(index => expected[[.. index.Zip(start, (i, first) => i + first)]])];
        double[] real = new double[part.Length], imaginary = new double[part.Length];
        array.Read(new Box(start, count, Box.DenseStrides(count, columnMajor)), real, imaginary);
        Assert.Equal(part, real.Zip(imaginary, (re, im) => new Complex(re, im)));
    }
}
