using Fama.ChannelModels;
using Fama.Components;
using Fama.Simulation.Links;

namespace Fama.Simulation.Scenarios;

/// <summary>The paper's four settings. A preset gives a value to each key that the scenario leaves out.</summary>
internal static class Presets
{
    private static readonly (Parameter, string)[] At6Ghz =
    [
        (ModelParameters.Size, "3x1.6"), (ModelParameters.RiceFactor, "0"), (FiniteScattering.PathsParameter, "50"),
        (CodedModemSettings.Bandwidth, "10"), (ModelParameters.Spacing, "15"), (ModelParameters.Prbs, "52"),
        (ModelParameters.DelaySpread, "30"),
    ];

    private static readonly (Parameter, string)[] At26Ghz =
    [
        (ModelParameters.Size, "13x7"), (ModelParameters.RiceFactor, "7"), (FiniteScattering.PathsParameter, "2"),
        (CodedModemSettings.Bandwidth, "50"), (ModelParameters.Spacing, "60"), (ModelParameters.Prbs, "66"),
        (ModelParameters.DelaySpread, "20"),
    ];

    private static readonly Preset[] All =
    [
        new("6ghz-sparse", "6 GHz sparse", [(ModelParameters.Ports, "5x3"), (CumaSelector.MaxPortsParameter, "3"), .. At6Ghz]),
        new("6ghz-compact", "6 GHz compact", [(ModelParameters.Ports, "150x3"), .. At6Ghz]),
        new("26ghz-sparse", "26 GHz sparse", [(ModelParameters.Ports, "25x13"), .. At26Ghz]),
        new("26ghz-compact", "26 GHz compact", [(ModelParameters.Ports, "64x13"), .. At26Ghz]),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(preset => preset.Name)];

    public static ChoiceParameter Parameter { get; } = new(
        "preset", Names, "One of the paper's settings. It fills in the antenna, the channel, the carrier and CUMA.")
    { LabelOf = Label };

    public static string Label(string name) => Array.Find(All, preset => preset.Name == name)?.Label ?? name;

    public static Setting? Value(Setting? preset, Key key) =>
        preset is null ? null : Array.Find(All, known => known.Name == preset.Text)!.Settings.GetValueOrDefault(key);

    /// <summary>The value that a point takes from its preset. A preset's bandwidth goes with its own PRBs and spacing only.</summary>
    public static Setting? ValueAt(Point point, Key key)
    {
        Setting? preset = point[Keys.Preset];
        bool IsPresets(Parameter parameter) => point[Keys.Of(parameter)] == Value(preset, Keys.Of(parameter));

        if (key.Parameter == CodedModemSettings.Bandwidth && !(IsPresets(ModelParameters.Prbs) && IsPresets(ModelParameters.Spacing)))
            return null;
        return Value(preset, key);
    }

    private sealed record Preset(string Name, string Label, (Parameter Parameter, string Text)[] Values)
    {
        // Read when first needed, since the keys need the presets' names.
        public Dictionary<Key, Setting> Settings => field ??= Values
            .Append((Parameter: GeneralParameters.Model, Text: FiniteScattering.Declaration.Name))
            .ToDictionary(value => Keys.Of(value.Parameter), value => Keys.Of(value.Parameter).Parse(value.Text));
    }
}
