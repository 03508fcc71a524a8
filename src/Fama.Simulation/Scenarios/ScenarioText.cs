using System.Text;

namespace Fama.Simulation.Scenarios;

/// <summary>Reads a scenario file's text: UTF-8, unless a byte-order mark says otherwise.</summary>
internal static class ScenarioText
{
    private const int LargestFile = 4 << 20;

    public static string Read(string path)
    {
        if (!File.Exists(path))
        {
            string cause = Directory.Exists(path) ? "this is a folder, not a scenario file" : "no such file";
            throw new InputException($"{path}: {cause}. fama init writes a scenario to start from.");
        }

        try
        {
            return ReadShortText(path);
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new InputException($"{path}: you may not read this file. Change its permissions.", denied);
        }
    }

    private static string ReadShortText(string path)
    {
        using var reader = new StreamReader(path);
        var text = new StringBuilder();
        Span<char> block = stackalloc char[4096];
        while (reader.Read(block) is > 0 and var count)
        {
            if (text.Append(block[..count]).Length > LargestFile || block[..count].Contains('\0'))
                throw new InputException(
                    $"{path}: this is not a scenario, which is a short TOML text saved as UTF-8. For a file of channels, use fama select.");
        }

        return text.ToString();
    }
}
