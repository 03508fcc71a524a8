using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.FastPaths;

namespace Fama.Csi;

/// <summary>
/// G̃ with the distribution that N × T noisy samples would give it, without drawing them. The covariance of
/// <see cref="BandedSamples"/> is a band matrix, and the entries of its leading eigenvectors shrink quickly towards the end.
/// So only its top left corner is drawn and decomposed. The corner is doubled until the entries beyond it are
/// negligible, which takes longer when some of those eigenvectors are mostly noise.
/// </summary>
internal sealed class BandedCovariance
{
    // The mean power at a port that may be left out of the signal or of a column of G̃, as a share of the noise: −60 dB.
    private const double Tolerance = 1e-6;

    private readonly RowBasis space = new(), tails = new();
    private readonly SignalCorner signal = new();
    private readonly BandedSamples samples = new();
    private readonly RandomCompletion completion = new();
    private readonly HermitianEigen eigen = new();
    private readonly ComplexMatrix corner = new(), work = new(), mixes = new();

    /// <summary>Whether what an <see cref="ApertureBasis"/> leaves out of gains of this mean power is far below what counts here.</summary>
    public static bool Tolerates(double meanPower, double noisePower) =>
        1e7 * ApertureBasis.Tolerance * ApertureBasis.Tolerance * meanPower < Tolerance * noisePower;

    /// <summary>Writes the columns of G̃, with zeros in place of those that are dropped.</summary>
    /// <param name="random">Draws the noise.</param>
    /// <param name="rows">The columns of H·L, for L·L† = S·S†/T, then the wanted channels to take away. They are overwritten.</param>
    /// <param name="received">How many rows are columns of H·L: at most T.</param>
    /// <param name="training">The sizes and the noise.</param>
    /// <param name="interferers">At most N rows, and at most T.</param>
    /// <param name="aperture">The coordinates that the rows are in, or null if they run along the ports.</param>
    public void Estimate(
        ref RandomStream random, ComplexRows rows, int received, TrainingSetup training, ComplexRows interferers, ApertureBasis? aperture)
    {
        double negligible = Tolerance * training.NoisePower * training.Ports;
        space.Factor(rows, rows.Length, Math.Sqrt(negligible / rows.Count), spare: interferers.Count + 1);
        if (space.Rank == 0)
        {
            // The signal is lost in the noise, so any direction will do as its span.
            space.Reset(rows.Count, training.Ports, interferers.Count + 1);
            space.AddRandom(ref random);
            aperture = null;
        }

        int p = space.Rank, q = Math.Min(received, p);
        ComplexRows top = space.Coordinates.Columns(0, received);
        if (received > p) top = signal.Compress(top);

        // The band has a stream of its own, so that it can be drawn again with more rows.
        var noise = new RandomStream((long)random.NextUInt64(), (long)random.NextUInt64(), 0, Purpose.Training);
        int all = (int)Math.Min(training.Ports, (long)training.Symbols + p), size = Math.Max(2 * p + q, 2 * interferers.Count);
        for (; ; size *= 2)
        {
            if (size > 0.75 * all) size = all;
            samples.Draw(noise, top, q, training, size);
            FillCorner(space.Coordinates.Columns(received, rows.Count - received));
            eigen.Solve(corner.Rows, interferers.Count);
            if (size == all) break;
            if (eigen.Values[^1] > training.NoisePower || training.NoisePower <= 1e-14 * eigen.Values[0])
            {
                if (MustHaveConverged(size, training, negligible)) break;
                samples.Draw(noise, top, q, training, Math.Min(all, size + samples.Reach));
                if (HasConverged(size, negligible)) break;
            }

            // Eigenvectors among those of the noise reach far down the band.
            double largestOfNoise = training.NoisePower * Math.Pow(1 + Math.Sqrt((double)training.Ports / training.Symbols), 2);
            if (eigen.Values[^1] < largestOfNoise) size = Math.Max(size, 3 * (p + q));
        }

        ToPorts(ref random, size, training, interferers, aperture);
    }

    [MethodImpl(Simd.Hot)]
    private void FillCorner(ComplexRows wanted)
    {
        samples.Covariance(corner);
        for (int i = 0; i < wanted.Count; i++)
        {
            ComplexRow row = corner[i];
            for (int f = 0; f < wanted.Length; f++)
            {
                for (int j = 0; j <= i; j++) row[j] -= wanted[i][f] * Complex.Conjugate(wanted[j][f]);
            }
        }
    }

    // An eigenvector of the corner that leaves a residual r in the rows below gives a column of G̃ that is out by r/√λ.
    private bool IsNegligible(double squaredResidual, int j, double negligible) =>
        squaredResidual <= Math.Max(negligible * eigen.Values[j], Math.Pow(1e-14 * eigen.Values[0], 2));

    // Settles most corners without drawing the rows below. Those meet only the corner's last rows, and all of them are noise,
    // whose covariance has a norm below σ²·(√N + √T + t)²/T but for a chance of e^(−t²) (Davidson and Szarek, 2001).
    private bool MustHaveConverged(int size, TrainingSetup training, double negligible)
    {
        double norm = training.NoisePower * Math.Pow(Math.Sqrt(training.Ports) + Math.Sqrt(training.Symbols) + 7, 2) / training.Symbols;
        for (int j = 0; j < eigen.Values.Length; j++)
        {
            double tail = 0;
            for (int i = size - samples.Reach; i < size; i++) tail += eigen.Vectors[j][i].Power();
            if (!IsNegligible(norm * norm * tail, j, negligible)) return false;
        }

        return true;
    }

    [MethodImpl(Simd.Hot)]
    private bool HasConverged(int size, double negligible)
    {
        samples.Covariance(corner);
        ComplexRows below = corner.Rows.Slice(size, corner.Rows.Count - size);
        for (int i = 0; i < below.Count; i++)
        {
            for (int j = 0; j < size; j++) below[i].Im[j] *= -1;
        }

        for (int j = eigen.Values.Length - 1; j >= 0; j--)
        {
            double residual = 0;
            for (int i = 0; i < below.Count; i++) residual += RowMath.Dot(below[i], eigen.Vectors[j], size).Power();
            if (!IsNegligible(residual, j, negligible)) return false;
        }

        return true;
    }

    // Beyond the signal's span the basis is uniformly random, so only as many vectors are drawn as the eigenvectors span there.
    private void ToPorts(ref RandomStream random, int size, TrainingSetup training, ComplexRows interferers, ApertureBasis? aperture)
    {
        int p = space.Rank, count = interferers.Count;
        work.Resize(count, size - p);
        for (int j = 0; j < count; j++)
        {
            ComplexRow vector = eigen.Vectors[j], tail = work[j];
            RowMath.Scale(vector, Math.Sqrt(Math.Max(eigen.Values[j] - training.NoisePower, 0)), size);
            for (int i = p; i < size; i++) tail[i - p] = vector[i];
        }

        tails.Factor(work.Rows, size - p, negligible: 0);
        mixes.Resize(count, p + tails.Rank);
        for (int j = 0; j < count; j++)
        {
            ComplexRow mix = mixes[j];
            for (int i = 0; i < mix.Length; i++) mix[i] = i < p ? eigen.Vectors[j][i] : tails.Coordinates[i - p][j];
        }

        if (aperture is not null)
        {
            completion.Combine(ref random, aperture, space.Vectors, mixes.Rows, interferers);
            return;
        }

        for (int k = 0; k < tails.Rank; k++) space.AddRandom(ref random);
        MatrixMath.Multiply(mixes.Rows, space.Vectors, training.Ports, interferers);
    }
}
