using Fama.Components;
using Fama.Selection;

namespace Fama.Simulation.Scenarios;

/// <summary>
/// Finds the keys that have an effect at no point. Such a key asks for something that would not be simulated, so the results would
/// answer another question.
/// </summary>
/// <param name="settings">The keys that were given.</param>
/// <param name="points">All the points that they make.</param>
internal sealed class IdleKeys(Settings settings, IReadOnlyList<Point> points)
{
    private static readonly Condition OnGrid =
        new("a grid, such as \"10x10\"", point => point[Keys.Ports] is not { IsGrid: false, Number: > 1 });

    public IEnumerable<Key> All => WithConditions().Select(idle => idle.Key);

    /// <summary>The antenna and a method's options describe what is there, whether or not a run looks at it.</summary>
    public static bool MayStayIdle(Key key) =>
        key == Keys.Ports || key == Keys.Size || key == Keys.Objective
        || (key.IsOwn ? key.Stage == Stage.Selection : Methods.All.Any(method => method.Takes(key.Parameter)));

    /// <summary>Refuses the first idle key that has no excuse.</summary>
    public void Refuse()
    {
        foreach ((Key key, Condition effect) in WithConditions())
        {
            if (MayStayIdle(key) || AsksForNothing(key) || IsIdledByOverride(key, effect))
                continue;
            throw settings.Refusal(
                key, $"{key} would have no effect: it is for {effect.Words}. Leave it out, or change the other keys so that it applies.");
        }

        if (LineWithTwoSides() is { } line && settings[Keys.Size] is not null && !IsIdledByOverride(Keys.Size, OnGrid))
            throw settings.Refusal(Keys.Ports, line);
    }

    public IEnumerable<Message> Warnings()
    {
        foreach ((Key key, Condition effect) in WithConditions())
            yield return settings.At(key, $"{key} has no effect: it is for {effect.Words}.");
        if (LineWithTwoSides() is { } line)
            yield return settings.At(Keys.Ports, line);
    }

    private IEnumerable<(Key Key, Condition Effect)> WithConditions() =>
        from axis in settings.Given
        let effect = axis.Key.Switches?.Needs is var (words, holds) ? new Condition(words, holds) : axis.Key.Only
        where effect is not null && !points.Any(effect.Holds)
        select (axis.Key, effect);

    private bool AsksForNothing(Key key) =>
        settings[key]!.Values is [{ Number: 0 }] && (key.Default is { Number: 0 } || key.Switches is not null);

    // Someone who tries a scenario with another model or link need not take out the keys of the first.
    private bool IsIdledByOverride(Key key, Condition effect) =>
        !settings.IsOverridden(key) && settings.Replaced().Any(before => effect.Holds(points[0].With(before.Key, before.Value)));

    // The second side of the size is idle where every antenna is a line.
    private Message? LineWithTwoSides()
    {
        if (points.Any(OnGrid.Holds) || points.FirstOrDefault(point => point[Keys.Size]?.Second > 0) is not { } line)
            return null;
        string length = Setting.Of(line.Number(Keys.Size)).Text;
        return $"{line.Named(Keys.Ports)} is a line, so of the size {line[Keys.Size]} only the {length} wavelengths count. "
            + $"Write the ports as {OnGrid.Words}, or {Keys.Size.Parameter.Set(line.Number(Keys.Size))}.";
    }
}
