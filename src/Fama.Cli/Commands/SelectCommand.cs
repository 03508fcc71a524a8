using System.CommandLine;
using Fama.Cli.Selecting;

namespace Fama.Cli.Commands;

internal static class SelectCommand
{
    public static Command Create()
    {
        var command = new Command("select", "Choose ports and weights for the channels in a file.");
        var options = new SelectOptions(command);
        return command
            .WithExamples(
                "fama select H.mat --rf-chains 4",
                "fama select H.npy --rf-chains 4 --axes sample,port,user --format csv",
                "fama select H.mat --var 'H{3}' --rf-chains 4 --method ips,multistart --plot ports.png")
            .Does((parsed, cancellation) => SelectJob.Run(options.Read(parsed, cancellation)));
    }
}
