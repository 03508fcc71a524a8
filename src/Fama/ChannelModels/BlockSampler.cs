using System.Runtime.CompilerServices;
using Fama.Antennas;
using Fama.Propagation;

namespace Fama.ChannelModels;

/// <summary>Draws independent blocks of consecutive ports. Port k of block b is √(1 − μ²)·z_k + μ·z_b, with every z CN(0, 1).</summary>
internal sealed class BlockSampler(int[] sizes, double mu2) : ITapSampler
{
    private readonly ComplexMatrix shared = new();

    public void Draw(ref RandomStream random, Doppler motion, double power, ComplexRows taps)
    {
        shared.Resize(1, sizes.Length);
        random.FillGaussian(shared[0], sizes.Length, power * mu2);
        random.FillGaussian(taps[0], taps.Length, power * (1 - mu2));
        motion.Fade(shared[0], sizes.Length, power * mu2);
        motion.Fade(taps[0], taps.Length, power * (1 - mu2));
        Simd.Run(new AddingShared(sizes, shared[0], taps[0]));
    }

    private readonly struct AddingShared(int[] sizes, ComplexRow shared, ComplexRow link) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            for (int block = 0, first = 0; block < sizes.Length; first += sizes[block++])
            {
                // A block starts and ends anywhere in a vector, so the lanes outside it are masked.
                int end = first + sizes[block];
                ComplexVec<TVec> z = ComplexVec.All<TVec>(shared[block]);
                for (int k = first & -TVec.Count; k < end; k += TVec.Count)
                {
                    TVec port = TVec.Lanes + TVec.All(k);
                    TVec inside = TVec.WherePositive((port - TVec.All(first - 1)) * (TVec.All(end) - port), TVec.All(1));
                    link.Store(k, link.Load<TVec>(k).PlusProduct(z, inside));
                }
            }
        }
    }
}
