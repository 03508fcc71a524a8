using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fama.Channels;
using Fama.Combining;
using Fama.Numerics;
using Fama.Threading;

namespace Fama.Simulation.Samples;

/// <summary>An array of samples in the caller's memory, such as NumPy's. It is only read, and never copied whole.</summary>
internal sealed class MemorySamples(string name, SampleShape shape, GainsArray array, SampleOptions options)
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
        var (hash, block) = (new XxHash128(), CreateBlock(1));
        hash.Append(MemoryMarshal.AsBytes<long>([Shape.Samples, Shape.Ports, Shape.Users, Shape.Subcarriers]));
        for (long sample = 0; sample < Shape.Samples; sample++)
        {
            Options.Cancellation.ThrowIfCancellationRequested();
            for (var rest = block.Gains(sample); !rest.IsEmpty; rest = rest[Math.Min(Piece, rest.Length)..])
                hash.Append(MemoryMarshal.AsBytes(rest[..Math.Min(Piece, rest.Length)]));
        }
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    public override Block CreateBlock(int capacity) => new(this, array, capacity);

    /// <summary>Refuses a sample that has a gain out of range on a subcarrier in use, and names that gain.</summary>
    public void RequireFinite(long sample)
    {
        for (int link = 0; link < Shape.Ports * Shape.Users; link++)
        {
            (int port, int user) = Math.DivRem(link, Shape.Users);
            foreach (int f in Subcarriers)
            {
                if (!DenseChannel.IsInRange(array[sample, port, user, f]))
                    throw OutOfRange(sample, port, user, f);
            }
        }
    }

    /// <summary>Asks the memory for the start of each port that <see cref="Project"/> will read.</summary>
    public void Prefetch(long sample, FrontEnd frontEnd)
    {
        foreach (int port in frontEnd.AllPorts)
            array.Prefetch(sample, port, Math.Min(16 * Shape.Users + 48, 256));
    }

    /// <summary>Writes what a sample's chains receive on the subcarriers in use, from this column on. It reads no other port.</summary>
    [MethodImpl(Simd.Hot)]
    public void Project(long sample, FrontEnd frontEnd, ChainGains gains, int column)
    {
        int[] used = Subcarriers;
        for (int chain = 0; chain < frontEnd.Chains; chain++)
        {
            ReadOnlySpan<int> ports = frontEnd[chain];
            for (int i = 0; i < ports.Length; i++)
            {
                LongStep.AllowStop((long)(chain + i) * Shape.Users * used.Length);
                for (int f = 0; f < used.Length; f++)
                {
                    ComplexRows links = gains.Chain(chain).Columns(column + f, 1);
                    if (array.Gather(sample, ports[i], used[f], Options.WantedUser, links, adds: i > 0) is >= 0 and var user)
                        throw OutOfRange(sample, ports[i], user, used[f]);
                }
            }
        }
    }

    private InputException OutOfRange(long sample, int port, int user, int subcarrier) =>
        new((Shape.Samples > 1 ? $"Sample {sample}: " : "") + DenseChannel.OutOfRange(port, user, subcarrier));

    public sealed class Block(MemorySamples samples, GainsArray array, int capacity) : SampleBlock
    {
        private readonly SampleShape shape = samples.Shape;
        private readonly int wanted = samples.Options.WantedUser;
        private readonly bool inOrder = !array.IsSingle && array.HasSamplesInOrder(samples.Shape);
        private Complex[] copies = [];
        private long firstCopy, endOfCopies;

        public override void Read(long first) => (First, Count) = (first, samples.Reach(first, capacity));

        /// <summary>Samples as (sample, port, user, subcarrier), the last running fastest. They are good until the next call.</summary>
        public ReadOnlySpan<Complex> Gains(long sample, int count = 1)
        {
            int entries = (int)shape.Entries;
            if (inOrder && (count == 1 || array.SampleStep == 16L * entries))
                return array.From(sample, count * entries);
            if (sample < firstCopy || sample + count > endOfCopies)
                Copy(sample, count, entries);
            return copies.AsSpan((int)(sample - firstCopy) * entries, count * entries);
        }

        /// <summary>Makes a channel of h and one interferer as strong as all together, in which each port has its own SINR.</summary>
        /// <remarks>It is for a narrowband sample.</remarks>
        public void CopyPooled(DenseChannel channel, long sample)
        {
            channel.Resize(shape.Ports, users: 2, subcarriers: 1);
            double total = new Pooling(shape.Users, wanted).Run(Gains(sample), channel.Wanted(0), channel.Link(0, 1));

            // A gain that is out of range has a power above this.
            if (!(total < 1e99))
                samples.RequireFinite(sample);
        }

        public override void Powers(long sample, Span<double> powers)
        {
            var gains = Gains(sample);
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
                channel.Load(Gains(sample), shape.Ports, shape.Users, shape.Subcarriers, wanted);
            }
            catch (InputException)
            {
                samples.RequireFinite(sample);
                throw;
            }
        }

        private void Copy(long sample, int least, int entries)
        {
            // Samples that share cache lines are copied together, but never a large part of the array.
            long sharing = 2 * Simd.MaxBytes / Math.Max(8, Math.Abs(array.SampleStep));
            long fitting = Math.Min(shape.Samples / (4 * samples.Threads), Array.MaxLength / entries);
            int count = samples.Reach(sample, (int)Math.Clamp(Math.Min(sharing, fitting), least, capacity));
            if (copies.Length < count * entries)
                copies = MemoryLimit.Pinned<Complex>(count * entries);
            array.CopyTo(copies, sample, count, shape);
            (firstCopy, endOfCopies) = (sample, sample + count);
        }

        private void CopyPart(DenseChannel channel, long sample, ReadOnlySpan<double> amplitudes)
        {
            var gains = Gains(sample);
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
                        if (!DenseChannel.IsInRange(gains[at]))
                            samples.RequireFinite(sample);
                        row[port] = new Complex(amplitudes[link] * gains[at].Real, amplitudes[link] * gains[at].Imaginary);
                    }
                }
            }
        }
    }

    private readonly unsafe struct Pooling(int users, int wanted)
    {
        /// <summary>Writes h and √Σ|g|² at each port, and returns the power of all gains.</summary>
        [MethodImpl(Simd.Hot)]
        public double Run(ReadOnlySpan<Complex> sample, ComplexRow h, ComplexRow g)
        {
            (int links, int own, double total) = (users, wanted, 0);
            fixed (Complex* start = sample)
            {
                Complex* gains = start;
                for (int port = 0; port < h.Length; port++, gains += links)
                {
                    Simd.Prefetch(gains + 256, sizeof(Complex) * links);
                    Vec256<double> sums = default;
                    double interference = AddSquares(gains, own, ref sums) + AddSquares(gains + own + 1, links - own - 1, ref sums);
                    interference += Vec256<double>.Sum(sums);
                    (h[port], g[port]) = (gains[own], Math.Sqrt(interference));
                    total += interference + gains[own].Power();
                }
            }

            return total;
        }

        // Two gains at a time. Returns the power of one that is left over.
        [MethodImpl(Simd.Inline)]
        private static double AddSquares(Complex* gains, int count, ref Vec256<double> sums)
        {
            for (; count >= 2; count -= 2, gains += 2)
                sums += Vec256<double>.Load((double*)gains) * Vec256<double>.Load((double*)gains);
            return count == 1 ? gains->Power() : 0;
        }
    }
}
