using System.CommandLine;
using Fama.Analysis;
using Fama.Cli.Parsing;
using Fama.Cli.Terminal;
using Fama.Simulation.Text;
using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Commands;

/// <summary><c>fama bounds</c>: the paper's bounds on the average symbol error probability.</summary>
internal static class BoundsCommand
{
    private static readonly string[] Modulations = ["qpsk", "16qam", "64qam", "256qam"];

    public static Command Create()
    {
        var ports = Needed<int>("--ports", "N", "The antenna's ports");
        var chains = Needed<int>("--rf-chains", "N", "The RF chains");
        var users = Needed<string>("--users", "LIST", "The numbers of users, such as 5,10 or 5:20");
        var modulation = Value("--modulation", "M", string.Join(", ", Modulations), usual: "qpsk");

        const string Summary = "Print the bounds on the average symbol error probability, as CSV.";
        return new Command("bounds", Summary) { ports, chains, users, modulation }
            .WithExamples("fama bounds --ports 450 --rf-chains 4 --users 5:20")
            .Does((parsed, token) =>
            {
                string name = Spelling.Choose(parsed.GetRequiredValue(modulation), Modulations, "modulation");
                int order = 4 << 2 * Array.IndexOf(Modulations, name);
                int n = parsed.GetValue(chains);
                int[] asked = parsed.Wholes(users, 1, Limits.Users);

                // Where no row exists, the library's refusal says why.
                int[] counts = asked.Max() > n ? [.. asked.Where(count => count > n)] : [asked.Max()];
                var lines = new List<string> { "users,upper,lower" };
                foreach (int count in counts)
                {
                    token.ThrowIfCancellationRequested();
                    var bounds = SymbolErrorBounds.Compute(parsed.GetValue(ports), n, count, order);
                    lines.Add(FormattableString.Invariant($"{count},{bounds.Upper:g8},{bounds.Lower:g8}"));
                }
                if (counts.Length < asked.Length)
                    Messages.Note(
                        $"The bounds do not exist unless the users outnumber the {n} RF chains. "
                        + $"Left out: {string.Join(", ", asked.Except(counts))}.");
                lines.ForEach(Console.WriteLine);
            });
    }
}
