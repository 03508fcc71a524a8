namespace Fama.Formats;

/// <summary>Bounds that keep a damaged or hostile file from taking the machine's memory or time.</summary>
internal static class FileLimits
{
    public const int Axes = 32;
    public const int Nesting = 32;

    /// <summary>Variables, fields and cell elements listed in one file.</summary>
    public const int Variables = 250_000;

    /// <summary>Characters of a variable's name, with the path to it.</summary>
    public const int PathLength = 512;

    /// <summary>Bytes of a name, a header or a text variable.</summary>
    public const int NameBytes = 1 << 16;

    /// <summary>Inflated bytes kept in memory for one file. The rest goes to a scratch file.</summary>
    public const long InflatedInMemory = 64L << 20;

    /// <summary>How many times its own size a file may inflate to. Deflate reaches about 1000 only on a constant.</summary>
    public const int InflationRatio = 500;

    /// <summary>Bytes of one heap, attribute or other structure of an HDF5 file.</summary>
    public const int Hdf5StructureBytes = 64 << 20;

    public const long ChunkBytes = 256L << 20;
    public const long TextBytes = 1L << 30;
    public const int TextLineLength = 1 << 22;
    public const int TextColumns = 1 << 16;

    /// <summary>The number of entries of a shape, refusing one that no file could hold.</summary>
    public static long Entries(IReadOnlyCollection<long> shape)
    {
        if (shape.Count > Axes)
            throw new InvalidDataException($"an array has {shape.Count} axes, and the limit is {Axes}.");
        double bound = shape.Aggregate(1.0, (product, length) => product * Math.Max(length, 1));
        if (shape.Any(length => length < 0) || bound > 1e17)
            throw Damaged($"it declares the impossible shape {string.Join('x', shape)}");
        return shape.Aggregate(1L, (product, length) => product * length);
    }

    public static InvalidDataException Damaged(string cause, Exception? inner = null) =>
        new($"the file is cut off or damaged: {cause}. Copy or save it again.", inner);
}
