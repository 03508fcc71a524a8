using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Combining;
using Fama.Numerics;

namespace Fama.Channels;

/// <summary>
/// A wideband channel held as taps. Only the chains of a front end are expanded to every subcarrier. Links are drawn,
/// and the probe is mixed, when first asked for, so that a link is used while it is still in the cache.
/// </summary>
internal sealed unsafe class TappedChannel : Channel
{
    // Users whose chains are expanded together: a whole number of tiles.
    private const int Batch = 12;

    private readonly WidebandModel model;
    private readonly TapSampler sampler;
    private readonly TapSpectrum spectrum;
    private readonly List<ComplexMatrix> links = [];
    private readonly List<double> powers = [];
    private readonly DenseChannel probe = new();
    private readonly ComplexMatrix probeFactors = new();

    // A library user's threads may share a channel.
    private readonly Lock gate = new();
    private long seed, trial;
    private int drawn;
    private bool probed;

    public TappedChannel(WidebandModel model, TapSampler sampler)
    {
        (this.model, this.sampler, spectrum) = (model, sampler, model.Spectrum);
        (Ports, Subcarriers) = (model.Antenna.Ports, model.Carrier.Subcarriers);
    }

    public TapSpectrum Spectrum => spectrum;

    internal override DenseChannel Probe
    {
        get
        {
            lock (gate)
            {
                if (!probed) MixProbe();
                probed = true;
                return probe;
            }
        }
    }

    /// <summary>Becomes another draw, whose first <paramref name="reusable"/> links are those of the last one.</summary>
    public void Reset(long seed, long trial, ReadOnlySpan<double> linkPowers, int reusable)
    {
        probed &= reusable == Users && linkPowers.Length == Users;
        (this.seed, this.trial, Users, drawn) = (seed, trial, linkPowers.Length, Math.Min(drawn, reusable));
        powers.Clear();
        powers.AddRange(linkPowers);
    }

    /// <summary>One link: a row along the ports for each tap.</summary>
    public ComplexRows Taps(int user)
    {
        lock (gate)
        {
            for (; drawn <= user; drawn++)
            {
                if (links.Count == drawn) links.Add(new ComplexMatrix());
                links[drawn].Resize(spectrum.Taps, Ports);
                var random = new RandomStream(seed, trial, drawn, Purpose.Channel);
                sampler.DrawLink(ref random, powers[drawn], links[drawn].Rows);
            }

            return links[user].Rows;
        }
    }

    [MethodImpl(Simd.Hot)]
    internal override void Project(FrontEnd frontEnd, ChainGains gains)
    {
        gains.Resize(frontEnd.Chains, Users, Subcarriers);
        int taps = spectrum.Taps;
        double* scratch = stackalloc double[2 * Batch * taps];
        var sums = new ComplexRows(scratch, Batch, taps);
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

    private protected override Complex Gain(int port, int user, int subcarrier)
    {
        ComplexRows taps = Taps(user);
        double* scratch = stackalloc double[2 * taps.Count];
        var factors = new ComplexRow(scratch, scratch + taps.Count);
        spectrum.Factors(subcarrier, factors);
        Complex gain = 0;
        for (int tap = 0; tap < taps.Count; tap++) gain += factors[tap] * taps[tap][port];
        return gain;
    }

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

    // The probes lie in the middles of equal parts of the band.
    private void MixProbe()
    {
        int count = model.ProbeCount();
        if (probeFactors.Rows.Count != count / 2)
        {
            probeFactors.Resize(count / 2, spectrum.Taps);
            for (int i = 0; i < count / 2; i++)
            {
                ComplexRow factors = probeFactors[i];
                for (int tap = 0; tap < spectrum.Taps; tap++) factors[tap] = spectrum.Factor((i + 0.5) * Subcarriers / count - 0.5, tap);
            }
        }

        probe.Resize(Ports, Users, count);
        for (int user = 0; user < Users; user++) TapSpectrum.ToMirrored(probeFactors.Rows, Taps(user), probe, user);
    }
}
