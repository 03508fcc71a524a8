using Fama.ChannelModels;
using Fama.Components;
using Fama.Receivers;
using Fama.Selection;
using Fama.Simulation.Links;
using Fama.Simulation.Samples;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Calls;

/// <summary>Chooses ports on a user's samples, for the command, Python and MATLAB alike.</summary>
internal sealed class SelectCall
{
    // The samples are the scenario's model. Only the user can say where their ports are.
    private static readonly Plugin Model = new(Keys.Model, new Component("samples", "samples", "Your own samples.")
    {
        OptionalParameters = [ModelParameters.Ports, ModelParameters.Size],
        Features = [Feature.Samples],
    });

    private readonly Scenario scenario;

    /// <param name="settings">What <see cref="Read"/> gave.</param>
    /// <param name="shape">That of the samples.</param>
    /// <param name="portsAcross">The length of their second axis of ports, or 1.</param>
    /// <param name="sizesOnly">Whether their gains lack the phases.</param>
    public SelectCall(Settings settings, SampleShape shape, int portsAcross, bool sizesOnly)
    {
        // Unless the user says otherwise, the ports lie as the array's axes do. Only a grid's size contradicts a line.
        if (settings[Keys.Ports] is null && (portsAcross > 1 || settings[Keys.Size] is not { Values: [{ IsGrid: true }] }))
        {
            Setting ports = portsAcross > 1 ? Setting.Grid(shape.Ports / portsAcross, portsAcross) : Setting.Of(shape.Ports);
            settings = settings.With(new Axis(Keys.Ports, [ports], settings.Name));
        }

        var facts = new FileFacts(shape.Ports, shape.Users, shape.Subcarriers, Samples: 1, "") { Factor = 1, SizesOnly = sizesOnly };
        scenario = new Scenario(settings, new ScenarioFiles(new() { [Model.Component.Name] = facts }));
        Selectors = [.. scenario.Points.Select(point => point.Create<PortSelector>())];
        IsGreedy = Selectors is [SinglePortSelector or IncrementalSelector] && shape.Subcarriers == 1
            && FastPath.GreedySamples.Admits(scenario.Points[0]);
    }

    /// <summary>The rule of each method.</summary>
    public PortSelector[] Selectors { get; }

    /// <summary>Whether this is plain SS or IPS on narrowband samples, whose search may take less time than its combining.</summary>
    public bool IsGreedy { get; }

    public FluidAntenna Antenna => scenario.Points[0].Antenna();

    public IEnumerable<Message> Warnings => scenario.Slips;

    /// <summary>Checks all that can be checked without the samples.</summary>
    /// <param name="given">Values of <see cref="Call.SelectKeys"/>.</param>
    /// <param name="severalMethods">Whether the caller can report on a list of methods.</param>
    /// <param name="mapsPorts">Whether it draws the ports on their grid.</param>
    public static Settings Read(Dictionary<Key, string> given, bool severalMethods = false, bool mapsPorts = false)
    {
        var keys = new Dictionary<Key, string>(given) { [Keys.Model] = Model.Component.Name };
        keys.TryAdd(Keys.Method, IncrementalSelector.Declaration.Name);
        Settings settings = Call.Read(keys, [Model], swept: severalMethods ? Keys.Method : null);
        var methods = settings[Keys.Method]!.Values.Select(method => method.Component!).ToList();
        if (methods.Contains(FastFama.Declaration))
            throw new InputException(FastFama.NeedsScenario);

        bool needsPlaces = methods.Exists(method => method.Has(Feature.UsesPlaces))
            || settings.Given.Any(axis => axis.Key.Switches?.Takes(ModelParameters.Size) == true);
        Key? idle = settings[Keys.Size] is not null ? Keys.Size : settings[Keys.Ports] is not null && !mapsPorts ? Keys.Ports : null;
        return needsPlaces || idle is null ? settings : throw new InputException(
            $"{idle} would have no effect: it is for {PortSpacing.Distance} and the method fixed. Add one of those, or leave it out.");
    }

    /// <summary>The work on some samples. No check looks at the seed or the noise, so one call can serve many of them.</summary>
    public BatchSelection On(SampleSet samples, Noise noise, Setting? seed = null, IProgress<double>? progress = null) =>
        new(samples, CreateReceivers, noise, (long?)seed?.Number ?? scenario.Points[0].Seed) { Progress = progress };

    private SlowFamaReceiver[] CreateReceivers() =>
        [.. scenario.Points.Zip(Selectors, (point, method) => scenario.Plans.ReceiverOf(point, method.CreateSearch(), rule => new(rule)))];
}
