using System.Text;

namespace Fama.Simulation.Scenarios;

/// <summary>Reads a scenario file's text, in whatever encoding an editor has saved it.</summary>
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
            string text = ReadUnicode(path);

            // Windows' own code page, which has × too, shows as characters that UTF-8 cannot read.
            return text.Contains('\ufffd') && new FileInfo(path).Length > 0 ? File.ReadAllText(path, Encoding.Latin1) : text;
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new InputException($"{path}: you may not read this file. Change its permissions.", denied);
        }
    }

    // The reader follows a byte-order mark, so UTF-16 from PowerShell or Notepad works too.
    private static string ReadUnicode(string path)
    {
        using var reader = new StreamReader(path);
        var text = new StringBuilder();
        Span<char> block = stackalloc char[4096];
        while (reader.Read(block) is > 0 and var count)
        {
            if (text.Append(block[..count]).Length > LargestFile || block[..count].Contains('\0'))
                throw new InputException(
                    $"{path}: this is not a scenario, which is a short TOML text. For a file of channels, use fama select.");
        }

        return text.ToString();
    }
}
