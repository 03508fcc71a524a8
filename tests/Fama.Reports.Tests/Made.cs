using Fama.Simulation;

namespace Fama.Reports.Tests;

/// <summary>Results that are made up, and read as a user's file would be.</summary>
internal static class Made
{
    public static Results Results(string columns, params IEnumerable<string> rows)
    {
        using var folder = new TempFolder();
        string text = string.Join('\n', rows.Prepend($"{columns},metric,value,ci_low,ci_high,trials"));
        return Simulation.Results.Read(folder.Write("results.csv", text));
    }

    /// <summary>An SER of users/100, whatever the method and the chains.</summary>
    public static Results Sweep(string[] methods, int[] chains) => Results(
        "users,method,rf_chains",
        from users in (int[])[10, 4, 6, 8]
        from method in methods
        from n in chains
        select $"{users},{method},{n},ser,{users}e-2,{users - 1}e-2,{users + 1}e-2,100");

    public static Results Run(string toml) => Scenario.Parse(toml, "test.toml").Run();
}
