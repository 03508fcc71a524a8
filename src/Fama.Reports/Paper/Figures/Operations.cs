using Fama.Analysis;
using Fama.Simulation;
using Fama.Simulation.Statistics;
using Fama.Simulation.Text;

namespace Fama.Reports.Paper.Figures;

/// <summary>The paper's figure 1. Its rows come from formulas, and have no trials.</summary>
internal static class Operations
{
    private const int Users = 10;
    private const string Metric = "multiplications";

    public static Figure Create() => new("1", "Multiplications in one selection against RF chains, by the paper's formulas, for 10 users.")
    {
        InPaper = true,
        Plots = [new() { Y = Metric, YLog = true, X = "rf_chains", Panels = ["ports"], SharedY = Sharing.Row }],
        Complete = _ => Count(),
    };

    private static Results Count()
    {
        string[] columns = ["ports", "users", "method", "rf_chains"];
        var rows =
            from ports in (int[])[15, 450]
            from method in OperationCounts.Methods
            from chains in Enumerable.Range(1, 14)
            let count = (double)OperationCounts.Multiplications(method, ports, chains, Users)
            let cells = (string[])[NumberList.Format(ports), NumberList.Format(Users), method, NumberList.Format(chains)]
            select new ResultRow(columns, cells, Metric, Estimate.Exact(count), trials: 0);
        return new Results(columns, [.. rows]) { Complete = true };
    }
}
