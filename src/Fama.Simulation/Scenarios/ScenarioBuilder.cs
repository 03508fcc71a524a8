using Fama.ChannelModels;
using Fama.Components;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation;

/// <summary>Collects your own methods and channel models, and reads scenarios that may name them.</summary>
public sealed class ScenarioBuilder
{
    private readonly List<Plugin> own = [];

    /// <summary>Adds a value of <c>receiver.method</c>.</summary>
    /// <param name="method">The method, which brings its name.</param>
    public ScenarioBuilder AddMethod(IPortSelector method)
    {
        ArgumentNullException.ThrowIfNull(method);
        own.Add(new Plugin(Keys.Method, CustomSelector.Declare(method)));
        return this;
    }

    /// <summary>Adds a value of <c>channel.model</c>.</summary>
    /// <param name="name">What scenarios and results call it.</param>
    /// <param name="create">Makes the model for an antenna of the scenario.</param>
    public ScenarioBuilder AddChannel<TModel>(string name, Func<FluidAntenna, TModel> create)
        where TModel : CustomChannelModel => AddChannel(name, create, fingerprint: "");

    /// <summary>Adds a value of <c>channel.model</c>, and states its version.</summary>
    /// <param name="name">What scenarios and results call it.</param>
    /// <param name="create">Makes the model for an antenna of the scenario.</param>
    /// <param name="fingerprint">Any text. A folder redoes the channel's points when it changes.</param>
    public ScenarioBuilder AddChannel<TModel>(string name, Func<FluidAntenna, TModel> create, string fingerprint)
        where TModel : CustomChannelModel
    {
        ArgumentNullException.ThrowIfNull(fingerprint);
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(create);
        own.Add(new Plugin(Keys.Model, new Component<ChannelModel>(name, name, "A channel of your own.")
        {
            Fingerprint = fingerprint,
            Parameters = [ModelParameters.Ports, ModelParameters.Size],
            Features = [Feature.PluginChannel],
            Create = arguments => ForAntenna(name, create(arguments.Antenna()), arguments.Antenna()),
        }));
        return this;
    }

    /// <summary>As <see cref="Scenario.Load"/>.</summary>
    public Scenario Load(string path, IEnumerable<string>? overrides = null) =>
        Scenario.Create(ScenarioText.Read(path), path, Scenario.FolderOf(path), overrides, [.. own]);

    /// <summary>As <see cref="Scenario.Parse"/>.</summary>
    public Scenario Parse(string toml, string name = "scenario", IEnumerable<string>? overrides = null)
    {
        ArgumentNullException.ThrowIfNull(toml);
        return Scenario.Create(toml, name, "", overrides, [.. own]);
    }

    private static CustomChannelModel ForAntenna(string name, CustomChannelModel? model, FluidAntenna antenna) =>
        model?.Antenna == antenna ? model : throw new InputException(
            $"The channel '{name}' is not for the scenario's antenna. Make it with the antenna that it is given.");
}
