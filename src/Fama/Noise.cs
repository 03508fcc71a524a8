namespace Fama;

/// <summary>The power σ² of the noise at each port.</summary>
public readonly record struct Noise
{
    private Noise(double power) => Power = power;

    /// <summary>σ², in the unit of the channel's squared gains.</summary>
    public double Power { get; }

    /// <summary>The noise that gives a link of mean power <paramref name="signalPower"/> this SNR.</summary>
    /// <param name="snrDb">From −100 to 300 dB.</param>
    /// <param name="signalPower">1 for the built-in models. For measured channels, see <see cref="Channel.MeanPower"/>.</param>
    public static Noise FromSnrDb(double snrDb, double signalPower = 1) =>
        snrDb is >= Limits.MinSnrDb and <= Limits.MaxSnrDb
            ? FromPower(signalPower * Math.Pow(10, -snrDb / 10))
            : throw new InputException(
                FormattableString.Invariant($"The SNR is {snrDb} dB, and the limits are {Limits.MinSnrDb} to {Limits.MaxSnrDb} dB."));

    /// <summary>Noise of this power, which is linear and above 0.</summary>
    public static Noise FromPower(double power) =>
        power is >= 1e-100 and <= 1e100
            ? new Noise(power)
            : throw new InputException(FormattableString.Invariant(
                $"The noise power is {power}. It is linear, not in dB, and must lie between 1e-100 and 1e100."));

    /// <summary>The power of a value that a caller passed in, which may be <c>default</c>.</summary>
    internal double CheckedPower => FromPower(Power).Power;
}
