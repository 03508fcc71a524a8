using MathNet.Numerics;

namespace Fama.Propagation;

/// <summary>A time t after a channel was drawn.</summary>
/// <param name="Angle">a = 2π·f_D·t in radians, for the largest Doppler shift f_D. Nothing else of the time changes a channel.</param>
internal sealed record Instant(double Angle)
{
    public static Instant Start { get; } = new(0);

    /// <summary>J0(a): the correlation of a gain with what it was at the start.</summary>
    public double Correlation { get; } = SpecialFunctions.BesselJ(0, Angle);
}
