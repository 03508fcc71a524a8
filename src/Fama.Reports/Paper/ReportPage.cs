using System.Net;

namespace Fama.Reports.Paper;

/// <summary>report.html: the claims, the figures and their scenarios on one page that needs no other file.</summary>
internal static class ReportPage
{
    private const string StyleSheet = """
        body { font: 16px/1.5 system-ui, sans-serif; max-width: 68rem; margin: 2rem auto; padding: 0 1rem; }
        body { color: #1b1b1b; background: #fff; }
        h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc; }
        nav a { margin-right: .8rem; white-space: nowrap; }
        img { width: 100%; }
        .wide { overflow-x: auto; }
        table { border-collapse: collapse; font-size: .9rem; }
        th, td { padding: .3rem .6rem; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top; }
        .number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
        td:nth-child(n+3) { white-space: nowrap; }
        .agrees { color: #00623f; } .differs { color: #a32e00; font-weight: 600; } .undecided { color: #595959; }
        pre { background: #f5f5f5; padding: .7rem; overflow-x: auto; font-size: .85rem; }
        summary { cursor: pointer; }
        """;

    /// <summary>Builds the page from the figures that <paramref name="folder"/> holds.</summary>
    public static string Html(
        string folder,
        IReadOnlyList<Figure> figures,
        IReadOnlyList<Claim> claims,
        IEnumerable<(string Name, string Value)> settings) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>Fama: the paper reproduced</title>
        <style>
        {StyleSheet}
        </style>
        </head>
        <body>
        <h1>The paper, reproduced by Fama</h1>
        <p>Hong, Wong, Zhu, Xu, Xiao, Rostami Ghadi and Shin,
        <cite>Multi-Port Selection for FAMA: Massive Connectivity with Fewer RF Chains than Users</cite>.</p>
        <nav><a href="#settings">Settings</a> <a href="#claims">Claims</a>
        {Lines(figures, figure => $"<a href=\"#{figure.Folder}\">{Text(figure.Heading)}</a>")}</nav>
        <h2 id="settings">Settings</h2>
        <table>
        {Lines(settings, setting => $"<tr><th>{Text(setting.Name)}</th><td>{Text(setting.Value)}</td></tr>")}
        </table>
        <h2 id="claims">Claims</h2>
        <p>{Text(Claim.Tally(claims))}</p>
        <p>{Text(Claim.Rule)}</p>
        <div class="wide"><table>
        <tr><th>Figure</th><th>Claim</th><th>Paper</th>
        <th class="number">Measured</th><th class="number">Interval</th><th>Verdict</th></tr>
        {Lines(claims, claim => Row(claim, figures.First(figure => figure.Name == claim.Figure)))}
        </table></div>
        {Lines(figures, figure => Section(Path.Combine(folder, figure.Folder), figure))}
        </body>
        </html>

        """;

    private static string Row(Claim claim, Figure figure)
    {
        static string Limit(double value) => double.IsInfinity(value) ? value > 0 ? "∞" : "−∞" : Claim.Format(value);
        var (value, low, high) = claim.Measured;
        string verdict = claim.Verdict == Claim.Undecided ? "undecided" : claim.Verdict;
        return $"""
            <tr><td><a href="#{figure.Folder}">{Text(claim.Figure)}</a></td><td>{Text(claim.Text)}</td><td>{Text(claim.Paper.Words)}</td>
            <td class="number">{Limit(value)}</td><td class="number">{Limit(low)} to {Limit(high)}</td>
            <td class="{verdict}">{claim.Verdict}</td></tr>
            """;
    }

    private static string Section(string folder, Figure figure)
    {
        string picture = Convert.ToBase64String(File.ReadAllBytes(Path.Combine(folder, $"{figure.Folder}.svg")));
        string Scenario(string file) =>
            $"<details><summary>{figure.Folder}/{file}</summary><pre>{Text(File.ReadAllText(Path.Combine(folder, file)))}</pre></details>";
        return $"""
            <h2 id="{figure.Folder}">{Text(figure.Heading)}</h2>
            <p>{Text(figure.Caption)}</p>
            <img alt="{Text(figure.Caption)}" src="data:image/svg+xml;base64,{picture}">
            {Lines(figure.Parts, part => Scenario(part.FileName))}
            """;
    }

    private static string Lines<T>(IEnumerable<T> items, Func<T, string> line) => string.Join('\n', items.Select(line));

    private static string Text(string text) => WebUtility.HtmlEncode(text);
}
