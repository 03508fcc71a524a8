using System.Globalization;
using Fama.Formats;
using static System.FormattableString;

namespace Fama.Cli.Reproduction;

/// <summary>The values that the paper's words allow.</summary>
internal sealed record Band(string Words, double Low, double High)
{
    private const double Tolerance = 0.2;

    public static Band About(double value) => new(Invariant($"about {value}"), value * (1 - Tolerance), value * (1 + Tolerance));

    public static Band Above(double value) => new(Invariant($"above {value}"), Math.BitIncrement(value), double.PositiveInfinity);

    public static Band Below(double value) => new(Invariant($"below {value}"), double.NegativeInfinity, Math.BitDecrement(value));

    public static Band AtLeast(double value) => new(Invariant($"at least {value}"), value, double.PositiveInfinity);

    public static Band AtMost(double value) => new(Invariant($"at most {value}"), double.NegativeInfinity, value);

    public static Band Little { get; } = new("little (below 3)", double.NegativeInfinity, 3);

    public static Band Close { get; } = new("close (below 1)", double.NegativeInfinity, 1);
}

/// <summary>One of the paper's claims, as a number that a figure's results give.</summary>
internal sealed record Claim(string Figure, string Text, Band Paper, Measured Measured)
{
    public const string Agrees = "agrees", Differs = "differs", Undecided = "too few trials to tell";

    public const string Rule =
        "Each claim is a measured number and a band that the paper's words allow. It agrees when the whole 95% interval lies in the band, "
        + "differs when the whole interval lies outside it, and otherwise has too few trials to tell. The paper gives no tolerances, so these are Fama's: "
        + "\"about\" is within 20%, \"little\" is below 3 dB, and \"close\" is below 1 dB. "
        + "A ratio, a difference or a worst case takes the worst case of its points' intervals, which errs on the wide side.";

    public static IReadOnlyList<string> Columns { get; } = ["figure", "claim", "paper", "measured", "ci_low", "ci_high", "verdict"];

    public string Verdict =>
        Measured.Low >= Paper.Low && Measured.High <= Paper.High ? Agrees : Measured.High < Paper.Low || Measured.Low > Paper.High ? Differs : Undecided;

    public static string Csv(IEnumerable<Claim> claims) => string.Concat(claims
        .Select(claim => new[] { claim.Figure, claim.Text, claim.Paper.Words, Format(claim.Measured.Value), Format(claim.Measured.Low), Format(claim.Measured.High), claim.Verdict }.Select(PlainText.CsvCell))
        .Prepend(Columns)
        .Select(cells => string.Join(',', cells) + "\n"));

    /// <summary>Four digits, or nothing for an open end.</summary>
    public static string Format(double value) => double.IsFinite(value) ? (value + 0.0).ToString("g4", CultureInfo.InvariantCulture) : "";
}
