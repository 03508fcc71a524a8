using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Channels;
using Fama.Nr.Modulation;
using Fama.Numerics;

namespace Fama.Simulation.Links;

/// <summary>
/// Fast FAMA's symbols, one a lane. At port k the detector's error is e_k = Σ (g_k/h_k)·s + noise_k/h_k, so the port with the
/// largest |h_k|² / |Σ g_k·s + noise_k|² is the one with the smallest |e_k|.
/// </summary>
/// <param name="bitsPerSymbol">Of the square QAM that the interferers send.</param>
internal sealed class FastFamaSymbols(int bitsPerSymbol)
{
    // Four of the widest vectors. The interferers' symbols of one block stay in the cache while the ports go by.
    private const int Block = 64;
    private const int PortsInPass = 8;

    private readonly float unit = (float)Qam.Unit(bitsPerSymbol);

    // For each block and interferer, the symbols' real parts and then their imaginary parts.
    private readonly AlignedBuffer<float> symbols = new();

    // For each port, a pair of floats a user: σ/|h| and a gap, and then g/h of each interferer.
    private readonly AlignedBuffer<float> factors = new();

    private readonly Row<float> least = new AlignedBuffer<float>(Block).Row;
    private readonly FloatNoise noise = new(PortsInPass * Block);

    /// <summary>The error where no port has any of the wanted signal.</summary>
    public static Complex NoSignal => new(InterferencePlusNoise.LargestAmplitude, InterferencePlusNoise.LargestAmplitude);

    /// <summary>Writes the error at the best port of each symbol.</summary>
    public void Draw(DenseChannel channel, double noisePower, TrialKey key, Row<float> re, Row<float> im)
    {
        int users = channel.Users, blocks = re.Length / Block, perBlock = 2 * Block * (users - 1);
        int ports = DivideByWanted(channel, Math.Sqrt(noisePower));
        DrawSymbols(users - 1, blocks, key);
        re.Span.Fill((float)NoSignal.Real);
        im.Span.Fill((float)NoSignal.Imaginary);

        var random = new RandomStream(key, 1, Purpose.FastNoise);
        for (int block = 0; block < blocks; block++)
        {
            least.Span.Fill(float.MaxValue);
            var best = new Best(least, re.Slice(block * Block, Block), im.Slice(block * Block, Block));
            for (int first = 0; first < ports; first += PortsInPass)
            {
                int count = Math.Min(PortsInPass, ports - first);
                noise.Draw(ref random, count * Block);
                Row<float> ofPorts = factors.Row.Slice(2 * users * first, 2 * users * count);
                Simd<float>.Run(new Choosing(ofPorts, symbols.Row.Slice(block * perBlock, perBlock), noise.Re, noise.Im, best));
            }
        }
    }

    // The noise is circular, so it needs only the magnitude of h. Returns the ports that are left: those where h is not 0.
    [MethodImpl(Simd.Hot)]
    private int DivideByWanted(DenseChannel channel, double sigma)
    {
        int users = channel.Users, kept = 0;
        Span<float> all = factors.Reserve(2L * users * channel.Ports).Span;
        ComplexRows links = channel.Links(0);
        for (int port = 0; port < channel.Ports; port++)
        {
            Complex h = links[0][port];
            double power = h.Real * h.Real + h.Imaginary * h.Imaginary;
            if (power < 1e-300)
                continue;

            Span<float> row = all.Slice(2 * users * kept++, 2 * users);
            Complex inverse = Complex.Conjugate(h) * (1 / power);
            row[0] = InterferencePlusNoise.Clip(sigma / Math.Sqrt(power));
            for (int user = 1; user < users; user++)
            {
                Complex leak = links[user][port] * inverse;
                (row[2 * user], row[2 * user + 1]) = (InterferencePlusNoise.Clip(leak.Real), InterferencePlusNoise.Clip(leak.Imaginary));
            }
        }

        return kept;
    }

    // Each interferer has its own stream, so a further user leaves the others their symbols.
    private void DrawSymbols(int interferers, int blocks, TrialKey key)
    {
        Row<float> all = symbols.Reserve(2L * Block * interferers * blocks);
        for (int user = 0; user < interferers; user++)
        {
            var random = new RandomStream(key, 1 + user, Purpose.FastSymbols);
            for (int block = 0; block < blocks; block++)
                DrawLevels(ref random, all.Slice(2 * Block * (block * interferers + user), 2 * Block));
        }
    }

