using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Antennas;
using Fama.Combining;
using Fama.Propagation;
using Fama.Threading;

namespace Fama.Channels;

/// <summary>
/// A wideband channel held as taps. Only the chains of a front end are expanded to every subcarrier. Links are drawn,
/// and the comb is mixed, when first asked for, so that a link is used while it is still in the cache.
/// </summary>
internal sealed class TappedChannel : Channel
{
    // Users whose chains are expanded together: a whole number of tiles.
    private const int Batch = 12;

    // So many gains fill half of a second-level cache of 1 MiB.
    private const int CachedGains = 1 << 15;

    private readonly Func<int, int, Objective, int> combSize;
    private readonly ITapSampler sampler;
    private readonly TapSpectrum spectrum;
    private readonly List<ComplexMatrix> links = [];
    private readonly List<double> powers = [];
    private readonly List<DenseChannel> combs = [];
    private readonly List<RoundedComb> roundedCombs = [];
    private readonly Dictionary<int, ComplexMatrix> combFactors = [];

    // A library user's threads may share a channel.
    private readonly Lock gate = new();
    private Doppler motion = null!;
    private long seed, trial;
    private int drawn, mixed, rounded;

    public TappedChannel(ReceivedMultipath received, TapSpectrum spectrum, Func<int, int, Objective, int> combSize)
    {
        (Received, this.spectrum, this.combSize, sampler) = (received, spectrum, combSize, received.CreateSampler());
        (Ports, Subcarriers) = (received.Antenna.Ports, spectrum.Subcarriers);
    }

    public TapSpectrum Spectrum => spectrum;

    public ReceivedMultipath Received { get; }

    internal override DenseChannel Dense => DenseFor(chains: 1, Objective.Rate);

    /// <summary>Becomes another draw, whose first <paramref name="reusable"/> links are those of the last one.</summary>
    public void Reset(long seed, long trial, ReadOnlySpan<double> linkPowers, int reusable, Doppler moved)
    {
        motion = moved;
        if (reusable < Users || linkPowers.Length != Users) mixed = rounded = 0;
        (this.seed, this.trial, Users, drawn) = (seed, trial, linkPowers.Length, Math.Min(drawn, reusable));
        powers.Clear();
        powers.AddRange(linkPowers);
    }

    /// <summary>The wanted link as a channel of its own, which outlasts this draw.</summary>
    /// <param name="spare">An earlier result, whose memory is used again if it fits.</param>
    public TappedChannel CopyWanted(TappedChannel? spare)
    {
        TappedChannel copy = spare?.Received == Received ? spare : new TappedChannel(Received, spectrum, combSize);
        if (copy.links.Count == 0) copy.links.Add(new ComplexMatrix());
        copy.links[0].Resize(spectrum.Taps, Ports);
        ComplexRows taps = Taps(0);
        for (int tap = 0; tap < taps.Count; tap++) taps[tap].CopyTo(copy.links[0][tap]);
        (copy.Users, copy.drawn, copy.mixed) = (1, 1, 0);
        return copy;
    }

    /// <summary>One link: a row along the ports for each tap.</summary>
    public ComplexRows Taps(int user)
    {
        lock (gate)
        {
            for (; drawn <= user; drawn++)
            {
                LongStep.AllowStop((long)drawn * spectrum.Taps * Ports);
                if (links.Count == drawn) links.Add(new ComplexMatrix());
                links[drawn].Resize(spectrum.Taps, Ports);
                var random = new RandomStream(seed, trial, drawn, Purpose.Channel);
                motion.StartLink(seed, trial, drawn);
                sampler.Draw(ref random, motion, powers[drawn], links[drawn].Rows);
            }

            return links[user].Rows;
        }
    }

    internal override DenseChannel DenseFor(int chains, Objective objective)
    {
        int count = combSize(Users, chains, objective);
        lock (gate)
        {
            for (int i = 0; i < mixed; i++)
            {
                if (combs[i].Subcarriers == count) return combs[i];
            }

            if (combs.Count == mixed) combs.Add(new DenseChannel());
            combs[mixed].Resize(Ports, Users, count);
            ComplexRows factors = CombFactors(count);
            for (int user = 0; user < Users; user++) TapSpectrum.ToMirrored(factors, Taps(user), combs[mixed], user);
            return combs[mixed++];
        }
    }

    /// <summary>The comb of <see cref="DenseFor"/> in single precision. Null where it is small enough for the cache as it is.</summary>
    public RoundedComb? RoundedFor(int chains, Objective objective)
    {
        int count = combSize(Users, chains, objective);
        if ((long)count * (Users - 1) * Ports < CachedGains) return null;
        lock (gate)
        {
            for (int i = 0; i < rounded; i++)
            {
                if (roundedCombs[i].Wanted.Subcarriers == count) return roundedCombs[i];
            }

            if (roundedCombs.Count == rounded) roundedCombs.Add(new RoundedComb());
            roundedCombs[rounded].Load(this, CombFactors(count));
            return roundedCombs[rounded++];
        }
    }

    [MethodImpl(Simd.Hot)]
    internal override void Project(FrontEnd frontEnd, ChainGains gains)
    {
        gains.Resize(frontEnd.Chains, Users, Subcarriers);
        gains.Scratch.Resize(Batch, spectrum.Taps);
        ComplexRows sums = gains.Scratch.Rows;
        for (int first = 0; first < Users; first += Batch)
        {
            int users = Math.Min(Batch, Users - first);
            for (int chain = 0; chain < frontEnd.Chains; chain++)
            {
                for (int i = 0; i < users; i++) SumPorts(Taps(first + i), frontEnd[chain], sums[i]);
                spectrum.ToBand(sums.Slice(0, users), gains.Chain(chain).Slice(first, users));
            }
        }
    }

    internal override void MeanWanted(ComplexRow target)
    {
        target.Clear(Ports);
        RowMath.AddProducts(target, Taps(0), spectrum.Mean, Ports);
    }

    private protected override Complex Gain(int port, int user, int subcarrier) => spectrum.Gain(Taps(user), port, subcarrier);

    [MethodImpl(Simd.Hot)]
    private static void SumPorts(ComplexRows taps, ReadOnlySpan<int> ports, ComplexRow sums)
    {
        for (int tap = 0; tap < taps.Count; tap++)
        {
            ComplexRow row = taps[tap];
            double re = 0, im = 0;
            foreach (int port in ports) (re, im) = (re + row.Re[port], im + row.Im[port]);
            sums[tap] = new Complex(re, im);
        }
    }

    // A comb's subcarriers lie in the middles of equal parts of the band.
    private ComplexRows CombFactors(int count)
    {
        if (combFactors.TryGetValue(count, out ComplexMatrix? factors)) return factors.Rows;
        factors = combFactors[count] = new ComplexMatrix();
        factors.Resize(count / 2, spectrum.Taps);
        for (int i = 0; i < count / 2; i++)
        {
            ComplexRow row = factors[i];
            for (int tap = 0; tap < spectrum.Taps; tap++) row[tap] = spectrum.Factor((i + 0.5) * Subcarriers / count - 0.5, tap);
        }

        return factors.Rows;
    }
}
