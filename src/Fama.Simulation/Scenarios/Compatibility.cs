using Fama.Components;

namespace Fama.Simulation.Scenarios;

/// <summary>Refuses the pairs that components declare as <c>Unsupported</c> or <c>Requires</c>. The manual lists the same pairs.</summary>
internal static class Compatibility
{
    /// <summary>Why a component, which a key puts to use, does not fit the rest of a point; null if it does.</summary>
    public static Message? Refusal(Scenario scenario, Point point, Key key, Component component)
    {
        foreach ((Feature feature, string fix) in component.Unsupported)
        {
            if (Brings(scenario, point, feature))
                return $"{point.Named(key)} does not support {feature.Words}. {fix}";
        }

        foreach ((Feature feature, string lack) in component.Requires.Where(entry => !point.Has(entry.Feature)))
        {
            Key chooser = ChooserOf(feature);
            string able = string.Join(", ", chooser.Components.Where(other => other.Has(feature)));
            return $"{point[chooser]} {lack}. Leave out {key}, or use one of {able}.";
        }

        return null;
    }

    /// <summary>The key among whose components some have a feature.</summary>
    public static Key ChooserOf(Feature feature) => Keys.OfPoints.First(key => key.Components.Any(component => component.Has(feature)));

    // Two features come with no component.
    private static bool Brings(Scenario scenario, Point point, Feature feature) =>
        point.Has(feature)
        || (feature == Feature.Wideband && scenario.FileOf(point)?.Subcarriers > 1)
        || (feature == Feature.MostUsers && point.SeeksMaxUsers);
}
