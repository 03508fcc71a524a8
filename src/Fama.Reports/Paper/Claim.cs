using System.Globalization;
using Fama.Formats;
using Fama.Simulation.Statistics;
using static System.FormattableString;

namespace Fama.Reports.Paper;

/// <summary>The values that the paper's words allow.</summary>
internal sealed record Band(string Words, double Low, double High)
{
    private const double Tolerance = 0.2;

    public static Band About(double value) => new(Invariant($"about {value}"), value * (1 - Tolerance), value * (1 + Tolerance));

    public static Band Above(double value) => new(Invariant($"above {value}"), Math.BitIncrement(value), double.PositiveInfinity);

    public static Band Below(double value) => new(Invariant($"below {value}"), double.NegativeInfinity, Math.BitDecrement(value));

    public static Band AtLeast(double value) => new(Invariant($"at least {value}"), value, double.PositiveInfinity);

    public static Band Little { get; } = new("little (below 3)", double.NegativeInfinity, 3);

    public static Band Close { get; } = new("close (below 1)", double.NegativeInfinity, 1);
}

/// <summary>One of the paper's claims, as a number that a figure's results give.</summary>
internal sealed record Claim(string Text, Band Paper, Estimate Measured)
{
    public const string Agrees = "agrees", Differs = "differs", Undecided = "too few trials to tell";

    public const string Rule =
        "Each claim is a measured number and a band that the paper's words allow. "
        + "It agrees when the whole 95% interval lies in the band, differs when the whole interval lies outside it, "
        + "and otherwise has too few trials to tell. The paper gives no tolerances, so these are Fama's: "
        + "\"about\" is within 20%, \"little\" is below 3 dB, and \"close\" is below 1 dB. "
        + "A ratio, a difference or a worst case takes the worst case of its points' intervals, which errs on the wide side.";

    /// <summary>The name of the figure that tests it.</summary>
    public string Figure { get; init; } = "";

    public string Verdict =>
        Measured.Low >= Paper.Low && Measured.High <= Paper.High ? Agrees
        : Measured.High < Paper.Low || Measured.Low > Paper.High ? Differs
        : Undecided;

    private string[] Cells => [Figure, Text, Paper.Words, Format(Measured.Value), Format(Measured.Low), Format(Measured.High), Verdict];

    public static string Csv(IEnumerable<Claim> claims) => string.Concat(claims
        .Select(claim => string.Join(',', claim.Cells.Select(PlainText.CsvCell)) + "\n")
        .Prepend("figure,claim,paper,measured,ci_low,ci_high,verdict\n"));

    /// <summary>A sentence that counts the verdicts.</summary>
    public static string Tally(IReadOnlyList<Claim> claims)
    {
        int Count(string verdict) => claims.Count(claim => claim.Verdict == verdict);
        return $"Claims: {Count(Agrees)} agree, {Count(Differs)} differ, {Count(Undecided)} have too few trials to tell.";
    }

    /// <summary>Four digits, or nothing for an open end.</summary>
    public static string Format(double value) =>
        double.IsFinite(value) ? (value + 0.0).ToString("g4", CultureInfo.InvariantCulture) : "";
}
