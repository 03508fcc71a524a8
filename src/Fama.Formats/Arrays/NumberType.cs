namespace Fama.Formats.Arrays;

/// <summary>How one real number is stored. <paramref name="Kind"/> is NumPy's letter: f, i, u, or b for a truth value.</summary>
internal readonly record struct NumberType(char Kind, int Size, bool BigEndian = false)
{
    public static NumberType Float64 => new('f', 8);

    public bool IsKnown => (Kind, Size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8) or ('b', 1);

    /// <summary>NumPy's name for the type, used for every format.</summary>
    public string Name(bool complex) => Kind switch
    {
        'b' => "bool",
        'f' => complex ? $"complex{16 * Size}" : $"float{8 * Size}",
        _ => $"{(complex ? "complex " : "")}{(Kind == 'u' ? "uint" : "int")}{8 * Size}",
    };
}

/// <summary>One entry of <paramref name="Size"/> bytes, with the offsets of its parts. A real entry has no imaginary offset.</summary>
internal readonly record struct EntryType(NumberType Number, int Size, int RealOffset = 0, int? ImaginaryOffset = null)
{
    public bool IsComplex => ImaginaryOffset is not null;

    public string Name => Number.Name(IsComplex);

    public static EntryType Real(NumberType number) => new(number, number.Size);

    public static EntryType Complex(NumberType number) => new(number, 2 * number.Size, 0, number.Size);

    /// <summary>A record of two fields, if their names are those of a real and an imaginary part.</summary>
    public static EntryType? Record(NumberType number, int size, (string Name, int Offset) first, (string Name, int Offset) second)
    {
        static bool Parts(string real, string imaginary) =>
            (real.ToLowerInvariant(), imaginary.ToLowerInvariant()) is ("real" or "re" or "r", "imag" or "im" or "i") or ("i", "q");

        if (Math.Min(first.Offset, second.Offset) < 0 || Math.Max(first.Offset, second.Offset) > size - number.Size)
            return null;
        return Parts(first.Name, second.Name) ? new(number, size, first.Offset, second.Offset)
            : Parts(second.Name, first.Name) ? new(number, size, second.Offset, first.Offset)
            : null;
    }
}
