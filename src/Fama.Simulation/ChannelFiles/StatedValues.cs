using System.Numerics;
using Fama.Formats.Text;

namespace Fama.Simulation.ChannelFiles;

/// <summary>What an array has for each gain: one real number, two, or a complex one.</summary>
internal enum ValueForm
{
    Real,
    Pair,
    Complex,
}

/// <summary>The user's word on what the numbers of an array are, such as dB. A table's reader takes that word itself.</summary>
internal sealed class StatedValues(Heading size, Heading? phase)
{
    private readonly Func<double, double> toAmplitude = size.ToAmplitude!;

    /// <summary>Null where the numbers are gains as they stand.</summary>
    public static StatedValues? For(ArrayChoice choice, AxisLayout layout, ChannelSource source)
    {
        var form = choice.IsPair || layout.HasParts ? ValueForm.Pair : choice.IsComplex ? ValueForm.Complex : ValueForm.Real;
        if (choice.First is { Columns: not null } table)
        {
            return form != ValueForm.Real || table.HoldsAmplitudes || source.Options.Columns is not null ? null
                : throw new InvalidDataException($"its numbers are real, and no heading says what they are. Columns: {table.Columns}. "
                    + $"{AdviceForReal(source.Spell)}or {source.Spell("columns", "re,im")} or {source.Spell("columns", "db,deg")} "
                    + "if they come in pairs.");
        }
        string apart = $" Parts in two arrays are read with {source.Spell("var", "H_re,H_im")}.";
        return Of(source.Options.Columns, form, layout.Description, source.Spell, apart);
    }

    /// <summary>Null where the numbers are gains as they stand. A real array may hold anything, so it needs a word.</summary>
    public static StatedValues? Of(string? list, ValueForm form, string subject, Func<string, string, string> spell, string further = "")
    {
        string forReal = AdviceForReal(spell)
            + $"or {spell("columns", "re,im")} if a last axis, or one that is named reim, holds real and imaginary parts.{further}";
        if (list is null && form == ValueForm.Real)
            throw new InvalidDataException($"{subject} is real, and its values may be anything. {forReal}");
        if (list is null)
            return null;

        return (form, Heading.Stated(list)) switch
        {
            (ValueForm.Pair, [{ Holds: "re" }, { Holds: "im" }]) => null,
            (ValueForm.Pair, [{ ToAmplitude: not null } size, { Holds: "deg" or "rad" } phase]) => new(size, phase),
            (_, [{ Text: "gain" }]) => null,
            (ValueForm.Real, [{ ToAmplitude: not null } size]) => new(size, null),
            _ => throw new InvalidDataException($"{spell("columns", list)} does not fit {subject}. " + form switch
            {
                ValueForm.Pair => "State the two parts, as re,im or as one of amplitude, power, db and loss_db with deg or rad.",
                ValueForm.Complex => "Complex numbers are gains already, so leave it out.",
                _ => $"It has one real number for each gain. {forReal}",
            }),
        };
    }

    /// <summary>Whether a user's words state the sizes of gains, and no phase.</summary>
    public static bool AreSizes(string? list) =>
        Heading.Stated(list ?? "") is var words
        && words.Exists(word => word is { ToAmplitude: not null, Holds: not "gain" }) && !words.Exists(word => word.IsAngle);

    /// <summary>The same of a file's array, whose headings may say so too.</summary>
    public static bool AreSizes(ArrayChoice choice, ChannelSource source) =>
        !choice.IsComplex && (choice.First.HoldsAmplitudes || AreSizes(source.Options.Columns));

    public Complex GainOf(double stated, double angle)
    {
        var (sin, cos) = phase is null ? (0, 1) : phase.Holds == "deg" ? double.SinCosPi(angle / 180) : Math.SinCos(angle);
        double amplitude = toAmplitude(stated);
        return new Complex(amplitude * cos, amplitude * sin);
    }

    /// <summary>Turns sizes and phases into real and imaginary parts, in place.</summary>
    public void ToGains(Span<double> first, Span<double> second)
    {
        for (int i = 0; i < first.Length; i++)
        {
            Complex gain = GainOf(first[i], second[i]);
            (first[i], second[i]) = (gain.Real, gain.Imaginary);
        }
    }

    public override string ToString() => phase is null ? size.Holds : $"{size.Holds},{phase.Holds}";

    private static string AdviceForReal(Func<string, string, string> spell) =>
        $"Give {spell("columns", "db")}, or amplitude, power or loss_db in place of db, if they are the sizes of gains; "
        + $"{spell("columns", "gain")} if they are gains with a sign; ";
}
