using System.Runtime.CompilerServices;
using Fama.Propagation;
using Fama.Threading;

namespace Fama.Antennas;

/// <summary>Some multipath on some antenna: the one place where the two meet. Threads share it.</summary>
internal sealed class ReceivedMultipath(Multipath multipath, IAntenna antenna)
{
    // The factor is dear, and models that differ only in their waves or their delays have the same one.
    private static readonly SharedWhileHeld<(IAntenna, GaussianField), CorrelatedRayleigh> Factors = new();

    private readonly Once<CorrelatedRayleigh>? factored = multipath.Field is { } gaussian
        ? new(() => Factors.Get((antenna, gaussian), () => new CorrelatedRayleigh(antenna.CorrelationIn(gaussian))))
        : null;

    public Multipath Multipath => multipath;

    public IAntenna Antenna => antenna;

    /// <summary>The Gaussian field at the ports, if there is one. The first call may take long.</summary>
    public CorrelatedRayleigh? Field => factored?.Value;

    public ITapSampler CreateSampler() => new Sampler(multipath, antenna, Field);

    private sealed class Sampler(Multipath multipath, IAntenna antenna, CorrelatedRayleigh? field) : ITapSampler
    {
        private readonly PlaneWaves[] waves = multipath.Waves?.CreateWaves() ?? [];
        private readonly IWaveResponse response = antenna.CreateWaveResponse();
        private readonly ComplexMatrix white = new(), ofWaves = new();

        // The fields take their random numbers before the waves do.
        [MethodImpl(Simd.Hot)]
        public void Draw(ref RandomStream random, Doppler motion, double power, ComplexRows taps)
        {
            for (int tap = 0; field is not null && tap < taps.Count; tap++)
            {
                white.Resize(1, field.Rank);
                field.DrawWhite(ref random, motion, power * multipath.FieldShares[tap], white[0]);
                field.Colour(white[0], taps[tap]);
            }

            multipath.Waves?.Draw(ref random, motion, power, waves);
            for (int tap = 0; tap < waves.Length; tap++)
            {
                if (field is null) response.Sum(waves[tap], taps[tap]);
                else Add(waves[tap], taps[tap]);
            }
        }

        private void Add(PlaneWaves arriving, ComplexRow gains)
        {
            ofWaves.Resize(1, gains.Length);
            response.Sum(arriving, ofWaves[0]);
            RowMath.AddProduct(gains, ofWaves[0], 1, gains.Length);
        }
    }
}
