using System.Numerics;

namespace Fama.Formats.Tests;

/// <summary>An array's shape and entries, in row-major order.</summary>
internal sealed record Content(long[] Shape, Complex[] Entries)
{
    public static string Fixture(string name) => Repository.File($"tests/Fama.Formats.Tests/Fixtures/{name}");

    public static Content Of(Variable variable)
    {
        var (real, imaginary) = variable.Open().ReadAll();
        return new Content(variable.Shape, [.. real.Zip(imaginary, (re, im) => new Complex(re, im))]);
    }

    public static Content Read(byte[] bytes, string? path = null, ReadOptions? options = null)
    {
        using var file = ArrayFile.Open(bytes, options);
        return Of(path is null ? file.Variables.Single() : file.Find(path).Single());
    }

    public static Content Generate(long[] shape, Func<long[], Complex> entry) => new(shape, [.. Indices(shape, columnMajor: false).Select(entry)]);

    public static IEnumerable<long[]> Indices(long[] shape, bool columnMajor)
    {
        IEnumerable<long[]> all = [[]];
        foreach (long length in shape)
        {
            var (earlier, along) = (all, Enumerable.Range(0, (int)length));
            all = columnMajor
                ? along.SelectMany(i => earlier.Select(index => (long[])[.. index, i]))
                : earlier.SelectMany(index => along.Select(i => (long[])[.. index, i]));
        }
        return all;
    }

    public Complex this[long[] index] => Entries[index.Zip(Shape).Aggregate(0L, (offset, axis) => offset * axis.Second + axis.First)];

    public IEnumerable<Complex> InOrder(bool columnMajor) => Indices(Shape, columnMajor).Select(index => this[index]);

    public void AssertSame(Content actual)
    {
        Assert.Equal(Shape, actual.Shape);
        Assert.Equal(Entries, actual.Entries);
    }
}
