using System.CommandLine;
using Fama.Cli.Terminal;
using Fama.Simulation.Text;

namespace Fama.Cli.Parsing;

/// <summary>
/// Options that hold one number. They are taken as text, so that 1e6 is a count and a bad value gets a message with the limits.
/// </summary>
internal static class NumberOptions
{
    public static double? Number(this ParseResult parsed, Option<string> option, double min, double max, string hint = "") =>
        parsed.GetValue(option) is not { } typed ? null
        : NumberList.TryNumber(typed, out double value) && value >= min && value <= max ? value
        : throw new InputException(
            $"{new Term(option.Name)} takes one number from {NumberList.Format(min)} to {NumberList.Format(max)}, not '{typed}'.{hint}");

    /// <summary>Reads a list of whole numbers, and warns of a range that seems to be in Python's order.</summary>
    public static int[] Wholes(this ParseResult parsed, Option<string> option, int min, int max)
    {
        string typed = parsed.GetRequiredValue(option);
        int[] numbers = NumberList.ParseIntegers(typed, option.Name, min, max);
        foreach (Message warning in NumberList.Warnings(typed, option.Name))
            Messages.Warning(warning);
        return numbers;
    }

    public static long? Whole(this ParseResult parsed, Option<string> option, double min, double max) =>
        parsed.Number(option, min, max) is not { } value ? null
        : double.IsInteger(value) ? (long)value
        : throw new InputException($"{new Term(option.Name)} takes a whole number, not '{parsed.GetValue(option)}'.");
}
