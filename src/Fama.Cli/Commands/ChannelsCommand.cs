using System.CommandLine;
using Fama.Cli.Parsing;
using Fama.Cli.Terminal;
using Fama.Formats.Writing;
using Fama.Simulation.Datasets;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;
using static System.FormattableString;
using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Commands;

internal static class ChannelsCommand
{
    public static Command Create()
    {
        var scenarioOptions = new ScenarioOptions();
        var count = Needed<string>("--count", "N", "The number of draws");
        var output = Needed<string>("--out", "FILE", "An .npz, .mat or .npy file");
        var indexBase = DatasetOptions.IndexBase();
        var threads = Threads();
        const string Summary = "Export a scenario's channel draws, with the chosen ports and their SINR as labels.";
        return new Command("channels", Summary) { scenarioOptions.File, count, output, scenarioOptions.Set, indexBase, threads }
            .WithExamples(
                "fama channels scenario.toml --count 10000 --out train.npz --index-base 0",
                "fama channels scenario.toml --count 1000 --out test.mat --set seed=2")
            .Does((parsed, cancellation) =>
            {
                string path = parsed.GetRequiredValue(output);
                long samples = parsed.Whole(count, 1, int.MaxValue)!.Value;
                int first = parsed.IndexBaseOf(indexBase, path);
                int workers = parsed.ThreadCount(threads);

                var scenario = scenarioOptions.Load(parsed, cancellation);
                bool heldOut = !scenario.Settings.IsOverridden(Keys.Seed);
                var dataset = new ChannelDataset(scenario, samples, first, heldOut: heldOut);
                string[] files = DatasetOptions.FilesOf(dataset, path, scenario, parsed.GetRequiredValue(scenarioOptions.File));
                CheckRoom(path, dataset.Arrays.Sum(array => (double)array.Bytes));

                using (var progress = new ProgressBar("drawing"))
                    dataset.Write(path, workers, progress, cancellation);
                var gains = dataset.Arrays[0];
                Messages.Note(
                    $"Wrote {string.Join(", ", files)}: H is {string.Join('x', gains.Shape)} ({string.Join(',', gains.Axes!)}), "
                    + $"ports count from {first}, and the noise power is {NumberList.Format(dataset.Noise.Power)}");
                if (!heldOut)
                    Messages.Note($"These are the trials of a run with seed = {scenario.Points[0].Seed}, so test on another seed.");
                if (dataset.Arrays.Any(array => array.Name == "observed"))
                    Messages.Note("measurements has the noisy gains at the ports in observed.");
                if (dataset.HasSource)
                    Messages.Note($"The samples are in the seed's order. source_sample has the number of each in the file, from {first}.");
                if (path.EndsWith(".mat", StringComparison.OrdinalIgnoreCase) && MatWriter.NeedsHdf5(dataset.Arrays))
                    Messages.Note("H is above 2 GiB, so the file is of version 7.3. Python reads that with h5py, not with SciPy.");
            });
    }

    private static void CheckRoom(string path, double bytes)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;

        // DriveInfo takes no network share.
        if (folder.StartsWith(@"\\", StringComparison.Ordinal))
            return;
        long free = new DriveInfo(folder).AvailableFreeSpace;
        if (free > 0 && bytes > free)
        {
            throw new InputException(
                Invariant($"{path}: the dataset takes {bytes / 1e9:0.0} GB, and its disk has {free / 1e9:0.0} GB free. ")
                + "Lower --count, or write it elsewhere.");
        }
    }
}
