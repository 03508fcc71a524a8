namespace Fama.Simulation.Scenarios;

/// <summary>The paper's four settings. A preset gives a value to each key that the scenario leaves out.</summary>
internal static class Presets
{
    private static readonly Dictionary<string, Dictionary<Key, Setting>> Table = new()
    {
        ["6ghz-sparse"] = At6Ghz(Setting.Grid(5, 3), cumaPorts: 3),
        ["6ghz-compact"] = At6Ghz(Setting.Grid(150, 3), cumaPorts: 80),
        ["26ghz-sparse"] = At26Ghz(Setting.Grid(25, 13)),
        ["26ghz-compact"] = At26Ghz(Setting.Grid(64, 13)),
    };

    public static IReadOnlyCollection<string> Names => Table.Keys;

    public static Setting? Value(Setting? preset, Key key) => preset is null ? null : Table[preset.Text].GetValueOrDefault(key);

    private static Dictionary<Key, Setting> At6Ghz(Setting ports, int cumaPorts) =>
        Preset(ports, Setting.Grid(3, 1.6), riceFactor: 0, paths: 50, cumaPorts, bandwidthMhz: 10, spacingKhz: 15, prbs: 52, delaySpreadNs: 30);

    private static Dictionary<Key, Setting> At26Ghz(Setting ports) =>
        Preset(ports, Setting.Grid(13, 7), riceFactor: 7, paths: 2, cumaPorts: 80, bandwidthMhz: 50, spacingKhz: 60, prbs: 66, delaySpreadNs: 20);

    private static Dictionary<Key, Setting> Preset(Setting ports, Setting size, int riceFactor, int paths, int cumaPorts, int bandwidthMhz, int spacingKhz, int prbs, int delaySpreadNs) => new()
    {
        [Keys.Model] = new("finite-scattering"),
        [Keys.Ports] = ports,
        [Keys.Size] = size,
        [Keys.RiceFactor] = Setting.Of(riceFactor),
        [Keys.Paths] = Setting.Of(paths),
        [Keys.MaxPorts] = Setting.Of(cumaPorts),
        [Keys.Bandwidth] = Setting.Of(bandwidthMhz),
        [Keys.Spacing] = Setting.Of(spacingKhz),
        [Keys.Prbs] = Setting.Of(prbs),
        [Keys.DelaySpread] = Setting.Of(delaySpreadNs),
    };
}
