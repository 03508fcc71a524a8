using System.Runtime.CompilerServices;

namespace Fama.Propagation;

/// <summary>
/// The waves that share one delay. Each has the gain amplitude·exp(j2π·phase), and comes from the direction
/// (X, Y, Z) = (sin θ·cos φ, sin θ·sin φ, cos θ), for the zenith θ and the azimuth φ. The rows are padded to whole vectors.
/// </summary>
internal sealed class PlaneWaves(int capacity)
{
    private readonly int length = Simd.Pad(capacity);
    private readonly AlignedBuffer<double> rows = new(5 * Simd.Pad(capacity));

    public int Count { get; set; } = capacity;

    public Row<double> Amplitude { [MethodImpl(Simd.Inline)] get => rows.Row.Slice(0, length); }

    public Row<double> Phase { [MethodImpl(Simd.Inline)] get => rows.Row.Slice(length, length); }

    public Row<double> X { [MethodImpl(Simd.Inline)] get => rows.Row.Slice(2 * length, length); }

    public Row<double> Y { [MethodImpl(Simd.Inline)] get => rows.Row.Slice(3 * length, length); }

    public Row<double> Z { [MethodImpl(Simd.Inline)] get => rows.Row.Slice(4 * length, length); }

    [MethodImpl(Simd.Inline)]
    public void Aim(int wave, (double Sin, double Cos) zenith, (double Sin, double Cos) azimuth) =>
        (X[wave], Y[wave], Z[wave]) = (zenith.Sin * azimuth.Cos, zenith.Sin * azimuth.Sin, zenith.Cos);
}

/// <summary>A law from which the waves of a link are drawn. Threads share it.</summary>
internal interface IWaveSource
{
    /// <summary>One thread's room for the waves of each tap, from the first tap to the last that has any.</summary>
    PlaneWaves[] CreateWaves();

    void Draw(ref RandomStream random, Doppler motion, double power, PlaneWaves[] taps);
}
