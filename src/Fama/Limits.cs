namespace Fama;

/// <summary>The sizes beyond which Fama refuses to start.</summary>
internal static class Limits
{
    public const int Ports = 16_384;
    public const int Users = 1_024;
    public const int SweepPoints = 100_000;
    public const double MinSnrDb = -100;
    public const double MaxSnrDb = 300;

    /// <summary>Port sets in one exhaustive search, unless the user raises it.</summary>
    public const double ExhaustiveSets = 1e11;
}
