using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using Fama.Numerics;

namespace Fama.Simulation.Storage;

/// <summary>
/// The time that one build of Fama spent on a run, on one kind of machine.
/// Results from several builds or machines may differ in their last bits, so each is recorded.
/// </summary>
internal sealed record MachineTime(string Version, string Processor, string Vectors, int Threads, double Seconds)
{
    public static string ThisVersion { get; } =
        typeof(MachineTime).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static MachineTime Here(int threads)
    {
        string vectors = $"{RuntimeInformation.ProcessArchitecture}, {VectorWidth}".ToLowerInvariant();
        return new(ThisVersion, ProcessorName(), vectors, threads, Seconds: 0);
    }

    /// <summary>Adds up the times of entries that are otherwise alike.</summary>
    public static List<MachineTime> Join(IEnumerable<MachineTime> times)
    {
        var groups = times.GroupBy(time => time with { Seconds = 0 });
        return [.. groups.Select(alike => alike.Key with { Seconds = alike.Sum(time => time.Seconds) })];
    }

    public static MachineTime Read(BinaryReader reader) =>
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
        if (!X86Base.IsSupported)
            return RuntimeInformation.ProcessArchitecture.ToString();

        // CPUID leaves 0x80000002 to 0x80000004 spell the brand.
        int[] words = new int[12];
        for (int i = 0; i < 3; i++)
            (words[4 * i], words[4 * i + 1], words[4 * i + 2], words[4 * i + 3]) = X86Base.CpuId(unchecked((int)0x80000002) + i, 0);
        return System.Text.Encoding.ASCII.GetString(MemoryMarshal.AsBytes(words.AsSpan())).Trim('\0', ' ');
    }
}
