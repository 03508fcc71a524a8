using Fama.Analysis;
using Fama.Components;
using Fama.Simulation;
using Fama.Simulation.Links;
using Fama.Simulation.Statistics;
using static Fama.Reports.Paper.Usual;

namespace Fama.Reports.Paper.Figures;

/// <summary>The paper's figure 3.</summary>
internal static class Bounds
{
    private const string Caption =
        "The bounds on the average symbol error probability beside simulated SER, at 6 GHz with QPSK. "
        + "The upper bound does not depend on the ports.";

    public static Figure Create(Effort effort)
    {
        string users = effort.Pick("link.users=3:10,12,14,16,20", "link.users=3:20");
        string[] keys = [Qpsk, users, .. effort.Stop((0.1, 4_000), (0.03, 30_000)), effort.Floor(1e-3, 2e-4)];
        return new("3", Caption)
        {
            InPaper = true,
            Parts =
            [
                effort.Part(Sparse6, "", (2, 20), ["receiver.method=eps,ips,dps", "receiver.rf_chains=2,4", .. keys]),
                effort.Part(Compact6, "", (1, 10), ["receiver.method=ips", "receiver.rf_chains=2,4", .. keys]),
                effort.Part(Compact6, "eps", (3, 25), [Eps, TwoChains, .. keys]),
            ],
            ByPorts = true,
            Complete = WithBounds,
            Plots = [new() { Y = "ser", X = "users", Series = ["method"], Panels = ["ports", "rf_chains"] }],
            Claims = Claims,
        };
    }

    private static IEnumerable<Claim> Claims(Results results)
    {
        var points = results.Rows.Where(HasBounds).Select(row => (Ser: row.Estimate.Bounded(), Bounds: At(row))).ToList();
        yield return new(
            "Simulated SER lies under the upper bound (largest ratio to it)",
            Band.Below(1),
            points.Select(point => point.Ser.Over(Estimate.Exact(point.Bounds.Upper))).Largest());

        // No run of this size can show that an SER lies above a bound of 1e-59.
        yield return new(
            "Simulated SER lies over the lower bound, where that exceeds 0.001 (smallest ratio to it)",
            Band.Above(1),
            points.Where(point => point.Bounds.Lower > 1e-3)
                .Select(point => point.Ser.Over(Estimate.Exact(point.Bounds.Lower))).Smallest());
    }

    // Adds both bounds, as two more methods, wherever an SER was simulated and they exist.
    private static Results WithBounds(Results results)
    {
        string[] columns = [.. results.Columns];
        var rows =
            from row in results.Rows
            where HasBounds(row)
            let bounds = At(row)
            from bound in ((string Name, double Value)[])[("upper bound", bounds.Upper), ("lower bound", bounds.Lower)]
            let cells = columns.Select(column => column == "method" ? bound.Name : row[column])
            select new ResultRow(columns, [.. cells], row.Metric, Estimate.Exact(bound.Value), trials: 0);
        return Joins.Union([results, new Results(columns, [.. rows]) { Complete = true, Settings = results.Settings }]);
    }

    private static bool HasBounds(ResultRow row) =>
        row is { Metric: "ser", Trials: > 0 } && row.Cell("ports").Length > 0 && row.Number("users") > row.Number("rf_chains");

    private static (double Upper, double Lower) At(ResultRow row)
    {
        int ports = (int)row["ports"].Split('x').Select(ResultRow.NumberIn).Aggregate((a, b) => a * b);
        int order = 1 << UncodedModem.BitsPerSymbol(Arguments.Of((UncodedModem.Modulation, row["modulation"])));
        return SymbolErrorBounds.Compute(ports, (int)row.Number("rf_chains"), (int)row.Number("users"), order);
    }
}
