using static System.FormattableString;

namespace Fama.Simulation.Text;

/// <summary>Times as people say them.</summary>
internal static class Durations
{
    public static string Describe(double seconds) => seconds switch
    {
        < 9.95 => Invariant($"{seconds:0.0} s"),
        < 99.5 => Invariant($"{seconds:0} s"),
        < 99.5 * 60 => Invariant($"{seconds / 60:0} min"),
        < 48 * 3600 => Invariant($"{seconds / 3600:0.0} h"),
        _ => Invariant($"{seconds / 86_400:0} days"),
    };
}
