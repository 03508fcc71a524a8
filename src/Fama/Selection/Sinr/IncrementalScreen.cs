using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Components;
using Fama.FastPaths;

namespace Fama.Selection;

/// <summary>Chooses the ports that IPS would, from the rounded gains of a <see cref="CompactChannel"/>. The first is also SS's.</summary>
/// <remarks>
/// Each step has the s and v of <see cref="SchurComplement"/> in single precision, with limits on their errors. They leave a
/// shortlist of the ports that can have the highest |s|²/v, mostly of one, and double precision decides among those.
/// With g[k] the interferers' gains at port k, column j of the Cholesky factor is l[k] = q_j†·g[k] for a vector with ‖q_j‖ ≤ 1. So
/// <code>
/// s[k] = h[k] − Σ l[k]·z_j        v[k] = σ² + ‖g[k]‖² − Σ |l[k]|²
/// </code>
/// and as q_j and the innovation z_j come from exact gains, no step magnifies the errors of those before it.
/// </remarks>
internal sealed class IncrementalScreen
{
    private const int LongestShortlist = 32;

    // An error e in an amplitude a changes its square by less than Slack·a² + 2e²/Slack.
    private const double Slack = 3e-5;

    // Row j holds q_j after a zero, which stands for the wanted user.
    private readonly ComplexMatrix q = new(), scratch = new();
    private readonly AlignedBuffer<float> state = new(), weights = new();
    private readonly AlignedBuffer<int> shortlist = new(LongestShortlist);

    private ComplexRow Innovations => scratch[0];

    private ComplexRow Overlaps => scratch[1];

    /// <summary>Chooses as many ports as there are places, or returns false where single precision would not save time.</summary>
    [MethodImpl(Simd.Hot)]
    public bool TryChoose(in SearchProblem problem, Span<int> chosen)
    {
        if (problem.Channel is not CompactChannel channel || chosen.Length > channel.ScreenedChains) return false;
        FastPath.PortScreen.NoteRun();
        RoundedGains gains = channel.Rounded;
        (double noise, double wanted, double interference) = (problem.NoisePower, gains.WantedLimit, gains.InterferenceLimit);
        if (!(wanted is > 1e-12 and < 1e12 && interference < 1e16 && noise is > 1e-31 and < 1e16)) return false;

        // The errors that are allowed for below cover the noise floor of selection, but the exact scores would not.
        bool isExact = noise >= SelectionNoise.Floor * interference;
        if (!isExact && chosen.Length > 1) return false;

        // The error of any amplitude, as a share of the limit on its terms.
        double error = gains.Error + (3 * channel.Users + 4 * chosen.Length + 8) * RoundedGains.Rounding;
        double signalLimit = Math.Sqrt(wanted), varianceError = 2 / Slack * error * error * interference;
        var left = new Residuals(gains.Planes.Slice(0, 2 * gains.Stride), gains.Interference);
        for (int step = 0; ; step++)
        {
            double signalError = 2 / Slack * error * error * signalLimit * signalLimit, margin = 6 * (Slack + error);
            var listing = new Shortlisting(left, gains.Slots, signalError, noise, varianceError, margin, shortlist.Row);
            int count = Simd<float>.Run(listing).Count;
            if (count is 0 or > LongestShortlist || (count > 1 && !isExact)) return false;

            if (step == 0 && (count > 1 || chosen.Length > 1)) Reserve(channel.Users, chosen.Length);
            int slot = count == 1 ? shortlist.Row[0] : Best(channel, shortlist.Row.First(count), step, noise);
            chosen[step] = gains.PortOf(slot);
            if (step == chosen.Length - 1) return true;

            problem.Cancellation.ThrowIfCancellationRequested();
            left = Add(channel, slot, step, noise, left);
            signalLimit += Math.Sqrt(interference) * Innovations[step].Magnitude;
            varianceError = 2.1 * error * interference * (step + 2);
        }
    }

    private void Reserve(int users, int chains)
    {
        q.Resize(chains, users);
        scratch.Resize(2, chains);
    }

    // The slot with the highest exact score. A tie goes to the lower port.
    private int Best(CompactChannel channel, ReadOnlySpan<int> slots, int step, double noise)
    {
        RoundedGains gains = channel.Rounded;
        Span<double> scores = stackalloc double[slots.Length];
        double top = 0;
        for (int i = 0; i < slots.Length; i++)
        {
            (Complex signal, double variance) = Exact(channel, gains.PortOf(slots[i]), step, noise);
            top = Math.Max(top, scores[i] = signal.Power() / variance);
        }

        int best = -1;
        for (int i = 0; i < slots.Length; i++)
        {
            if (scores[i] >= top * (1 - BandScore.Tie) && (best < 0 || gains.PortOf(slots[i]) < gains.PortOf(best))) best = slots[i];
        }

        return best;
    }

    // s and v at one port. It leaves the port's g in row `step` of q, and minus each l in the overlaps.
    [MethodImpl(Simd.Hot)]
    private (Complex Signal, double Variance) Exact(CompactChannel channel, int port, int step, double noise)
    {
        ComplexRow g = q[step], overlaps = Overlaps;
        channel.GainsAt(port).CopyTo(g);
        Complex signal = g[0];
        g[0] = 0;
        double variance = noise + RowMath.SquaredNorm(g, g.Length);
        for (int j = 0; j < step; j++)
        {
            Complex l = RowMath.Dot(q[j], g, g.Length);
            overlaps[j] = -l;
            signal -= l * Innovations[j];
            variance -= l.Power();
        }

        return (signal, Math.Max(variance, noise));
    }

