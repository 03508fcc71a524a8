using Fama.Formats.Text;

namespace Fama.Simulation.ChannelFiles;

/// <summary>The user's word on what the numbers of an array are, such as dB. A table's reader takes that word itself.</summary>
internal sealed class StatedValues(Heading size, Heading? phase)
{
    private readonly Func<double, double> toAmplitude = size.ToAmplitude!;

    /// <summary>Null where the numbers are gains as they stand.</summary>
    public static StatedValues? For(ArrayChoice choice, AxisLayout layout, ChannelSource source)
    {
        if (source.Options.Columns is not { } list || choice.First.Columns is not null)
            return null;
        bool paired = choice.IsPair || layout.HasParts;
        return Heading.Stated(list) switch
        {
            [{ Holds: "re" }, { Holds: "im" }] when paired => null,
            [{ ToAmplitude: not null } size, { Holds: "deg" or "rad" } phase] when paired => new(size, phase),
            [{ ToAmplitude: not null } size] when !paired && !choice.IsComplex => new(size, null),
            [{ Text: "gain" }] => null,
            _ => throw new InvalidDataException($"{source.Spell("columns", list)} does not fit {layout.Description}. " + (
                paired ? "State the two parts, as re,im or as one of amplitude, power, db and loss_db with deg or rad."
                : choice.IsComplex ? "Complex numbers are gains already, so leave it out."
                : "State one of amplitude, power, db and loss_db.")),
        };
    }

    /// <summary>Turns sizes and phases into real and imaginary parts, in place.</summary>
    public void ToGains(Span<double> first, Span<double> second)
    {
        for (int i = 0; i < first.Length; i++)
        {
            var (sin, cos) = phase is null ? (0, 1) : phase.Holds == "deg" ? double.SinCosPi(second[i] / 180) : Math.SinCos(second[i]);
            double amplitude = toAmplitude(first[i]);
            (first[i], second[i]) = (amplitude * cos, amplitude * sin);
        }
    }

    public override string ToString() => phase is null ? size.Holds : $"{size.Holds},{phase.Holds}";
}
