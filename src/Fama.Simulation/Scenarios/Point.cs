using System.Text;

namespace Fama.Simulation.Scenarios;

/// <summary>One combination of the sweep's values, with presets and defaults filled in. A key that does not apply has no value.</summary>
internal sealed class Point(Setting?[] values)
{
    public Setting? this[Key key] => values[key.Index];

    public string Model => Text(Keys.Model);

    public bool FromFile => Model == "file";

    /// <summary>Whether the channel is a cdl or tdl model, which spans the carrier.</summary>
    public bool IsTapped => Model is ['c' or 't', 'd', 'l', ..];

    public long Seed => (long)Number(Keys.Seed);

    public bool SeeksMaxUsers => Text(Keys.Users) == Keys.MaxUsers;

    public int Users => Whole(Keys.Users);

    public double SnrDb => Number(Keys.Snr);

    public string Method => Text(Keys.Method);

    public int RfChains => Whole(Keys.RfChains);

    public bool IsCoded => this[Keys.Mcs] is not null;

    /// <summary>Whether symbols or blocks are sent, so that there is an error rate.</summary>
    public bool HasLink => IsCoded || this[Keys.Modulation] is not null;

    public (int, int) PortGrid => this[Keys.Ports] is { IsGrid: true } grid ? ((int)grid.Number, (int)grid.Second) : (Whole(Keys.Ports), 1);

    /// <summary>The antenna's extent in wavelengths. A single number goes to the axis that has the ports.</summary>
    public (double, double) Wavelengths => this[Keys.Size] switch
    {
        null => (1, 1),
        { IsGrid: true } grid => (grid.Number, grid.Second),
        var line => (line.Number, line.Number),
    };

    public string Text(Key key) => values[key.Index]!.Text;

    public double Number(Key key) => values[key.Index]!.Number;

    public int Whole(Key key) => (int)Number(key);

    public Point With(Key key, Setting? value)
    {
        var changed = (Setting?[])values.Clone();
        changed[key.Index] = value;
        return new Point(changed);
    }

    /// <summary>Names the work up to a stage: two points have the same identity exactly when that work is the same. Checkpoints store it.</summary>
    public string Identity(Stage last) => Identity(Stage.Channel, last);

    /// <summary>Names the settings of the stages from <paramref name="first"/> to <paramref name="last"/>.</summary>
    public string Identity(Stage first, Stage last)
    {
        var identity = new StringBuilder();
        bool tapped = IsTapped;
        foreach (var key in Keys.OfPoints)
        {
            bool shapesDraw = tapped && first == Stage.Channel && (key == Keys.Prbs || key == Keys.Spacing);
            if ((shapesDraw || (key.Stage >= first && key.Stage <= last)) && values[key.Index] is { } value)
                identity.Append(key.Column).Append('=').Append(value.Text).Append('\n');
        }
        return identity.ToString();
    }

    /// <summary>The point's values of some keys, for a message.</summary>
    public string Describe(IEnumerable<Key> keys) => string.Join(", ", keys.Where(key => this[key] is not null).Select(key => $"{key.Column} = {this[key]}"));
}
