using System.CommandLine;
using Fama.Cli.Commands;
using Fama.Cli.Parsing;
using Fama.Cli.Selecting;

var fama = new RootCommand("Simulate fluid antenna multiple access and choose ports.")
{
    // One line a command, in the order that --help lists them.
    InitCommand.Create(),
    RunCommand.Create(),
    SubmitCommand.Create(),
    MergeCommand.Create(),
    ReplayCommand.Create(),
    SelectCommand.Create(),
    InspectCommand.Create(),
    ConvertCommand.Create(),
    ChannelsCommand.Create(),
    ReproduceCommand.Create(),
    PlotCommand.Create(),
    BoundsCommand.Create(),
    ComplexityCommand.Create(),
    TransportBlockCommand.Create(),
    CompletionCommand.Create(),
};

return CommandRunner.Run(fama, args);
