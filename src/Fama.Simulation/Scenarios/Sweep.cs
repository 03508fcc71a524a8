namespace Fama.Simulation.Scenarios;

/// <summary>Expands the axes of a scenario into its points.</summary>
internal static class Sweep
{
    /// <summary>Every combination, the last key running fastest. An axis multiplies only the points that it applies to.</summary>
    /// <param name="settings">The axes.</param>
    /// <param name="usersInFile">The users of a point whose channel is a file's and whose scenario names none.</param>
    public static List<Point> Expand(Settings settings, Func<Point, int>? usersInFile = null)
    {
        var points = new List<Point>();
        var values = new Setting?[Keys.OfPoints.Count];
        var partial = new Point(values);
        long rowsEach = settings[Keys.Outage]?.Values.Count ?? 1;
        Fill(0);
        return points;

        void Fill(int index)
        {
            if (index == values.Length)
            {
                if ((points.Count + 1) * rowsEach > Limits.SweepPoints)
                    throw TooMany(settings);
                points.Add(new Point((Setting?[])values.Clone()));
                return;
            }

            var key = Keys.OfPoints[index];
            bool applies = key.Only?.Holds(partial) ?? true;
            if (applies && settings[key] is { } axis)
            {
                foreach (var value in axis.Values)
                {
                    values[index] = value;
                    Fill(index + 1);
                }
                return;
            }

            values[index] = applies && key != Keys.Preset ? Presets.Value(partial[Keys.Preset], key) ?? key.Default : null;
            if (key == Keys.Users && partial.FromFile && usersInFile is not null)
                values[index] = Setting.Of(usersInFile(partial));
            if (applies && values[index] is null && key.RequiredExample is { } example)
            {
                string orPreset = Presets.Value(new Setting(Presets.Names.First()), key) is null ? "" : $", or a preset ({string.Join(", ", Presets.Names)}) at the top";
                throw settings.Refusal(key, $"{key} is missing. Add {key.Column} = {example} under [{key.Section}]{orPreset}.");
            }
            Fill(index + 1);
        }
    }

    private static InputException TooMany(Settings settings)
    {
        var sizes = settings.Given.Where(axis => axis.Values.Count > 1).Select(axis => $"{axis.Values.Count} {axis.Key.Column}");
        return new InputException($"{settings.Name}: the sweep ({string.Join(" x ", sizes)}) is over the limit of 100,000 points. Take fewer values, or split it into several scenarios.");
    }
}
