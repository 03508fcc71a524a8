using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Fama.Formats.Arrays;

namespace Fama.Formats.NumPy;

/// <summary>The start of an .npy file, versions 1 to 3: a magic string, then a Python dictionary. It is matched, never evaluated.</summary>
/// <param name="Descr">The element type as Python source: a quoted string, or a list of fields.</param>
/// <param name="FortranOrder">Whether the first axis runs fastest.</param>
/// <param name="Shape">The lengths of the axes.</param>
/// <param name="Axes">Names for the axes, from the comment that Fama 1.0 put after the dictionary. It is no longer written.</param>
internal sealed partial record NpyHeader(string Descr, bool FortranOrder, long[] Shape, string[]? Axes = null)
{
    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>Reads the header and tells where the data starts.</summary>
    public static NpyHeader Read(Stream stream, out int length)
    {
        byte[] Next(int count)
        {
            byte[] bytes = new byte[count];
            return ReadContext.ReadInflated(stream, bytes) == count ? bytes : throw FileLimits.Damaged("its header ends early");
        }

        byte[] start = Next(8);
        if (!start.AsSpan().StartsWith(Magic))
            throw FileLimits.Damaged("an array lacks the .npy signature");
        if (start[6] is < 1 or > 3)
            throw new InvalidDataException($"it is .npy version {start[6]}, and versions 1 to 3 are known.");
        uint size = start[6] == 1 ? BinaryPrimitives.ReadUInt16LittleEndian(Next(2)) : BinaryPrimitives.ReadUInt32LittleEndian(Next(4));
        if (size > FileLimits.NameBytes)
            throw FileLimits.Damaged($"it declares a header of {size} bytes");
        length = (start[6] == 1 ? 10 : 12) + (int)size;
        return Parse(Encoding.UTF8.GetString(Next((int)size)));
    }

    /// <summary>The header in version 1, padded so that the data is aligned to 64 bytes.</summary>
    public byte[] ToBytes()
    {
        string shape = string.Join(", ", Shape) + (Shape.Length == 1 ? "," : "");
        string text = $"{{'descr': {Descr}, 'fortran_order': {FortranOrder}, 'shape': ({shape}), }}";
        text = text.PadRight((text.Length + 11 + 63) / 64 * 64 - 11) + "\n";
        return [.. Magic, 1, 0, (byte)text.Length, (byte)(text.Length >> 8), .. Encoding.ASCII.GetBytes(text)];
    }

    private static NpyHeader Parse(string text)
    {
        var descr = DescrEntry().Match(text);
        var order = OrderEntry().Match(text);
        var shape = ShapeEntry().Match(text);
        var axes = AxesComment().Match(text);
        if (!descr.Success || !order.Success || !shape.Success)
            throw FileLimits.Damaged("its header lacks the type, the order or the shape");

        string[] lengths = shape.Groups[1].Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        bool fortranOrder = order.Groups[1].Value == "True";
        string[]? axisNames = axes.Success ? axes.Groups[1].Value.Split(',') : null;
        return new NpyHeader(descr.Groups[1].Value, fortranOrder, [.. lengths.Select(ParseLength)], axisNames);
    }

    // Python 2 wrote an L after long integers.
    private static long ParseLength(string text) =>
        long.TryParse(text.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out long length)
            ? length
            : throw FileLimits.Damaged("its shape is not a list of lengths");

    [GeneratedRegex("""['"]descr['"]\s*:\s*('[^']*'|"[^"]*"|\[.*\])""")]
    private static partial Regex DescrEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderEntry();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(([^()]*)\)""")]
    private static partial Regex ShapeEntry();

    [GeneratedRegex(@"\} # axes: ([a-z,]+)\s*$")]
    private static partial Regex AxesComment();
}
