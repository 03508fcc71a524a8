using System.Text.Json;
using Fama.Simulation;

namespace Fama.Reports.Tests;

/// <summary>That TeX compiles the .tex files, and prints the users' text, is checked by .ci/tex.</summary>
public sealed class ExportTests : IDisposable
{
    private static readonly Results Ragged = Made.Results(
        "method,users",
        "ips,4,ser,0,0,0.004,900",
        "ips,6,ser,0.02,0.01,0.03,900",
        "ss,6,ser,0.2,0.1,0.3,900",
        "ss,8,ser,0.4,,,900");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_csv_has_a_row_for_each_x_and_columns_for_each_curve()
    {
        string[] expected =
        [
            "users,IPS,IPS ci_low,IPS ci_high,SS,SS ci_low,SS ci_high",
            "4,0,0,0.004,,,",
            "6,0.02,0.01,0.03,0.2,0.1,0.3",
            "8,,,,0.4,,",
        ];
        Assert.Equal(expected, Csv(new()));
        Assert.Equal(["users,IPS,SS", "4,0,", "6,0.02,0.2", "8,,0.4"], Csv(new() { Intervals = false }));
    }

    [Fact]
    public void A_spreadsheet_finds_no_formula_in_a_label() => Assert.Equal(
        "users,'=1+1,\"'@a,\"\"b\"\"\"",
        Csv(new() { Intervals = false, Legend = ["ips==1+1", "ss=@a,\"b\""] })[0]);

    [Fact]
    public void The_library_names_a_refused_option_as_its_property()
    {
        string Refusal(PlotOptions options) => Assert.Throws<InputException>(() => Report.Plot(Ragged, folder["a.svg"], options)).Message;
        Assert.StartsWith("XRange takes", Refusal(new() { XRange = (3, 1) }));
        Assert.StartsWith("unknown Series column", Refusal(new() { Series = ["colour"] }));
        Assert.Equal("YLog = false", PlotTerms.Scaled('y', log: false).In(new(Language.CSharp, OfScenario: true)));
    }

    [Fact]
    public void The_curves_never_replace_a_runs_results()
    {
        Ragged.WriteCsv(folder["results.csv"]);
        Assert.Throws<InputException>(() => Report.Plot(Ragged, folder["results.csv"]));
        Assert.Throws<InputException>(() => Report.Plot(Ragged, folder.Write("run.json", "{}")));
        Assert.Equal(4, Results.Read(folder.Path).Rows.Count);
    }

    [Fact]
    public void Results_come_back_from_their_file_with_their_text()
    {
        string[] names = ["=cmd", "'quoted", "a,\"b\"", " λ "];
        ResultRow[] rows = [.. names.Select(name => new ResultRow(["method"], [name], "rate", new(1, double.NaN, 2), 3))];
        new Results(["method"], rows).WriteCsv(folder["results.csv"]);
        Assert.Equal(names, Results.Read(folder.Path).Rows.Select(row => row["method"]));
    }

    [Fact]
    public void The_json_holds_what_is_drawn()
    {
        Report.Plot(Ragged, folder["plot.json"]);
        using var json = JsonDocument.Parse(File.ReadAllText(folder["plot.json"]));
        var panel = json.RootElement.GetProperty("panels")[0];
        var curves = panel.GetProperty("curves");

        Assert.True(panel.GetProperty("y").GetProperty("log").GetBoolean());
        Assert.Equal("""[{"x":4,"y":0.004,"from_x":6,"from_y":0.02}]""", curves[0].GetProperty("upper_limits").GetRawText());
        Assert.Equal("""{"x":[6,8],"y":[0.2,0.4],"low":[0.1,null],"high":[0.3,null]}""", curves[1].GetProperty("markers").GetRawText());
    }

    private string[] Csv(PlotOptions options)
    {
        Report.Plot(Ragged, folder["curves.csv"], options);
        return File.ReadAllLines(folder["curves.csv"]);
    }
}
