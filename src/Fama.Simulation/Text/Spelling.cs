namespace Fama.Simulation.Text;

/// <summary>Matches names as people type them, and suggests the nearest when none matches.</summary>
internal static class Spelling
{
    /// <summary>
    /// The known name that differs from the typed one only in letter case and separators, such as
    /// <c>CDL_C</c> for <c>cdl-c</c>.
    /// </summary>
    public static string? Match(string typed, IEnumerable<string> known)
    {
        string folded = Fold(typed);
        return known.FirstOrDefault(name => Fold(name) == folded);
    }

    /// <summary>
    /// As <see cref="Match"/>, but refuses an unknown name with the choices.
    /// <paramref name="what"/> is a noun, such as "method", or a <see cref="Message"/>.
    /// </summary>
    public static string Choose(string typed, IReadOnlyCollection<string> known, object what) =>
        known.Contains(typed) ? typed
        : Match(typed, known) ?? throw new InputException($"unknown {what} '{typed}'. {Choices(typed, known)}");

    /// <summary>The end of a message about an unknown name: the nearest one, if any is close, and then all.</summary>
    public static string Choices(string typed, IReadOnlyCollection<string> known)
    {
        string suggestion = Nearest(typed, known) is { } nearest ? $"Did you mean {nearest}? " : "";
        return $"{suggestion}Choose from {string.Join(", ", known)}.";
    }

    /// <summary>The known name that a slip or an abbreviation most likely meant, or null if none is close.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        string folded = Fold(typed);
        if (folded.Length is 0 or > 64)
            return null;
        return known
            .Select(name => (Name: name, Cost: Cost(folded, Fold(name))))
            .Where(candidate => candidate.Cost <= Math.Max(1, folded.Length / 3))
            .OrderBy(candidate => candidate.Cost)
            .Select(candidate => candidate.Name)
            .FirstOrDefault();
    }

    /// <summary>A name without letter case, quotes and separators. Signs stay, so IPS+ and IPS- are not ips.</summary>
    public static string Fold(string name)
    {
        name = name.Trim() is ['\'', .. var quoted, '\''] ? quoted : name.Trim();
        static bool Counts(char c) => char.IsLetter(c) || char.IsNumber(c) || char.IsSymbol(c) || "*'′†#!".Contains(c);
        return string.Concat(name.Where(Counts)).ToLowerInvariant() + (name.EndsWith('-') ? "-" : "");
    }

    private static double Cost(string typed, string name)
    {
        bool abbreviates = Math.Min(typed.Length, name.Length) >= 3
            && (name.Contains(typed, StringComparison.Ordinal) || typed.Contains(name, StringComparison.Ordinal));
        int edits = Edits(typed, name);
        return abbreviates ? edits / (edits + 1.0) : edits;
    }

    // Insertions, deletions, substitutions and swaps of neighbours.
    private static int Edits(string a, string b)
    {
        int[,] d = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                d[i, j] = i == 0 || j == 0 ? i + j : Math.Min(
                    Math.Min(d[i - 1, j], d[i, j - 1]) + 1,
                    d[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
            }
        }
        return d[a.Length, b.Length];
    }
}
