using System.CommandLine;
using Fama.Analysis;
using Fama.Cli.Parsing;
using Fama.Cli.Terminal;
using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Commands;

/// <summary><c>fama complexity</c>: the paper's operation counts.</summary>
internal static class ComplexityCommand
{
    public static Command Create()
    {
        var ports = Needed<int>("--ports", "N", "The antenna's ports");
        var users = Needed<int>("--users", "U", "The users");
        var chains = Needed<string>("--rf-chains", "LIST", "The numbers of RF chains, such as 2,4,8 or 1:15");

        return new Command("complexity", "Print each method's multiplications by the paper's table, as CSV.") { ports, users, chains }
            .WithExamples("fama complexity --ports 450 --users 10 --rf-chains 2,4,8")
            .Does((parsed, token) =>
            {
                int n = parsed.GetValue(ports), u = parsed.GetValue(users);
                int[] counts = parsed.Wholes(chains, 1, Limits.Ports);
                OperationCounts.CheckSizes(n, counts.Max(), u);

                Messages.Note("These are the paper's formulas as printed: SS is given 4N for ranking the ports, which takes U*N.");
                Console.WriteLine("method,rf_chains,multiplications");
                foreach (string method in OperationCounts.Methods)
                {
                    var multiplications = OperationCounts.ByChains(method, n, u).Take(counts.Max()).ToList();
                    foreach (int count in counts)
                    {
                        token.ThrowIfCancellationRequested();
                        Console.WriteLine(FormattableString.Invariant($"{method},{count},{multiplications[count - 1]}"));
                    }
                }
            });
    }
}
