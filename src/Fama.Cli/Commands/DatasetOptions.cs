using System.CommandLine;
using Fama.Cli.Parsing;
using Fama.Cli.Selecting;
using Fama.Formats.Writing;
using Fama.Simulation;
using Fama.Simulation.Datasets;
using Fama.Simulation.Scenarios;
using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Commands;

/// <summary>What the commands that write a dataset share.</summary>
internal static class DatasetOptions
{
    public static Option<string> IndexBase() => Text(
        "--index-base", "0|1", "What the file's ports and samples count from. Needed for .npz and .npy [default for .mat: 1]");

    /// <summary>NumPy takes a port that counts from 1 for its neighbour, without a word. So its files get no default.</summary>
    public static int IndexBaseOf(this ParseResult parsed, Option<string> indexBase, string path) => !ArrayWriter.CanWrite(path)
        ? throw new InputException($"{path}: the channels are written as .npz, .mat or .npy. End the name with one of those.")
        : (int?)parsed.Whole(indexBase, 0, 1) ?? (path.EndsWith(".mat", StringComparison.OrdinalIgnoreCase) ? 1 : throw new InputException(
            $"{path}: say what its ports count from. Add --index-base 0 for NumPy and fama.sinr, or --index-base 1."));

    /// <summary>The files that a dataset would be written to. None may be the scenario's file, or one that it reads.</summary>
    public static string[] FilesOf(ChannelDataset dataset, string path, Scenario scenario, string scenarioPath)
    {
        string[] files = ArrayWriter.Files(path, dataset.Arrays), read = [.. scenario.Values(Keys.Path).Select(file => file.Argument)];
        OutputFiles.Check(files, [scenarioPath, .. read, .. read.Select(file => Path.Combine(Scenario.FolderOf(scenarioPath), file))]);
        return files;
    }
}
