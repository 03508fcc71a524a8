namespace Fama.Tests.Reference;

/// <summary>The paper's three algorithms and their rivals, straight from their definitions. A tie goes to the lower port.</summary>
internal static class PaperAlgorithms
{
    public static int[] Eps(Problem problem) => Subsets(0, problem.Ports, problem.Chains).Where(problem.Allows).MaxBy(problem.ScoreDb)!;

    public static int[] Ips(Problem problem)
    {
        var chosen = new List<int>();
        while (chosen.Count < problem.Chains)
            chosen.Add(Free(problem, chosen).MaxBy(port => problem.ScoreDb([.. chosen, port])));
        return [.. chosen.Order()];
    }

    public static int[] Dps(Problem problem)
    {
        var kept = Enumerable.Range(0, problem.Ports).ToList();
        while (kept.Count > problem.Chains) kept.Remove(kept.MaxBy(port => problem.ScoreDb(kept.Except([port]))));
        return [.. kept];
    }

    public static int[] Ss(Problem problem)
    {
        var chosen = new List<int>();
        while (chosen.Count < problem.Chains) chosen.Add(Free(problem, chosen).MaxBy(port => problem.ScoreDb([port])));
        return [.. chosen.Order()];
    }

    public static int[] GePort(Problem problem)
    {
        var kept = Enumerable.Range(0, problem.Ports).ToList();
        while (kept.Count > problem.Chains)
        {
            int[] ports = [.. kept];
            var weights = Enumerable.Range(0, problem.Subcarriers)
                .Select(f => PaperSinr.Covariance(problem, ports, f).Solve(PaperSinr.Wanted(problem, ports, f)))
                .ToList();
            kept.RemoveAt(Enumerable.Range(0, ports.Length).MinBy(place => weights.Average(w => w[place, 0].Magnitude)));
        }

        return [.. kept];
    }

    /// <summary>The ports that may join these.</summary>
    public static IEnumerable<int> Free(Problem problem, IReadOnlyList<int> chosen) =>
        Enumerable.Range(0, problem.Ports).Except(chosen).Where(port => problem.Allows([.. chosen, port]));

    private static IEnumerable<int[]> Subsets(int first, int ports, int size) =>
        size == 0 ? [[]] : Enumerable.Range(first, ports - first - size + 1).SelectMany(port =>
            Subsets(port + 1, ports, size - 1).Select(rest => (int[])[port, .. rest]));
}
