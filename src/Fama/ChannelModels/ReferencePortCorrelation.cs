using System.Runtime.CompilerServices;
using Fama.Antennas;
using Fama.ChannelModels;
using Fama.Components;
using Fama.Propagation;

namespace Fama;

/// <summary>
/// The model of Wong, Shojaeifard, Tong and Zhang (2021). Port k is √(1 − μ_k²)·z_k + μ_k·z_0, with μ_k = J0(2πd) for its distance d
/// from port 0. Only the correlations with port 0 are those of <see cref="RichScattering"/>, so it is far too kind in the tail.
/// </summary>
/// <param name="antenna">The receiver's antenna.</param>
public sealed class ReferencePortCorrelation(FluidAntenna antenna) : ChannelModel(antenna)
{
    internal static Component<ChannelModel> Declaration { get; } =
        new("reference-port", "reference port", "Each port is correlated with the first alone, by J0(2πd).")
        {
            Parameters = [ModelParameters.Ports, ModelParameters.Size],
            Features = [Feature.KnownCorrelation, Feature.PlacelessCorrelation],
            Create = arguments => new ReferencePortCorrelation(arguments.Antenna()),
        };

    internal override PortCorrelation CorrelationOfPorts()
    {
        PortCorrelation jakes = Antenna.CorrelationIn(GaussianField.Jakes);
        return new(Antenna.Ports, (port, other) => jakes[port, 0] * jakes[other, 0]);
    }

    internal override ITapSampler CreateTapSampler() => new Sampler(CorrelationOfPorts());

    private sealed class Sampler : ITapSampler
    {
        private readonly Row<double> shared, own;

        public Sampler(PortCorrelation correlation)
        {
            (shared, own) = (new AlignedBuffer<double>(correlation.Ports).Row, new AlignedBuffer<double>(correlation.Ports).Row);
            for (int port = 0; port < correlation.Ports; port++)
            {
                double mu = correlation[port, 0];
                (shared[port], own[port]) = (mu, Math.Sqrt(Math.Max(0, 1 - mu * mu)));
            }
        }

        public void Draw(ref RandomStream random, Doppler motion, double power, ComplexRows taps)
        {
            random.FillGaussian(taps[0], taps.Length, power);
            motion.Fade(taps[0], taps.Length, power);
            Simd.Run(new Mixing(shared, own, taps[0]));
        }
    }

    private readonly struct Mixing(Row<double> shared, Row<double> own, ComplexRow link) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            ComplexVec<TVec> reference = ComplexVec.All<TVec>(link[0]);
            for (nint k = 0; k < own.Length; k += TVec.Count)
                link.Store(k, (link.Load<TVec>(k) * own.Load<TVec>(k)).PlusProduct(reference, shared.Load<TVec>(k)));
        }
    }
}
