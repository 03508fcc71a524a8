using System.Text.RegularExpressions;

namespace Fama.Simulation.ChannelFiles;

/// <summary>Tells from a table's names for its users which is likely the wanted one, and asks where that is not the first.</summary>
internal static partial class WantedUser
{
    public static void Check(IReadOnlyList<string> names, ChannelSource source)
    {
        if (source.StatesWantedUser || source.WantedUser > 0 || Likeliest(names) is not (> 0 and var user))
            return;
        throw new InvalidDataException($"the first user is {names[0]}, but {names[user]} may be the wanted one. "
            + $"Give {source.Spell("user", user + source.IndexBase)} if it is, or {source.Spell("user", source.IndexBase)} for the first.");
    }

    /// <summary>The user that is called wanted, or else the only one that is named unlike all others, or else no interferer.</summary>
    public static int Likeliest(IReadOnlyList<string> names)
    {
        var candidates = Enumerable.Range(0, names.Count).Where(user => !Interfering().IsMatch(names[user])).ToList();
        var kinds = candidates.GroupBy(user => string.Concat(names[user].Where(char.IsLetter)).ToLowerInvariant()).ToList();
        var alone = kinds.Count == 2 && candidates.Count > 2 ? kinds.Where(kind => kind.Count() == 1).SelectMany(kind => kind) : [];
        return candidates.Where(user => Wanted().IsMatch(names[user])).Concat(alone).Concat(candidates).FirstOrDefault();
    }

    [GeneratedRegex("(?i)desired|wanted|target|intended|serving|useful|signal")]
    private static partial Regex Wanted();

    [GeneratedRegex("(?i)interf|intf|jam|unwanted|undesired|unintended")]
    private static partial Regex Interfering();
}
