namespace Fama.Cli.Slurm;

/// <summary>Keeps a user's text one literal word in a job script.</summary>
internal static class Quoting
{
    /// <summary>For the shell, to which nothing is special between single quotes.</summary>
    public static string Shell(string word) => IsPlain(word) ? word : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>For an #SBATCH line. sbatch splits those itself: it knows quotes and the backslash, and expands nothing.</summary>
    public static string Directive(string option)
    {
        int value = option.IndexOf('=') + 1;
        string escaped = option[value..].Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal);
        return IsPlain(option) ? option : $"{option[..value]}\"{escaped}\"";
    }

    /// <summary>Refuses text that would end a line of the script.</summary>
    public static string OneLine(string text, string what) => text.Any(char.IsControl)
        ? throw new InputException($"{what} holds a line break or another control character, which a job script cannot carry: '{text}'.")
        : text;

    private static bool IsPlain(string word) => word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || "-_./=,:+@%".Contains(c));
}
