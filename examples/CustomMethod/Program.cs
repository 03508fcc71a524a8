using CustomMethod;
using Fama.Simulation;

const string Toml = """
    preset = "6ghz-compact"
    link.users = 10
    receiver.method = ["segments", "ss", "ips", "swap"]
    receiver.rf_chains = 4
    stop.trials = 500
    """;

Results results = Scenario.Parse(Toml, methods: [new SegmentSelector()]).Run();
foreach (ResultRow row in results.Rows.Where(row => row.Metric == "sinr_db_mean"))
    Console.WriteLine(FormattableString.Invariant($"{row["method"],-10}{row.Value,6:F2} dB  ({row.Low:F2} to {row.High:F2})"));

// With a path, the program also writes every metric in the form of results.csv.
if (args is [string path]) results.WriteCsv(path);
