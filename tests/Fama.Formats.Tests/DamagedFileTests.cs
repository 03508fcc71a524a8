using System.Numerics;
using System.Text;

namespace Fama.Formats.Tests;

/// <summary>Whatever is done to a file, reading it ends in a result or a refusal, within a bound on memory.</summary>
public class DamagedFileTests
{
    private const long MemoryCap = 160 << 20;

    // Tests share the machine, so this catches a hang and measures nothing.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static readonly Encoders Little = new(bigEndian: false);
    private static readonly Content Small = Content.Generate([4, 3], index => new Complex(index[0] + 1, index[1]));
    private static readonly byte[][] Sizes =
    [
        [0xff, 0xff, 0xff, 0x7f], [0xff, 0xff, 0xff, 0xff], [0, 0, 0, 0x80], [0, 0, 0, 0], [0, 0, 0, 1], [0, 0, 1, 0],
        [.. "99999999999"u8], [.. "\n\"(,;"u8],
    ];

    public static TheoryData<string> Files =>
    [
        .. Directory.GetFiles(Content.Fixture(""), "*", SearchOption.AllDirectories)
            .Where(path => Path.GetExtension(path) != ".py")
            .Select(path => Path.GetRelativePath(Content.Fixture(""), path)),
    ];

    [Theory]
    [MemberData(nameof(Files))]
    public async Task Mutations_end_in_a_result_or_a_refusal(string name) => await Task.Run(() =>
    {
        byte[] original = File.ReadAllBytes(Content.Fixture(name));
        bool ours = original.AsSpan().IndexOf("HDF\r\n"u8) < 0;

        // FAMA_MUTATIONS=10000 makes a longer search.
        int rounds = int.TryParse(Environment.GetEnvironmentVariable("FAMA_MUTATIONS"), out int more) ? more : ours ? 400 : 60;
        for (int seed = 0; seed < rounds; seed++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            var failure = Record.Exception(() => ReadEverything(Mutate(original, new Random(seed))));
            Assert.True(failure is null or InvalidDataException, $"Seed {seed}: {failure}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < MemoryCap, $"Seed {seed} took too much memory");
        }
    }).WaitAsync(Patience);

    [Theory]
    [InlineData("numpy-c.npy")]
    [InlineData("numpy-stored.npz")]
    [InlineData("scipy-4.mat")]
    [InlineData("scipy-5.mat")]
    [InlineData("scipy-7.mat")]
    [InlineData("h5py-contiguous-earliest.h5")]
    public void A_binary_file_cut_anywhere_never_gives_its_last_array(string name)
    {
        byte[] whole = File.ReadAllBytes(Content.Fixture($"peers/{name}"));
        for (int length = 0; length < whole.Length; length += 1 + whole.Length / 500)
            Assert.Throws<InvalidDataException>(() => Content.Read(whole[..length], name.EndsWith(".npy", StringComparison.Ordinal) ? null : "H"));
    }

    [Theory]
    [InlineData("numpy-stored.npz")]
    [InlineData("numpy-deflated.npz")]
    [InlineData("scipy-7.mat")]
    public void A_checksum_keeps_a_flipped_bit_from_changing_the_array(string name)
    {
        byte[] bytes = File.ReadAllBytes(Content.Fixture($"peers/{name}"));
        var expected = Content.Read(bytes, "H");
        for (int at = 0; at < bytes.Length; at++)
        {
            bytes[at] ^= (byte)(1 << at % 8);
            Content? read = null;
            Assert.True(Record.Exception(() => read = Content.Read(bytes, "H")) is null or InvalidDataException);
            expected.AssertSame(read ?? expected);
            bytes[at] ^= (byte)(1 << at % 8);
        }
    }

    [Fact]
    public void Sizes_beyond_the_file_are_refused_before_memory_is_taken()
    {
        Refused([.. Encoders.NpyHeader("<c16", false, "100000, 450, 10"), 0, 0], "7200000000 bytes, and 2 follow");
        Refused(Encoders.NpyHeader("<c16", false, "4294967296, 4294967296"), "impossible shape");
        Refused([0x93, .. "NUMPY"u8, 2, 0, 0xff, 0xff, 0xff, 0x7f], "a header of 2147483647 bytes");
        Refused(Little.Numbers("i4", [0, 2e8, 2e8, 0, 4, 'H']), "bytes where 0 remain");
        Refused(Little.Mat5(Little.Matrix("H", 6, [30_000, 30_000], Little.Element(9, new byte[8]))), "holds 1 numbers");
        Refused(Little.Mat5(Little.Cell("c", [40_000, 40_000])), "1600000000 elements");
        Refused(Little.Mat5(Little.Struct("s", [40_000, 40_000], [])), "more than 250000 variables");
        Refused([.. "# Created by Octave\n# name: H\n# type: matrix\n# rows: 9999999\n# columns: 9999999\n 1\n"u8], "does not hold the");
    }

    [Theory]
    [InlineData("HEAP", 8, "HDF5 structure declares")]
    [InlineData("TREE\u0001", 24, "when packed")]
    public void A_length_in_an_hdf5_structure_is_checked_before_memory_is_taken(string signature, int offset, string cause)
    {
        byte[] bytes = File.ReadAllBytes(Content.Fixture("peers/h5py-chunks-earliest.h5"));
        BitConverter.TryWriteBytes(bytes.AsSpan(bytes.AsSpan().IndexOf(Encoding.ASCII.GetBytes(signature)) + offset), 2_000_000_000);
        Refused(bytes, cause);
    }

    [Fact]
    public void Deep_nesting_is_refused()
    {
        byte[] cell = Little.Numeric("", Small, 6, "f8", complex: true);
        for (int depth = 0; depth < 1000; depth++)
            cell = Little.Cell("c", [1, 1], cell);
        Refused(Little.Mat5(Little.Compressed(cell)), "nested more than 32 deep");
        Refused(Encoding.ASCII.GetBytes("# Created by Octave\n" + string.Concat(Enumerable.Repeat("# name: c\n# type: cell\n", 5000))), "nested too deep");
        using var circle = ArrayFile.Open(Content.Fixture("peers/refused-links.h5"));
        Assert.Throws<InvalidDataException>(() => circle.Find("loop")[0].Leaves().ToList());
    }

    [Fact]
    public void An_archive_that_inflates_enormously_is_refused_and_its_neighbours_are_not()
    {
        const int Zeros = 96 << 20;
        byte[] start = Little.Matrix("Z", 6, [Zeros / 8, 1], Little.Numbers("u4", [9, Zeros]));
        Little.Numbers("u4", [start.Length - 8 + Zeros]).CopyTo(start, 4);
        byte[] workspace = Little.Mat5(Little.Compressed(start, Zeros), Little.Numeric("H", Small, 6, "f8", complex: true));
        Refused(workspace, "beyond the limit of 500 to 1");
        Small.AssertSame(Content.Read(workspace, "H"));

        Refused(Little.Mat5(Little.Compressed(Little.Numeric("H", Small, 6, "f8", complex: true), Zeros)), "longer than declared");
        Refused(
            Encoders.Npz(compressed: true, ("Z.npy", [.. Encoders.NpyHeader("<f8", false, $"{Zeros / 8},"), .. new byte[Zeros]])),
            "beyond the limit of 500 to 1");
    }

    [Fact]
    public void Other_kinds_of_file_are_named()
    {
        Refused([], "the file is empty");
        Refused([0x80, 4, 0x95, 0, 0], "pickle");
        Refused(Encoders.Npz(compressed: true, ("[Content_Types].xml", [1])), "Save the sheet as CSV");
        Refused(Encoders.Npz(compressed: false, ("archive/data.pkl", [1])), "pickles");
        Refused([.. "version https://git-lfs.github.com/spec/v1\nsize 12\n"u8], "git lfs pull");
        foreach (string start in new[] { "# MHz S MA R 75\r\n", "! VNA\n#  hz s db r 50 ! x\n", "[Version] 2.0\n", "# RI S\n" })
            Refused(Encoding.ASCII.GetBytes(start + "2.4 0.5 -0.5\n"), "Touchstone");
        Refused(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("! a comment\n", 200)) + "#\n2.4 0.5 -0.5\n"), "Touchstone");
        foreach (string json in new[] { "\ufeff{\n \"H\": [1]}", "[[1, 2], [3, 4]]", "[\n {\"re\": 1}]", "{\"a\": 1}\n{\"a\": 2}" })
            Refused(Encoding.UTF8.GetBytes(json), "JSON");
        Refused([0x89, .. "PNG\r\n"u8, 0, 0, 0, 7], "not a .mat, .npy, .npz, HDF5 or text file");
        byte[] npy = Little.Npy(Small, "f8", complex: true, fortran: false, version: 1);
        Refused([.. npy, .. npy], "numpy.save is called twice");
    }

    private static void Refused(byte[] bytes, string cause)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => ReadEverything(bytes)).Message, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 << 20);
    }

    private static void ReadEverything(byte[] bytes)
    {
        using var file = ArrayFile.Open(bytes);
        foreach (var leaf in file.Variables.SelectMany(variable => variable.Leaves()))
        {
            leaf.Text?.Invoke();
            if (leaf.IsNumeric && leaf.Open() is var array && leaf.Entries < 1 << 20)
                array.ReadAll();
        }
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        byte[] bytes = [.. original];
        for (int changes = random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
        {
            int at = random.Next(bytes.Length), end = Math.Min(bytes.Length, at + random.Next(1, 40));
            byte[] size = Sizes[random.Next(Sizes.Length)];
            bytes = random.Next(8) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                3 or 4 => [.. bytes[..(at & ~3)], .. size, .. bytes[Math.Min(bytes.Length, (at & ~3) + size.Length)..]],
                _ => [.. bytes[..at], (byte)(bytes[at] ^ 1 << random.Next(8)), .. bytes[(at + 1)..]],
            };
        }
        return bytes;
    }
}
