namespace Fama.Propagation;

/// <summary>
/// What arrives from one transmitter, tap by tap: plane waves, a Gaussian field, or both. It knows no antenna, and threads share it.
/// </summary>
internal sealed record Multipath
{
    /// <summary>The delay of each tap. A flat channel has one tap.</summary>
    public double[] DelaysNs { get; init; } = [0];

    public IWaveSource? Waves { get; init; }

    public GaussianField? Field { get; init; }

    /// <summary>The share of a link's power that is in each tap's <see cref="Field"/>. The taps fade independently.</summary>
    public double[] FieldShares { get; init; } = [1];
}
