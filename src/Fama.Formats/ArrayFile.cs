using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;
using Fama.Formats.Arrays;
using Fama.Formats.Hdf5;
using Fama.Formats.Matlab;
using Fama.Formats.NumPy;
using Fama.Formats.Text;
using Fama.Formats.Writing;

namespace Fama.Formats;

/// <summary>
/// An open file of arrays. Its content tells its format, whatever its extension. Whatever is wrong with it is thrown as
/// <see cref="InvalidDataException"/>, with one line that is meant to follow the file's name.
/// </summary>
internal sealed partial class ArrayFile : IDisposable
{
    private const int HeadBytes = 1024;

    private readonly ByteSource bytes;
    private readonly IDisposable? owner;
    private readonly ReadContext context;
    private readonly List<string> notes = [];

    private ArrayFile(ByteSource bytes, IDisposable? owner, ReadOptions? options, string? path = null)
    {
        (this.bytes, this.owner, context) = (bytes, owner, new ReadContext(options ?? new ReadOptions(), bytes.Length));
        try
        {
            (Format, Variables) = Read(path);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Format { get; }

    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>What the reader left out or assumed.</summary>
    public IReadOnlyList<string> Notes => notes;

    public static ArrayFile Open(string path, ReadOptions? options = null)
    {
        if (Directory.Exists(path))
            throw new InvalidDataException("it is a folder. Name a file in it.");
        if (!File.Exists(path))
            throw new InvalidDataException("there is no such file.");

        var stream = OpenShared(path);
        if (!stream.CanSeek)
        {
            using var pipe = stream;
            stream = ReadContext.CreateScratchFile(Path.GetTempPath());
            pipe.CopyTo(stream);
        }
        return new ArrayFile(new ByteSource(stream.SafeFileHandle, stream.Length), stream, options, path);
    }

    public static ArrayFile Open(byte[] content, ReadOptions? options = null) => new(new ByteSource(content), null, options);

    public IReadOnlyList<Variable> Find(string path) => VariablePath.Find(Variables, path);

    /// <summary>A hash of the whole content, in hexadecimal.</summary>
    public string Fingerprint() => Hash(new SourceStream(bytes));

    /// <inheritdoc cref="Fingerprint()"/>
    public static string Fingerprint(string path)
    {
        using var stream = OpenShared(path);
        return Hash(stream);
    }

    /// <inheritdoc cref="ReadContext.ReserveScratch"/>
    public ByteSource ReserveScratch(long length) => context.ReserveScratch(length);

    public void Dispose()
    {
        context.Dispose();
        owner?.Dispose();
    }

    // A spreadsheet on Windows keeps its file open for writing.
    private static FileStream OpenShared(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);

    private static string Hash(Stream content)
    {
        var hash = new XxHash128();
        hash.Append(new BufferedStream(content, 1 << 20));
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    private (string, IReadOnlyList<Variable>) Read(string? path)
    {
        ReadOnlySpan<byte> head = bytes.Read(0, Math.Min(bytes.Length, HeadBytes));
        if (head.IsEmpty)
            throw new InvalidDataException("the file is empty.");
        if (head.StartsWith(NpyHeader.Magic))
            return ("NumPy .npy", [NpyReader.Read(bytes, path is null ? null : AxesBeside(path))]);
        if (head.StartsWith("PK\u0003\u0004"u8) || head.StartsWith("PK\u0005\u0006"u8))
            return ("NumPy .npz", NpzReader.Read(bytes, context));
        if (Hdf5Reader.FindStart(bytes) is not null)
        {
            bool matlab = head.StartsWith("MATLAB 7.3"u8);
            return (matlab ? "MATLAB 7.3" : "HDF5", new Hdf5Reader(bytes, context, matlab).Read());
        }
        if (Mat5Reader.Recognizes(head))
            return ("MATLAB 5 or 7", new Mat5Reader(bytes, context).Read());
        if (Mat4Reader.Recognizes(head))
            return ("MATLAB 4", Mat4Reader.Read(bytes, context));
        if (Foreign(head) is { } refusal)
            throw new InvalidDataException(refusal);
        if (bytes.Length > FileLimits.TextBytes)
            throw new InvalidDataException("it is not a .mat, .npy, .npz or HDF5 file, and text may have 1 GiB. Save the array as .npy.");
        if (OctaveText.Recognizes(head))
            return ("Octave text", OctaveText.Read(bytes, context));
        return ("text", [TableReader.Read(bytes, context, notes)]);
    }

    private static string[]? AxesBeside(string path)
    {
        string beside = ArrayWriter.Beside(path, "H_axes");
        if (new FileInfo(beside) is not { Exists: true, Length: < FileLimits.NameBytes })
            return null;
        try
        {
            return NpyReader.Read(new ByteSource(File.ReadAllBytes(beside)), null).Text?.Invoke().Split(',');
        }
        catch (InvalidDataException fault)
        {
            throw new InvalidDataException($"{Path.GetFileName(beside)} should name its axes, but {fault.Message}", fault);
        }
    }

    private static string? Foreign(ReadOnlySpan<byte> head) => head switch
    {
        [0x80, >= 2 and <= 5, ..] =>
            "it is a Python pickle, which is never loaded because it can run code. Save the array with numpy.save.",
        [0x1f, 0x8b, ..] => "it is compressed with gzip. Unpack it first.",
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "it is an Excel workbook. Save the sheet as CSV.",
        _ when Touchstone().IsMatch(Encoding.Latin1.GetString(head)) =>
            "it is a Touchstone file, whose S-parameters do not say which are ports and which users. "
            + "Load it with scikit-rf or MATLAB's sparameters, and save the gains as .npy or .mat.",
        _ when Json().IsMatch(Encoding.UTF8.GetString(head)) => "it is JSON, which is not read. Save the gains as .npy, .mat or CSV.",
        [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] =>
            "it is in NetCDF's classic format, and only NetCDF-4 is read. Convert it with nccopy -k nc4, or save it with format='NETCDF4'.",
        [0x0e, 0x03, 0x13, 0x01, ..] => "it is HDF4, and only HDF5 is read. Convert it with h4toh5.",
        [0xfd, (byte)'7', (byte)'z', ..] or [0x28, 0xb5, 0x2f, 0xfd, ..] or [(byte)'7', (byte)'z', 0xbc, 0xaf, ..] =>
            "it is compressed with xz, Zstandard or 7-Zip. Unpack it first.",
        _ when head.StartsWith("Octave-1-"u8) => "it is in Octave's own binary format. Save it with save -v7.",
        _ when head.StartsWith("MATLAB "u8) && head.IndexOf("MAT-file"u8) > 0 =>
            FileLimits.Damaged("its MAT-file header is incomplete").Message,
        _ when head.StartsWith("version https://git-lfs"u8) => "it is a Git LFS pointer, not the data. Run git lfs pull.",
        _ => null,
    };

    // Its option line, such as "# GHz S RI R 50", has a format or a resistance. Comments may push it beyond the file's head.
    [GeneratedRegex(@"(?im)^ *\[Version\] +2|\A(\s*!.*\n)+\s*(!.*|#.*)?\z"
        + @"|^ *#(?=.*(Hz|RI|MA|R[ \t]))([ \t]*([kMG]?Hz|[SYZ]|RI|MA|DB|R[ \t]+[0-9.]+)\b){2,4}\s*(!|$)")]
    private static partial Regex Touchstone();

    [GeneratedRegex(@"\A\uFEFF?\s*((\[\s*)*\{\s*""|\[\s*\[[^\]]*,)")]
    private static partial Regex Json();
}
