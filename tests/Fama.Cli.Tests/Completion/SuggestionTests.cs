using System.CommandLine;
using Fama.Cli.Commands;
using Fama.Cli.Completion;

namespace Fama.Cli.Tests.Completion;

public sealed class SuggestionTests
{
    [Theory]
    [InlineData("fama ", "run submit completion")]
    [InlineData("  fama   su", "submit")]
    [InlineData("fama submit sweep.toml --fresh --dr", "--dry-run")]
    [InlineData("fama run sweep.toml --set link.sn", "link.snr_db")]
    [InlineData("fama completion ", "bash fish zsh")]
    [InlineData("fama completion --", "--help")]
    [InlineData("fama run ", "")]
    [InlineData("fama run --out ", "")]
    [InlineData("fama run --fresh ", "")]
    [InlineData("fama nonsense --", "")]
    [InlineData("fama", "")]
    public void A_line_is_finished_from_the_commands_or_left_to_file_names(string line, string expected)
    {
        var root = new RootCommand { RunCommand.Create(), SubmitCommand.Create(), CompletionCommand.Create() };

        Assert.Equal(expected, string.Join(' ', Suggestions.For(root, line)));
    }
}