    // One random number gives the levels of four axes, and each lane masks out its own bits.
    [MethodImpl(Simd.Hot)]
    private void DrawLevels(ref RandomStream stream, Row<float> amplitudes)
    {
        RandomStream random = stream;
        int top = Qam.TopLevel(bitsPerSymbol);
        var masks = Vec128<float>.Of(Bits(top), Bits(top << 4), Bits(top << 8), Bits(top << 12));
        var steps = Vec128<float>.All(2 * unit) / Vec128<float>.Of(1, 1 << 4, 1 << 8, 1 << 12);
        var lowest = Vec128<float>.All(-top * unit);
        for (nint i = 0; i < amplitudes.Length; i += 4)
            amplitudes.Store(i, Vec128<float>.FromInteger(Vec128<float>.Pattern(random.NextBelow(1 << 16)) & masks) * steps + lowest);
        stream = random;

        static float Bits(int mask) => BitConverter.Int32BitsToSingle(mask);
    }

    /// <summary>For each symbol of a block, the smallest error so far and its power.</summary>
    private readonly record struct Best(Row<float> Power, Row<float> Re, Row<float> Im);

    private readonly unsafe struct Choosing(Row<float> factors, Row<float> symbols, Row<float> noiseRe, Row<float> noiseIm, Best best)
        : IKernel<float>
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            nint n = TVec.Count;
            float* lastFactor = factors + factors.Length, lastSymbol = symbols + symbols.Length;
            for (nint i = 0; i < Block; i += 4 * n)
            {
                float* power = best.Power + i, re = best.Re + i, im = best.Im + i, x = noiseRe + i, y = noiseIm + i;
                for (float* factor = factors; factor < lastFactor; x += Block, y += Block)
                {
                    // Four vectors of symbols at a time: eight sums hide each other's latency.
                    TVec sigma = TVec.All(*factor);
                    ComplexVec<TVec> a = Load<TVec>(x, y) * sigma, b = Load<TVec>(x + n, y + n) * sigma;
                    ComplexVec<TVec> c = Load<TVec>(x + 2 * n, y + 2 * n) * sigma, d = Load<TVec>(x + 3 * n, y + 3 * n) * sigma;
                    factor += 2;
                    for (float* s = (float*)symbols + i; s < lastSymbol; s += 2 * Block, factor += 2)
                    {
                        var leak = new ComplexVec<TVec>(TVec.All(factor[0]), TVec.All(factor[1]));
                        a = a.PlusProduct(leak, Load<TVec>(s, s + Block));
                        b = b.PlusProduct(leak, Load<TVec>(s + n, s + Block + n));
                        c = c.PlusProduct(leak, Load<TVec>(s + 2 * n, s + Block + 2 * n));
                        d = d.PlusProduct(leak, Load<TVec>(s + 3 * n, s + Block + 3 * n));
                    }

                    KeepIfSmaller(a, power, re, im);
                    KeepIfSmaller(b, power + n, re + n, im + n);
                    KeepIfSmaller(c, power + 2 * n, re + 2 * n, im + 2 * n);
                    KeepIfSmaller(d, power + 3 * n, re + 3 * n, im + 3 * n);
                }
            }
        }

        [MethodImpl(Simd.Inline)]
        private static ComplexVec<TVec> Load<TVec>(float* re, float* im)
            where TVec : unmanaged, IBitVec<TVec, float> => new(TVec.Load(re), TVec.Load(im));

        [MethodImpl(Simd.Inline)]
        private static void KeepIfSmaller<TVec>(ComplexVec<TVec> error, float* bestPower, float* bestRe, float* bestIm)
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            TVec power = error.Power, before = TVec.Load(bestPower), smaller = TVec.Greater(before, power);
            TVec.Min(before, power).Store(bestPower);
            TVec.Select(smaller, error.Re, TVec.Load(bestRe)).Store(bestRe);
            TVec.Select(smaller, error.Im, TVec.Load(bestIm)).Store(bestIm);
        }
    }
}
