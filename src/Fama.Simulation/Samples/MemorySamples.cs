using System.IO.Hashing;
using System.Numerics;
using System.Runtime.InteropServices;
using Fama.Channels;

namespace Fama.Simulation.Samples;

/// <summary>One sample's place in the caller's memory: its gains as (port, user, subcarrier), the last running fastest.</summary>
internal delegate Span<Complex> SampleMemory(long sample);

/// <summary>An array of samples in the caller's memory, such as NumPy's. It is only read, and never copied.</summary>
internal sealed class MemorySamples(string name, SampleShape shape, SampleMemory memory, SampleOptions options)
    : SampleSet(name, shape, options)
{
    /// <summary>The shape, if it is within the limits.</summary>
    public static SampleShape CheckShape(string name, long samples, long ports, long users, long subcarriers)
    {
        bool fits = ports is >= 1 and <= Limits.Ports && users is >= 1 and <= Limits.Users
            && subcarriers >= 1 && ports * users * (double)subcarriers <= int.MaxValue / 2;
        return fits ? new SampleShape(samples, (int)ports, (int)users, (int)subcarriers) : throw new InputException(
            $"{name} was read as {ports} ports, {users} users and {subcarriers} subcarriers. The limits are 1 to {Limits.Ports} ports, "
            + $"1 to {Limits.Users} users and 2^30 gains a sample. Name its axes with {new Term("channel.axes")}.");
    }

    public override string Fingerprint()
    {
        const int Piece = 1 << 20;
        var hash = new XxHash128();
        hash.Append(MemoryMarshal.AsBytes<long>([Shape.Samples, Shape.Ports, Shape.Users, Shape.Subcarriers]));
        for (long sample = 0; sample < Shape.Samples; sample++)
        {
            Options.Cancellation.ThrowIfCancellationRequested();
            for (var rest = Gains(sample); !rest.IsEmpty; rest = rest[Math.Min(Piece, rest.Length)..])
                hash.Append(MemoryMarshal.AsBytes(rest[..Math.Min(Piece, rest.Length)]));
        }
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    public override SampleBlock CreateBlock(int capacity) => new Block(this, capacity);

    /// <summary>Refuses a sample that has a gain out of range on a subcarrier in use, and names that gain.</summary>
    public void RequireFinite(long sample)
    {
        var gains = Gains(sample);
        for (int link = 0; link < Shape.Ports * Shape.Users; link++)
        {
            foreach (int f in Subcarriers)
            {
                if (IsInRange(gains[link * Shape.Subcarriers + f]))
                    continue;
                throw new InputException((Shape.Samples > 1 ? $"Sample {sample}: " : "")
                    + $"The gain of port {link / Shape.Users}, user {link % Shape.Users}, subcarrier {f} (counting from 0) "
                    + "is NaN, infinite or above 1e50.");
            }
        }
    }

    private static bool IsInRange(Complex gain) => Math.Abs(gain.Real) + Math.Abs(gain.Imaginary) < 1e50;

    private ReadOnlySpan<Complex> Gains(long sample) => memory(sample);

    private sealed class Block(MemorySamples samples, int capacity) : SampleBlock
    {
        private readonly SampleShape shape = samples.Shape;
        private readonly int wanted = samples.Options.WantedUser;

        public override void Read(long first) => (First, Count) = (first, samples.Reach(first, capacity));

        public override void Powers(long sample, Span<double> powers)
        {
            var gains = samples.Gains(sample);
            if (shape.Subcarriers == 1)
            {
                powers[0] = SumOfSquares(MemoryMarshal.Cast<Complex, double>(gains));
                return;
            }

            powers.Clear();
            for (; !gains.IsEmpty; gains = gains[powers.Length..])
            {
                var band = gains[..powers.Length];
                for (int f = 0; f < band.Length; f++)
                    powers[f] += band[f].Real * band[f].Real + band[f].Imaginary * band[f].Imaginary;
            }
        }

        public override void CopyTo(DenseChannel channel, long sample, ReadOnlySpan<double> amplitudes)
        {
            bool whole = samples.Subcarriers.Length == shape.Subcarriers && amplitudes.Length == shape.Users;
            if (!whole || amplitudes.ContainsAnyExcept(1.0))
            {
                CopyPart(channel, sample, amplitudes);
                return;
            }

            try
            {
                channel.Load(samples.Gains(sample), shape.Ports, shape.Users, shape.Subcarriers, wanted);
            }
            catch (InputException)
            {
                samples.RequireFinite(sample);
                throw;
            }
        }

        private void CopyPart(DenseChannel channel, long sample, ReadOnlySpan<double> amplitudes)
        {
            var gains = samples.Gains(sample);
            int[] subcarriers = samples.Subcarriers;
            int portStride = shape.Users * shape.Subcarriers;
            channel.Resize(shape.Ports, amplitudes.Length, subcarriers.Length);
            for (int link = 0; link < amplitudes.Length; link++)
            {
                for (int f = 0; f < subcarriers.Length; f++)
                {
                    var row = channel.Link(f, link);
                    int at = UserOf(link, wanted) * shape.Subcarriers + subcarriers[f];
                    for (int port = 0; port < shape.Ports; port++, at += portStride)
                    {
                        if (!IsInRange(gains[at]))
                            samples.RequireFinite(sample);
                        row[port] = new Complex(amplitudes[link] * gains[at].Real, amplitudes[link] * gains[at].Imaginary);
                    }
                }
            }
        }
    }
}
