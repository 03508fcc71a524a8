using System.CommandLine;
using Fama.Cli.Parsing;
using Fama.Cli.Terminal;
using Fama.Components;
using Fama.Simulation;
using Fama.Simulation.Datasets;
using Fama.Simulation.Measuring;
using Fama.Simulation.Samples;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Trials;
using static System.FormattableString;
using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Commands;

/// <summary><c>fama replay</c>.</summary>
internal static class ReplayCommand
{
    public static Command Create()
    {
        var scenarioOptions = new ScenarioOptions();
        var number = Text("--trial", "N", "The trial, counting from 1. By default the first.");
        var untilError = Switch("--until-error", "Go on from that trial to the first with a wrong symbol or a failed block.");
        var output = Text("--out", "FILE", "An .npz, .mat or .npy file for the channel and the chosen ports.");
        var indexBase = DatasetOptions.IndexBase();
        const string Summary = "Run one trial of one point again, and write its channel and ports to a file.";
        return new Command("replay", Summary) { scenarioOptions.File, number, untilError, output, indexBase, scenarioOptions.Set }
            .WithExamples(
                "fama replay sweep.toml --set link.users=10 --trial 4711 --out trial.mat",
                "fama replay sweep.toml --set link.users=10 --until-error")
            .Does((parsed, token) =>
            {
                long trial = (parsed.Whole(number, 1, Keys.MostTrials) ?? 1) - 1;
                string? path = parsed.GetValue(output);
                int first = path is null ? 1 : parsed.IndexBaseOf(indexBase, path);

                var scenario = scenarioOptions.Load(parsed, token);
                var point = ChannelDataset.OnlyPoint(scenario, Stage.None, "a trial");
                if (point.IsRare)
                {
                    throw scenario.Settings.Refusal(
                        Keys.Sampling, "the draws of rare-event sampling have no numbers. Add --set measure.sampling=plain");
                }

                if (path is not null)
                    DatasetOptions.FilesOf(new(scenario, 1, first), path, scenario, parsed.GetRequiredValue(scenarioOptions.File));

                var replay = new Replay(scenario, point, token);
                if (parsed.GetValue(untilError))
                    trial = FirstError(scenario, replay, trial);
                Show(trial, point, scenario.ModelOf(point), replay.Run(trial), replay.Choice);
                if (path is not null)
                {
                    var dataset = new ChannelDataset(scenario, 1, first, trial);
                    dataset.Write(path, 1, null, token);
                    string labels = string.Join(", ", dataset.Arrays.Skip(2).SkipLast(2).Select(array => array.Name));
                    Messages.Note($"Wrote {path}: the true channel H, the ports counting from {first}, {labels} and noise_power.");
                }
            });
    }

    private static long FirstError(Scenario scenario, Replay replay, long first)
    {
        if (!scenario.Points[0].HasLink)
            throw new InputException("--until-error needs a link that can have errors. Add link.modulation or link.mcs.");

        long end = scenario.Stop.Trials;
        using var bar = new ProgressBar("looking for an error");
        for (long trial = first; trial < end; trial++)
        {
            if (replay.Run(trial).Link.Errors > 0)
                return trial;
            bar.Report((double)(trial - first) / (end - first));
        }
        throw new InputException(
            $"{scenario.Settings.Name}: there is no error from trial {first + 1} to the last, {end}. "
            + "Raise stop.trials to look further.");
    }

    private static void Show(long trial, Point point, ChannelModel model, Outcome outcome, PortChoice choice)
    {
        Console.Out.WriteLine($"trial: {trial + 1}");
        if (model is SampleModel source)
            Console.Out.WriteLine($"sample: {source.SampleOf(point.Seed, trial) + 1}");
        var chains = choice.Chains.Select(chain => string.Join('+', chain.Select(port => port + 1)));
        Console.Out.WriteLine($"ports: {string.Join(' ', chains)}");
        Console.Out.WriteLine(Invariant($"sinr_db: {outcome.SinrDb:F6}"));
        if (!point.HasLink)
            return;
        if (point.IsCoded)
            Console.Out.WriteLine($"block: {(outcome.Link.Errors > 0 ? "failed" : "decoded")}");
        else
            Console.Out.WriteLine($"symbol errors: {outcome.Link.Errors} of {outcome.Link.Sent}");
    }
}
