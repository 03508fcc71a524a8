using System.CommandLine;
using Fama.Cli.Parsing;
using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Commands;

/// <summary>What the commands that write a dataset share.</summary>
internal static class DatasetOptions
{
    public static Option<string> IndexBase() => Text(
        "--index-base", "0|1", "What the file's ports and samples count from. Needed for .npz and .npy [default for .mat: 1]");

    /// <summary>NumPy takes a port that counts from 1 for its neighbour, without a word. So its files get no default.</summary>
    public static int IndexBaseOf(this ParseResult parsed, Option<string> indexBase, string path) =>
        (int?)parsed.Whole(indexBase, 0, 1) ?? (path.EndsWith(".mat", StringComparison.OrdinalIgnoreCase) ? 1 : throw new InputException(
            $"{path}: say what its ports count from. Add --index-base 0 for NumPy and fama.sinr, or --index-base 1."));
}
