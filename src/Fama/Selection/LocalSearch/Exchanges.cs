using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Channels;
using Fama.Numerics;

namespace Fama.Selection;

/// <summary>
/// Scores every set that is one addition or one exchange away from a given set. The set is factored as in
/// <see cref="Unexplained"/>; leaving a port out then gives back one direction of the factor, with no new factorisation.
/// </summary>
internal sealed unsafe class Exchanges(int chains, Objective objective)
{
    // For each subcarrier: diag Φ and the unexplained variance in one row, the unexplained signal, and the factor's columns.
    private readonly ComplexMatrix state = new(), coefficients = new();

    // For each subcarrier: the innovation of h at each chosen port, and 1/√pivot in a real plane.
    private readonly ComplexMatrix pivots = new();
    private readonly AlignedBuffer<double> perSubcarrier = new();
    private readonly CovarianceColumns covariance = new();
    private readonly BandScore score = new();
    private readonly int[] set = new int[chains];
    private DenseChannel channel = new();
    private int size;

    private double* Sinr => ((double*)perSubcarrier.Row);

    private double* Noise => ((double*)perSubcarrier.Row) + channel.Subcarriers;

    public void Start(DenseChannel probe, double noisePower, int cachedColumns)
    {
        (channel, size) = (probe, 0);
        covariance.Start(probe, cachedColumns);
        state.Resize(probe.Subcarriers * (2 + chains), probe.Ports);
        pivots.Resize(2 * probe.Subcarriers, chains);
        coefficients.Resize(1, chains);
        perSubcarrier.Reserve(2L * probe.Subcarriers);
        for (int f = 0; f < probe.Subcarriers; f++) Noise[f] = SelectionNoise.PortVariances(probe.Interferers(f), probe.Ports, noisePower, Variances(f).Re);
    }

    /// <summary>Factors a set, which may be empty.</summary>
    [MethodImpl(Simd.Hot)]
    public void Load(ReadOnlySpan<int> ports)
    {
        ports.CopyTo(set);
        size = ports.Length;
        new Span<double>(Sinr, channel.Subcarriers).Clear();
        for (int i = 0; i < size; i++)
        {
            int port = set[i];
            ComplexRows columns = covariance.Of(port);
            for (int f = 0; f < channel.Subcarriers; f++)
            {
                ComplexRows earlier = Factor(f).Slice(0, i);
                ComplexRow signal = Signal(f, i), innovations = pivots[2 * f];
                double* variance = Variance(f, i);
                double scale = pivots[2 * f + 1].Re[i] = 1 / Math.Sqrt(variance[port]);
                Complex innovation = innovations[i] = signal[port] * scale;
                Sinr[f] += innovation.Real * innovation.Real + innovation.Imaginary * innovation.Imaginary;
                RowMath.ConjugateColumn(earlier, port, -1, coefficients[0]);
                Simd.Run(new Conditioning(columns[f], earlier, coefficients[0], scale, innovation, signal, variance, Signal(f, 1), Variance(f, 1), Noise[f], channel.Ports));
            }
        }
    }

    /// <summary>Scores the set with each port added. Scores compare across sets, and a port that is in the set has −1.</summary>
    public Span<double> ScoreAdditions() => ScoreExchanges(size);

    /// <summary>The same with each port put in the given place.</summary>
    [MethodImpl(Simd.Hot)]
    public Span<double> ScoreExchanges(int place)
    {
        score.Start(channel.Ports, objective == Objective.Rate);
        for (int f = 0; f < channel.Subcarriers; f++)
        {
            Complex lost = OwnDirection(f, place);
            double rest = Math.Max(Sinr[f] - lost.Real * lost.Real - lost.Imaginary * lost.Imaginary, 0);
            score.Add(new Total(Factor(f).Slice(place, size - place), coefficients[0], lost, Signal(f, size), Variance(f, size), rest));
        }

        Span<double> scores = score.Finish();
        foreach (int port in set.AsSpan(0, size)) scores[port] = -1;
        return scores;
    }

    /// <summary>The first port with the highest of the latest scores.</summary>
    public int Highest() => score.Highest();

