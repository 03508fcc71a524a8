namespace Fama.Cli.Slurm;

/// <summary>A batch job: its sbatch options, and the shell commands that it runs.</summary>
internal sealed record JobScript(string FileName, IReadOnlyList<string> Options, string Commands)
{
    public string Text =>
        $"#!/bin/sh\n{string.Concat(Options.Select(option => $"#SBATCH {Quoting.Directive(option)}\n"))}\n{Commands}";

    /// <summary>Ascending task numbers as --array takes them: 1-3,7.</summary>
    public static string Ranges(IEnumerable<int> numbers) => string.Join(',', numbers
        .Select((number, index) => (Number: number, Run: number - index))
        .GroupBy(item => item.Run, item => item.Number)
        .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));
}
