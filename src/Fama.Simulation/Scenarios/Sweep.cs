using Fama.Components;
using Fama.Simulation.Text;
using Fama.Threading;

namespace Fama.Simulation.Scenarios;

/// <summary>Expands the axes of a scenario into its points.</summary>
internal sealed class Sweep
{
    private readonly Settings settings;
    private readonly KeyTable table;
    private readonly Func<Point, int>? usersInFile;
    private readonly List<Point> points = [];

    // The point that is being filled in, key by key, and the components that its keys have put to use so far.
    private readonly Setting?[] values;
    private readonly List<Component> inUse = [];

    // What the components that later keys switch on ask of earlier ones: sounding needs the antenna where the model does not.
    private readonly HashSet<Parameter> askedLater;

    private Sweep(Settings settings, Func<Point, int>? usersInFile)
    {
        (this.settings, this.usersInFile, table) = (settings, usersInFile, settings.Table);
        values = new Setting?[table.All.Count];
        askedLater = [.. settings.Given.SelectMany(axis => axis.Key.Switches?.OptionalParameters ?? [])];

        // A method that asks is told where the ports are, if the scenario itself says so.
        var optional = (settings[Keys.Method]?.Values ?? []).SelectMany(method => method.Component!.OptionalParameters);
        askedLater.UnionWith(optional.Where(parameter => settings[Keys.Of(parameter)] is not null));
    }

    /// <summary>Every combination, the last key running fastest. An axis multiplies only the points that it applies to.</summary>
    /// <param name="settings">The axes.</param>
    /// <param name="usersInFile">The users of a point whose channel is a file's and whose scenario names none.</param>
    public static List<Point> Expand(Settings settings, Func<Point, int>? usersInFile = null)
    {
        var sweep = new Sweep(settings, usersInFile);
        sweep.Fill(0);
        return sweep.points;
    }

    private void Fill(int index)
    {
        if (index == table.OfPoints.Count)
        {
            long rowsEach = settings[Keys.Outage]?.Values.Count ?? 1;
            if ((points.Count + 1) * rowsEach > Limits.SweepPoints)
                throw TooMany();
            LongStep.AllowStop();
            points.Add(new Point(table, (Setting?[])values.Clone()));
            return;
        }

        Key key = table.OfPoints[index];
        foreach (Setting? value in ValuesOf(key))
        {
            values[key.Index] = value;
            int before = inUse.Count;
            if (value is not null && (key.Switches ?? value.Component) is { } component)
                inUse.Add(component);
            Fill(index + 1);
            inUse.RemoveRange(before, inUse.Count - before);
        }

        values[key.Index] = null;
    }

    private IReadOnlyList<Setting?> ValuesOf(Key key)
    {
        bool applies = key.BelongsToComponents
            ? askedLater.Contains(key.Parameter) || inUse.Exists(component => component.Takes(key.Parameter))
            : key.Only?.Holds(new Point(table, values)) ?? true;
        if (!applies)
            return [null];
        if (settings[key] is { } axis)
            return axis.Values;
        if (key.BelongsToComponents && !inUse.Exists(component => component.Parameters.Contains(key.Parameter)))
            return [askedLater.Contains(key.Parameter) && HasPresetsPorts ? Presets.Value(values[Keys.Preset.Index], key) : null];
        if (key == Keys.Users && usersInFile is not null && new Point(table, values) is { FromFile: true } fromFile)
            return [Setting.Of(usersInFile(fromFile))];

        Setting? usual = Presets.ValueAt(new Point(table, values), key) ?? key.DefaultAt(new Point(table, values));
        return usual is null && key.Parameter.Required && !HasStandIn(key) ? throw Missing(key) : [usual];
    }

    // A preset's size belongs to its ports, and never to those of a user's samples.
    private bool HasPresetsPorts => values[Keys.Ports.Index] is not null && settings[Keys.Ports] is null;

    private bool HasStandIn(Key key) => inUse
        .SelectMany(component => component.StandIns)
        .Any(pair => pair.InPlaceOf == key.Parameter && settings[Keys.Of(pair.Given)] is not null);

    private InputException Missing(Key key)
    {
        bool inPresets = Presets.Value(new Setting(Presets.Names[0]), key) is not null;
        string orPreset = inPresets ? $", or a preset ({string.Join(", ", Presets.Names)})" : "";
        string example = key.Parameter.Example!;
        var line = new Worded(wording => wording.OfScenario
            ? $"{key.Column} = {TomlEntries.Spell(example)} under [{key.Section}]{orPreset}{(inPresets ? " at the top" : "")}"
            : wording.Spell(key.Parameter, NumberList.TryNumber(example, out double number) ? number : example) + orPreset);
        return settings.Refusal(key, $"{key} is missing. Add {line}.");
    }

    private InputException TooMany()
    {
        var sizes = settings.Given.Where(axis => axis.Values.Count > 1).Select(axis => $"{axis.Values.Count} {axis.Key.Column}");
        return new InputException(
            $"{settings.Name}: the sweep ({string.Join(" x ", sizes)}) is over the limit of 100,000 points. "
            + "Take fewer values, or split it into several scenarios.");
    }
}