    // What only the port in this place explains is the unit vector along L⁻¹e, L being the factor's rows at the set.
    // Writes that vector from the place on, and returns the part of h along it.
    [MethodImpl(Simd.Hot)]
    private Complex OwnDirection(int f, int place)
    {
        if (place == size) return 0;
        ComplexRows factor = Factor(f).Slice(place, size - place);
        ComplexRow direction = coefficients[0], innovations = pivots[2 * f];
        double* scales = pivots[2 * f + 1].Re + place;
        double length = 1;
        Complex along = innovations[place];
        direction[0] = 1;
        for (int i = 1; i < factor.Count; i++)
        {
            Complex sum = 0;
            for (int j = 0; j < i; j++) sum -= factor[j][set[place + i]] * direction[j];
            direction[i] = sum *= scales[i];
            length += sum.Real * sum.Real + sum.Imaginary * sum.Imaginary;
            along += Complex.Conjugate(sum) * innovations[place + i];
        }

        double unit = 1 / Math.Sqrt(length);
        for (int i = 0; i < factor.Count; i++) direction[i] *= unit;
        return along * unit;
    }

    [MethodImpl(Simd.Inline)]
    private ComplexRow Variances(int f) => state[f * (2 + chains)];

    [MethodImpl(Simd.Inline)]
    private double* Variance(int f, int chosen) => chosen == 0 ? Variances(f).Re : Variances(f).Im;

    [MethodImpl(Simd.Inline)]
    private ComplexRow Signal(int f, int chosen) => chosen == 0 ? channel.Wanted(f) : state[f * (2 + chains) + 1];

    [MethodImpl(Simd.Inline)]
    private ComplexRows Factor(int f) => state.Rows.Slice(f * (2 + chains) + 2, chains);

    [MethodImpl(Simd.Inline)]
    private static void AddProducts<TVec>(ref TVec re, ref TVec im, double* rows, nint stride, int count, double* factorRe, double* factorIm)
        where TVec : unmanaged, IVec<TVec, double>
    {
        for (nint r = 0; r < count; r++, rows += 2 * stride)
        {
            TVec x = TVec.Load(rows), y = TVec.Load(rows + stride), a = TVec.All(factorRe[r]), b = TVec.All(factorIm[r]);
            re = TVec.MulSub(y, b, TVec.MulAdd(x, a, re));
            im = TVec.MulAdd(y, a, TVec.MulAdd(x, b, im));
        }
    }

    /// <summary>γ of the set without one port and with another.</summary>
    private readonly struct Total(ComplexRows factor, ComplexRow direction, Complex lost, ComplexRow signal, double* variance, double rest) : IPortTerm
    {
        private readonly double lostRe = lost.Real, lostIm = lost.Imaginary;

        [MethodImpl(Simd.Inline)]
        public TVec At<TVec>(nint port)
            where TVec : unmanaged, IVec<TVec, double>
        {
            TVec re = default, im = default, zr = TVec.All(lostRe), zi = TVec.All(lostIm);
            AddProducts(ref re, ref im, factor.Start + port, factor.Stride, factor.Count, direction.Re, direction.Im);
            TVec x = TVec.MulSub(im, zi, TVec.MulAdd(re, zr, TVec.Load(signal.Re + port))), y = TVec.MulAdd(im, zr, TVec.MulAdd(re, zi, TVec.Load(signal.Im + port)));
            return VecMath.Power(x, y) / TVec.MulAdd(re, re, TVec.MulAdd(im, im, TVec.Load(variance + port))) + TVec.All(rest);
        }
    }

    /// <summary>Appends a column to the factor, and takes what it explains from the signal and the variance.</summary>
    private readonly struct Conditioning(
        ComplexRow covariance, ComplexRows earlier, ComplexRow coefficients, double scale, Complex innovation,
        ComplexRow signal, double* variance, ComplexRow newSignal, double* newVariance, double noise, int ports) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            TVec factor = TVec.All(scale), zr = TVec.All(innovation.Real), zi = TVec.All(innovation.Imaginary), floor = TVec.All(noise);
            double* cr = covariance.Re, ci = covariance.Im, hr = signal.Re, hi = signal.Im, v = variance, rows = earlier.Start, column = earlier[earlier.Count].Re, rest = newSignal.Re;
            for (nint k = 0, stride = earlier.Stride; k < ports; k += TVec.Count)
            {
                TVec re = TVec.Load(cr + k), im = TVec.Load(ci + k);
                AddProducts(ref re, ref im, rows + k, stride, earlier.Count, coefficients.Re, coefficients.Im);
                (re, im) = (re * factor, im * factor);
                re.Store(column + k);
                im.Store(column + stride + k);
                TVec.MulAdd(im, zi, TVec.MulSub(re, zr, TVec.Load(hr + k))).Store(rest + k);
                TVec.MulSub(im, zr, TVec.MulSub(re, zi, TVec.Load(hi + k))).Store(rest + stride + k);
                TVec.Max(TVec.MulSub(im, im, TVec.MulSub(re, re, TVec.Load(v + k))), floor).Store(newVariance + k);
            }
        }
    }
}
