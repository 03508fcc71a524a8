using System.CommandLine;
using Fama.Cli.Parsing;
using Fama.Cli.Terminal;
using Fama.Formats;
using Fama.Reports.Tables;
using Fama.Simulation.ChannelFiles;

namespace Fama.Cli.Commands;

internal static class InspectCommand
{
    private const int MostRows = 200;

    public static Command Create()
    {
        var command = new Command("inspect", "List the arrays in a file, and the select command to try.");
        var options = new ChannelOptions(command, choosesArray: false);
        return command.WithExamples("fama inspect workspace.mat").Does((parsed, cancellation) =>
        {
            using var progress = new ProgressBar("reading");
            var source = options.Read(parsed, cancellation);
            source = source with { Options = source.Options with { Progress = progress } };
            string report = source.Reading(() => Describe(source, options.Repeat(parsed)));
            progress.Dispose();
            Console.Out.Write(report);
        });
    }

    private static string Describe(ChannelSource source, string textOptions)
    {
        using var file = ArrayFile.Open(source.Path, source.Options with { Spell = source.Spell });
        foreach (string note in file.Notes)
            Messages.Warning($"{source.Path}: {note}");
        var groups = ArrayGroup.From(file.Variables.SelectMany(variable => Leaves(variable, source, alone: file.Variables.Count == 1)));
        var fitting = ArrayGroup.Fitting(groups);

        using var report = new StringWriter();
        report.WriteLine(PlainText.Printable($"{source.Path}: {file.Format}"));
        report.WriteLine();
        var table = new TextTable("name", "shape", "type", "note");
        var shown = groups.OrderBy(group => groups.Count > MostRows && !group.First.IsComplex).Take(MostRows).ToList();
        foreach (var group in shown)
        {
            var array = group.First;
            bool likelyChannels = array.IsNumeric && (array.IsComplex || (fitting.Count == 1 && fitting[0] == group));
            string? axes = likelyChannels ? ArrayChoice.AxesOf(file, array) : null;
            string note = group.Count > 1 ? $"{group.Count} of them" : axes is null ? "" : $"axes {axes}";
            table.Add(group.Path.Length > 0 ? group.Path : "(unnamed)", array.ShapeText, array.Type, note);
        }
        table.WriteTo(report);
        if (file.Variables is [{ Columns: { } columns }])
            report.WriteLine(PlainText.Printable($"Columns: {columns}"));
        if (groups.Count > MostRows)
            report.WriteLine($"and {groups.Count - MostRows} more");

        report.WriteLine();
        string advice = groups.Select(group => group.First.Advice).OfType<string>().FirstOrDefault("Save them as a numeric matrix.");
        var (commands, questions) = new SelectSuggestions(file, source, textOptions).For(groups, fitting);
        string[] lines =
        [
            .. fitting.Count == 0 ? [$"No array here can be read as channels. {advice}"] : Array.Empty<string>(),
            .. commands.Count > 0 ? commands.Prepend("Try:") : [],
            .. questions.Select(question => $"For select: {question}"),
        ];
        foreach (string line in lines)
            report.WriteLine(PlainText.Printable(line));
        return report.ToString();
    }

    // One damaged variable does not hide the others.
    private static List<Variable> Leaves(Variable variable, ChannelSource source, bool alone)
    {
        try
        {
            return variable.Leaves().ToList() is [_, ..] leaves ? leaves : [variable];
        }
        catch (InvalidDataException e) when (!alone)
        {
            Messages.Warning($"{source.Path}: in {variable.Name}, {e.Message}");
            return [variable];
        }
    }
}
