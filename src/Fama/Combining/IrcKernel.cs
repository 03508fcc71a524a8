using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Combining;

/// <summary>
/// IRC with one subcarrier a lane. Φ = B·B† for B = [G, σ·C], C being the chains' noise factor. Gram–Schmidt on the rows
/// of B gives Φ = L·D·L† without forming Φ, so noise far below the interference is not rounded away.
/// </summary>
internal readonly unsafe struct IrcKernel(ChainGains known, ChainNoise noise, double sigma, AlignedBuffer<double> scratch, Reception output) : IKernel
{
    public void Run<TVec>()
        where TVec : unmanaged, IVec<TVec, double>
    {
        // Entries are (re, im) pairs of vectors. Row i of B ends at its own noise entry, and L has i entries in row i.
        long n = noise.Kept.Count, triangle = n * (n + 1), rows = 2 * n * (known.Users - 1) + triangle;
        TVec* b = (TVec*)(double*)scratch.Reserve((rows + triangle + 3 * n) * TVec.Count), lower = b + rows, w = lower + triangle, inverse = w + 2 * n;
        for (int f = 0; f < known.Subcarriers; f += TVec.Count)
        {
            Factor(f, b, lower, inverse);
            TVec assumed = Solve(f, lower, inverse, w);
            fixed (double* assumedSinr = output.AssumedSinr) assumed.Store(assumedSinr + f);
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Factor<TVec>(int f, TVec* b, TVec* lower, TVec* inverse)
        where TVec : unmanaged, IVec<TVec, double>
    {
        int interferers = known.Users - 1;
        TVec* row = b;
        for (int i = 0; i < noise.Kept.Count; i++)
        {
            ComplexRows gains = known.Chain(noise.Kept[i]);
            double* gain = gains[1].Re + f, share = noise.Row(i);
            TVec* end = row;
            for (int plane = 0; plane < 2 * interferers; plane++, gain += gains.Stride) *end++ = TVec.Load(gain);
            for (int j = 0; j <= i; j++, end += 2)
            {
                end[0] = TVec.All(sigma * share[j]);
                end[1] = default;
            }

            TVec* earlier = b;
            for (int j = 0; j < i; j++, lower += 2)
            {
                nint length = 2 * (interferers + j + 1);
                TVec rr = default, ii = default, ri = default, ir = default;
                for (TVec* x = row, y = earlier, stop = row + length; x < stop; x += 2, y += 2)
                    VecMath.AddProducts(x[0], x[1], y[0], y[1], ref rr, ref ii, ref ri, ref ir);
                TVec re = lower[0] = (rr + ii) * inverse[j], im = lower[1] = (ir - ri) * inverse[j];
                for (TVec* x = row, stop = row + length; x < stop; x += 2, earlier += 2)
                {
                    TVec yr = earlier[0], yi = earlier[1];
                    x[0] = TVec.MulAdd(im, yi, TVec.MulSub(re, yr, x[0]));
                    x[1] = TVec.MulSub(im, yr, TVec.MulSub(re, yi, x[1]));
                }
            }

            TVec real = default, imaginary = default;
            for (; row < end; row += 2) (real, imaginary) = (TVec.MulAdd(row[0], row[0], real), TVec.MulAdd(row[1], row[1], imaginary));
            inverse[i] = TVec.All(1) / (real + imaginary);
        }
    }

    // z = L⁻¹h, γ = Σ|z|²/D, and w = (z†/D)·L⁻¹.
    [MethodImpl(Simd.Hot)]
    private TVec Solve<TVec>(int f, TVec* lower, TVec* inverse, TVec* w)
        where TVec : unmanaged, IVec<TVec, double>
    {
        int n = noise.Kept.Count;
        TVec sinr = default;
        for (int i = 0; i < n; i++)
        {
            ComplexRow h = known[noise.Kept[i], 0];
            TVec re = TVec.Load(h.Re + f), im = TVec.Load(h.Im + f);
            for (TVec* z = w; z < w + 2 * i; z += 2, lower += 2)
                (re, im) = (TVec.MulAdd(lower[1], z[1], TVec.MulSub(lower[0], z[0], re)), TVec.MulSub(lower[1], z[0], TVec.MulSub(lower[0], z[1], im)));
            w[2 * i] = re;
            w[2 * i + 1] = im;
            sinr = TVec.MulAdd(VecMath.Power(re, im), inverse[i], sinr);
        }

        for (int i = 0; i < n; i++)
        {
            w[2 * i] *= inverse[i];
            w[2 * i + 1] *= default(TVec) - inverse[i];
        }

        for (int i = n - 1; i >= 0; i--)
        {
            TVec re = w[2 * i], im = w[2 * i + 1];
            ComplexRow weight = output.Weights[noise.Kept[i]];
            re.Store(weight.Re + f);
            im.Store(weight.Im + f);
            lower -= 2 * i;
            for (int j = 0; j < 2 * i; j += 2)
            {
                w[j] = TVec.MulAdd(im, lower[j + 1], TVec.MulSub(re, lower[j], w[j]));
                w[j + 1] = TVec.MulSub(im, lower[j], TVec.MulSub(re, lower[j + 1], w[j + 1]));
            }
        }

        return sinr;
    }
}
