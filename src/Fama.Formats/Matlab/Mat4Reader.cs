using System.Buffers.Binary;
using System.Text;
using Fama.Formats.Arrays;

namespace Fama.Formats.Matlab;

/// <summary>Reads a level 4 MAT-file: matrices one after another, each behind five integers and a name.</summary>
internal static class Mat4Reader
{
    private const int HeaderBytes = 20;

    // By the tens digit of the type.
    private static readonly NumberType[] Precisions = [new('f', 8), new('f', 4), new('i', 4), new('i', 2), new('u', 2), new('u', 1)];

    public static bool Recognizes(ReadOnlySpan<byte> head) => head.Length >= HeaderBytes && Header.Parse(head) is not null;

    public static List<Variable> Read(ByteSource bytes, ReadContext context)
    {
        var variables = new List<Variable>();
        for (long at = 0; at < bytes.Length;)
        {
            context.CountVariables(1);
            var header = Header.Parse(bytes.Read(at, HeaderBytes)) ?? throw FileLimits.Damaged($"no matrix starts at byte {at}");
            string name = Encoding.UTF8.GetString(bytes.Read(at + HeaderBytes, header.NameBytes)).Split('\0')[0];
            at += HeaderBytes + header.NameBytes;

            long planeBytes = FileLimits.Entries(header.Shape) * header.Number.Size;
            var real = bytes.Slice(at, planeBytes);
            var imaginary = header.IsComplex ? bytes.Slice(at + planeBytes, planeBytes) : null;
            at += header.IsComplex ? 2 * planeBytes : planeBytes;

            StoredArray Plane(ByteSource plane) => new(plane, EntryType.Real(header.Number), header.Shape, columnMajor: true);
            variables.Add(header.Kind switch
            {
                0 => new Variable(name, header.Number.Name(header.IsComplex), header.Shape)
                {
                    IsComplex = header.IsComplex,
                    DropsTrailingAxes = true,
                    Numbers = () => imaginary is null ? Plane(real) : new PairedArray(Plane(real), Plane(imaginary)),
                },
                1 => MatlabClasses.Text(name, header.Shape, () => Plane(real)),
                _ => MatlabClasses.Sparse(name, []),
            });
        }
        return variables;
    }

    private sealed record Header(NumberType Number, int Kind, long[] Shape, bool IsComplex, int NameBytes)
    {
        // The type's digits are: machine (0 little-endian, 1 big-endian), zero, precision, and kind (numbers, text, sparse).
        public static Header? Parse(ReadOnlySpan<byte> bytes)
        {
            bool bigEndian = BinaryPrimitives.ReadUInt32LittleEndian(bytes) >= 1000;
            int[] words = new int[5];
            for (int i = 0; i < words.Length; i++)
                words[i] = (int)Mat5Element.Word(bytes[(4 * i)..], bigEndian);
            int type = bigEndian ? words[0] - 1000 : words[0];
            return type is >= 0 and < 60 && type % 10 <= 2 && words is [_, >= 0, >= 0, 0 or 1, > 0 and <= FileLimits.NameBytes]
                ? new Header(Precisions[type / 10] with { BigEndian = bigEndian }, type % 10, [words[1], words[2]], words[3] == 1, words[4])
                : null;
        }
    }
}