    // Takes in a chosen port p: the new q is (g[p] − Σ l[p]·q_j)/√v[p], and its innovation is s[p]/√v[p].
    [MethodImpl(Simd.Hot)]
    private Residuals Add(CompactChannel channel, int slot, int step, double noise, Residuals before)
    {
        RoundedGains gains = channel.Rounded;
        (Complex signal, double variance) = Exact(channel, gains.PortOf(slot), step, noise);
        ComplexRow vector = q[step], innovations = Innovations;
        RowMath.AddProducts(vector, q.Rows.Slice(0, step), Overlaps, vector.Length);
        RowMath.Scale(vector, 1 / Math.Sqrt(variance), vector.Length);
        innovations[step] = signal / Math.Sqrt(variance);

        Row<float> rounded = weights.Reserve(2 * vector.Length), planes = state.Reserve(3 * gains.Stride);
        for (int user = 0; user < vector.Length; user++)
            (rounded[2 * user], rounded[2 * user + 1]) = ((float)vector.Re[user], (float)vector.Im[user]);
        Row<float> variances = planes.Slice(2 * gains.Stride, gains.Stride);
        var after = new Residuals(planes.Slice(0, 2 * gains.Stride), variances);
        Simd<float>.Run(new Conditioning(gains, rounded, innovations[step], before, after));
        variances[slot] = float.PositiveInfinity;
        return after;
    }

    /// <summary>For kernels: the two planes of s, and v without the noise, in each slot.</summary>
    [method: MethodImpl(Simd.Inline)]
    private readonly unsafe struct Residuals(Row<float> signals, Row<float> variances)
    {
        public readonly float* Re = signals, Im = signals + signals.Length / 2, Variance = variances;

        [MethodImpl(Simd.Inline)]
        public ComplexVec<TVec> Signal<TVec>(nint slot)
            where TVec : unmanaged, IVec<TVec, float> => new(TVec.Load(Re + slot), TVec.Load(Im + slot));
    }

    // Lists the slots whose score at its highest beats the best of all the scores at their lowest.
    [method: MethodImpl(Simd.Inline)]
    private unsafe struct Shortlisting(
        Residuals residuals, int slots, double signalError, double noise, double varianceError, double margin, Row<int> list)
        : IKernel<float>
    {
        /// <summary>It counts those that did not fit into the list too. It is 0 if the scores are out of range.</summary>
        public int Count;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            (Residuals left, nint end, int count) = (residuals, slots, 0);
            TVec top = default, signal = TVec.All((float)-signalError), variance = TVec.All((float)(noise + varianceError));
            for (nint k = 0; k < end; k += TVec.Count)
                top = TVec.Max(left.Signal<TVec>(k).AddPowerTo(signal) / (TVec.Load(left.Variance + k) + variance), top);
            float best = TVec.Largest(top);
            if (!(best is > 1e-30f and < 1e37f)) return;

            TVec bar = TVec.All((float)(best * (1 - margin)));
            (signal, variance) = (-signal, TVec.All((float)(noise - varianceError)));
            for (nint k = 0; k < end; k += TVec.Count)
            {
                TVec needed = bar * (TVec.Load(left.Variance + k) + variance);
                for (uint bits = TVec.GreaterBits(left.Signal<TVec>(k).AddPowerTo(signal), needed); bits != 0; bits &= bits - 1)
                    list[count++ % LongestShortlist] = (int)k + BitOperations.TrailingZeroCount(bits);
            }

            Count = count;
        }
    }

    // l = q†·g, s −= l·z and v −= |l|² in every slot, two vectors at a time. The slots must come to whole pairs of vectors.
    private readonly unsafe struct Conditioning(RoundedGains gains, Row<float> q, Complex innovation, Residuals before, Residuals after)
        : IKernel<float>
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            nint stride = gains.Stride, slots = gains.Slots;
            float* interferers = gains.Planes + 2 * stride, end = q + 2 * gains.Links;
            var z = new ComplexVec<TVec>(TVec.All((float)innovation.Real), TVec.All((float)innovation.Imaginary));
            for (nint k = 0; k < slots; k += 2 * TVec.Count)
            {
                ProductSum<TVec> first = default, second = default;
                for (float* entry = q + 2, g = interferers + k; entry < end; entry += 2, g += 2 * stride)
                {
                    var weight = new ComplexVec<TVec>(TVec.All(entry[0]), TVec.All(entry[1]));
                    first.Add(weight, new(TVec.Load(g), TVec.Load(g + stride)));
                    second.Add(weight, new(TVec.Load(g + TVec.Count), TVec.Load(g + stride + TVec.Count)));
                }

                Update(k, first.FirstConjugated, z);
                Update(k + TVec.Count, second.FirstConjugated, z);
            }
        }

        [MethodImpl(Simd.Inline)]
        private void Update<TVec>(nint slot, ComplexVec<TVec> l, ComplexVec<TVec> z)
            where TVec : unmanaged, IVec<TVec, float>
        {
            ComplexVec<TVec> signal = before.Signal<TVec>(slot).MinusProduct(l, z);
            signal.Re.Store(after.Re + slot);
            signal.Im.Store(after.Im + slot);
            l.TakePowerFrom(TVec.Load(before.Variance + slot)).Store(after.Variance + slot);
        }
    }
}
