using Fama.Analysis;
using Fama.Cli.Plots;
using Fama.Simulation.Text;

namespace Fama.Cli.Reproduction;

/// <summary>The curves that are computed, not simulated, as rows of results with no trials.</summary>
internal static class FormulaRows
{
    public static ResultTable Operations()
    {
        const int users = 10;
        string[] columns = ["ports", "users", "method", "rf_chains"];
        return new ResultTable(columns,
        [
            .. from ports in (int[])[15, 450]
               from method in OperationCounts.Methods
               from chains in Enumerable.Range(1, 14)
               let count = (double)OperationCounts.Multiplications(method, ports, chains, users)
               let keys = columns.Zip([NumberList.Format(ports), NumberList.Format(users), method, NumberList.Format(chains)]).ToDictionary()
               select new ResultLine(keys, "multiplications", count, count, count, Trials: 0),
        ]);
    }

    /// <summary>Adds both bounds, as two more methods, wherever an SER was simulated and they exist.</summary>
    public static ResultTable WithBounds(ResultTable table) => table.Join(table with
    {
        Rows =
        [
            .. from row in table.Rows
               where HasBounds(row)
               let bounds = Bounds(row)
               from bound in ((string Name, double Value)[])[("upper bound", bounds.Upper), ("lower bound", bounds.Lower)]
               select new ResultLine(new Dictionary<string, string>(row.Keys) { ["method"] = bound.Name }, row.Metric, bound.Value, bound.Value, bound.Value, Trials: 0),
        ],
    });

    public static bool HasBounds(ResultLine row) =>
        row is { Metric: "ser", Trials: > 0 } && row["ports"].Length > 0 && row.Number("users") > row.Number("rf_chains");

    /// <summary>The bounds at a row's ports, chains, users and modulation.</summary>
    public static (double Upper, double Lower) Bounds(ResultLine row) => SymbolErrorBounds.Compute(
        (int)row["ports"].Split('x').Select(ResultTable.Number).Aggregate((a, b) => a * b),
        (int)row.Number("rf_chains"),
        (int)row.Number("users"),
        row["modulation"] is [.. var order, 'q', 'a', 'm'] ? (int)ResultTable.Number(order) : 4);
}
