using System.Reflection;
using System.Runtime.InteropServices;
using Fama.Numerics;

namespace Fama.Simulation.Storage;

/// <summary>The work that one build did on one kind of machine. Results from several may differ in their last bits, so each is recorded.</summary>
internal sealed record Sitting(string Version, string Processor, string Vectors, int Threads, double Seconds)
{
    public static string ThisVersion { get; } = typeof(Sitting).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static Sitting Here(int threads) => new(ThisVersion, ProcessorName(), $"{RuntimeInformation.ProcessArchitecture}, {VectorWidth}".ToLowerInvariant(), threads, 0);

    /// <summary>Adds up the times of sittings that are otherwise alike.</summary>
    public static List<Sitting> Join(IEnumerable<Sitting> sittings) =>
        [.. sittings.GroupBy(sitting => sitting with { Seconds = 0 }).Select(alike => alike.Key with { Seconds = alike.Sum(sitting => sitting.Seconds) })];

    public static Sitting Read(BinaryReader reader) =>
        new(reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadInt32(), reader.ReadDouble());

    public void Write(BinaryWriter writer)
    {
        writer.Write(Version);
        writer.Write(Processor);
        writer.Write(Vectors);
        writer.Write(Threads);
        writer.Write(Seconds);
    }

    private static string VectorWidth => Simd.Bits > 64 ? $"{Simd.Bits}-bit" : "scalar";

    private static string ProcessorName()
    {
        if (!System.Runtime.Intrinsics.X86.X86Base.IsSupported)
            return RuntimeInformation.ProcessArchitecture.ToString();

        // CPUID leaves 0x80000002 to 0x80000004 spell the brand.
        int[] words = new int[12];
        for (int i = 0; i < 3; i++)
            (words[4 * i], words[4 * i + 1], words[4 * i + 2], words[4 * i + 3]) = System.Runtime.Intrinsics.X86.X86Base.CpuId(unchecked((int)0x80000002) + i, 0);
        return System.Text.Encoding.ASCII.GetString(MemoryMarshal.AsBytes(words.AsSpan())).Trim('\0', ' ');
    }
}
