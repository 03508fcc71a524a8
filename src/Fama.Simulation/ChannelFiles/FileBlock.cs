using System.Runtime.InteropServices;
using Fama.Channels;
using Fama.Formats.Arrays;
using Fama.Simulation.Samples;

namespace Fama.Simulation.ChannelFiles;

/// <summary>A run of a file's samples in memory, as [sample][subcarrier][user][port].</summary>
internal sealed class FileBlock(ChannelFile file, int capacity) : SampleBlock
{
    private readonly SampleShape shape = file.Shape;
    private readonly int entries = (int)file.Shape.Entries;
    private readonly double[] real = new double[capacity * file.Shape.Entries];
    private readonly double[] imaginary = new double[capacity * file.Shape.Entries];
    private readonly NumericArray array = file.Array;

    /// <summary>A copy of the samples made by <see cref="WriteTo"/>, to read single ones from in place of the file.</summary>
    public ByteSource? Copy { get; init; }

    public override void Read(long first)
    {
        (First, Count) = (first, 0);
        int count = file.Reach(first, capacity);
        if (Copy is not null)
        {
            Copy.Read(Place(first), Bytes(real, first));
            Copy.Read(Place(first) + 8L * entries, Bytes(imaginary, first));
            Count = 1;
            return;
        }

        Count = file.Source.Reading(() =>
        {
            file.Layout.Read(array, first, count, real, imaginary);
            file.Stated?.ToGains(real.AsSpan(0, count * entries), imaginary);
            return count;
        });
    }

    /// <summary>Writes each sample in one piece, its real parts and then its imaginary ones.</summary>
    public void WriteTo(ByteSource copy)
    {
        for (long sample = First; sample < First + Count; sample++)
        {
            copy.Write(Place(sample), Bytes(real, sample));
            copy.Write(Place(sample) + 8L * entries, Bytes(imaginary, sample));
        }
    }

    public override void Powers(long sample, Span<double> powers)
    {
        int length = shape.Users * shape.Ports;
        for (int f = 0; f < powers.Length; f++)
        {
            int at = Offset(sample, f, 0);
            powers[f] = SumOfSquares(real.AsSpan(at, length)) + SumOfSquares(imaginary.AsSpan(at, length));
        }
    }

    public override void CopyTo(DenseChannel channel, long sample, ReadOnlySpan<double> amplitudes)
    {
        int ports = shape.Ports;
        int[] subcarriers = file.Subcarriers;
        channel.Resize(ports, amplitudes.Length, subcarriers.Length);
        for (int f = 0; f < subcarriers.Length; f++)
        {
            for (int link = 0; link < amplitudes.Length; link++)
            {
                int at = Offset(sample, subcarriers[f], UserOf(link, file.Options.WantedUser));
                var row = channel.Link(f, link);
                Scale(real.AsSpan(at, ports), amplitudes[link], row.Re.Span);
                Scale(imaginary.AsSpan(at, ports), amplitudes[link], row.Im.Span);
            }
        }
    }

    private static void Scale(ReadOnlySpan<double> source, double factor, Span<double> target)
    {
        source.CopyTo(target);
        for (int i = 0; factor != 1 && i < target.Length; i++)
            target[i] *= factor;
    }

    private long Place(long sample) => 16L * entries * sample;

    private Span<byte> Bytes(double[] part, long sample) => MemoryMarshal.AsBytes(part.AsSpan(Offset(sample, 0, 0), entries));

    private int Offset(long sample, int subcarrier, int user) =>
        (((int)(sample - First) * shape.Subcarriers + subcarrier) * shape.Users + user) * shape.Ports;
}
