using Fama.Channels;

namespace Fama.Simulation.ChannelFiles;

/// <summary>A run of a file's samples in memory, as [sample][subcarrier][user][port].</summary>
internal sealed class SampleBlock(ChannelFile file, int capacity)
{
    private readonly double[] real = new double[capacity * file.Layout.SampleEntries], imaginary = new double[capacity * file.Layout.SampleEntries];

    public long First { get; private set; }

    public int Count { get; private set; }

    /// <summary>Reads as many samples from <paramref name="first"/> on as fit.</summary>
    public void Read(long first)
    {
        int count = file.Layout.Reach(first, capacity);
        Count = file.Source.Reading(() =>
        {
            file.Layout.Read(file.Array, first, count, real, imaginary);
            return count;
        });
        First = first;
    }

    /// <summary>The sum of |gain|² over the ports of one link.</summary>
    public double Power(long sample, int subcarrier, int user)
    {
        int at = Offset(sample, subcarrier, user), ports = file.Layout.Ports;
        double even = 0, odd = 0;
        ReadOnlySpan<double> re = real.AsSpan(at, ports), im = imaginary.AsSpan(at, ports);
        for (int port = 0; port < re.Length; port++)
            (even, odd) = (even + re[port] * re[port], odd + im[port] * im[port]);
        return even + odd;
    }

    /// <summary>Makes a channel of one sample's usable subcarriers: the wanted user, then the others in order, each times its amplitude.</summary>
    public unsafe void CopyTo(DenseChannel channel, long sample, ReadOnlySpan<double> amplitudes)
    {
        int ports = file.Layout.Ports, wanted = file.Source.WantedUser;
        int[] subcarriers = file.Survey.Subcarriers;
        channel.Resize(ports, amplitudes.Length, subcarriers.Length);
        for (int f = 0; f < subcarriers.Length; f++)
        {
            for (int user = 0; user < amplitudes.Length; user++)
            {
                int at = Offset(sample, subcarriers[f], user == 0 ? wanted : user <= wanted ? user - 1 : user);
                var link = channel.Link(f, user);
                Scale(real.AsSpan(at, ports), amplitudes[user], new Span<double>(link.Re, ports));
                Scale(imaginary.AsSpan(at, ports), amplitudes[user], new Span<double>(link.Im, ports));
            }
        }
    }

    private static void Scale(ReadOnlySpan<double> source, double factor, Span<double> target)
    {
        source.CopyTo(target);
        for (int i = 0; factor != 1 && i < target.Length; i++)
            target[i] *= factor;
    }

    private int Offset(long sample, int subcarrier, int user) => (((int)(sample - First) * file.Layout.Subcarriers + subcarrier) * file.Layout.Users + user) * file.Layout.Ports;
}
