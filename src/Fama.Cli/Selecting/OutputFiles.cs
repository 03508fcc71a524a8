using Fama.Formats;

namespace Fama.Cli.Selecting;

/// <summary>Refuses, before any work, an output file that would replace an input or could not be written.</summary>
internal static class OutputFiles
{
    public static void Check(IEnumerable<string?> outputs, IEnumerable<string> inputs)
    {
        var taken = inputs.Where(input => input.Length > 0).ToList();
        foreach (string output in outputs.OfType<string>())
        {
            if (output.Length == 0 || Directory.Exists(output))
                throw new InputException($"'{output}' is not the name of a file. Name the file to write.");
            if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(output))))
                throw new InputException($"{output}: its folder does not exist. Create it first.");
            if (taken.FirstOrDefault(other => AtomicFile.SamePath(other, output)) is { } clash)
                throw new InputException($"{output}: writing it would replace {clash}. Choose another name.");
            taken.Add(output);
        }
    }
}
