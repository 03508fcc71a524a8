namespace Fama.Components;

/// <summary>The declaration of a channel model, an estimator, a method, a link or a metric. It stands beside its code.</summary>
/// <param name="name">What scenarios call it.</param>
/// <param name="label">What plots call it.</param>
/// <param name="summary">What it is: one sentence for users.</param>
internal class Component(string name, string label, string summary)
{
    public string Name => name;

    public string Label => label;

    public string Summary => summary;

    /// <summary>Raise this with any change to the numbers that it gives. Stored points that used it are then redone.</summary>
    public int Revision { get; init; } = 1;

    /// <summary>For a user's own component: a hash of its source, where that can be read.</summary>
    public string Source { get; init; } = "";

    /// <summary>For a user's own component: the version that the user states, if any.</summary>
    public string Fingerprint { get; init; } = "";

    /// <summary>The settings that it reads. Several components may share one.</summary>
    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    /// <summary>Settings that it reads only where the user gives them: no preset or default fills them in.</summary>
    public IReadOnlyList<Parameter> OptionalParameters { get; init; } = [];

    /// <summary>Settings that, where the user gives them, let a required one be left out.</summary>
    public IReadOnlyList<(Parameter Given, Parameter InPlaceOf)> StandIns { get; init; } = [];

    /// <summary>For a component that no key chooses by name: the key whose presence puts it to use.</summary>
    public Parameter? Switch { get; init; }

    /// <summary>The points at which its <see cref="Switch"/> has an effect, and the words for them. Null for all.</summary>
    public (string Words, Func<Arguments, bool> Holds)? Needs { get; init; }

    /// <summary>Words for it and its siblings in a message, such as "the cdl models".</summary>
    public string? Family { get; init; }

    /// <summary>What it brings into a trial, which the other components must be able to work with.</summary>
    public IReadOnlyList<Feature> Features { get; init; } = [];

    /// <summary>Whether its settings turn it off, as a delay of 0 does. It then brings no feature into a trial.</summary>
    public Func<Arguments, bool> IsIdle { get; init; } = _ => false;

    /// <summary>What it cannot work with, and what the user can do about that. It supports all else.</summary>
    public IReadOnlyList<(Feature Feature, string Fix)> Unsupported { get; init; } = [];

    /// <summary>What another component must bring, and the words for one that does not, which follow its name.</summary>
    public IReadOnlyList<(Feature Feature, string Lack)> Requires { get; init; } = [];

    /// <summary>Finds settings that are each in range and wrong together. Gives the one at fault and a message, or null.</summary>
    public Func<Arguments, (Parameter Parameter, Message Message)?> Refusal { get; init; } = _ => null;

    /// <summary>Finds settings that can run but look like a slip.</summary>
    public Func<Arguments, (Parameter Parameter, Message Message)?> Warning { get; init; } = _ => null;

    public bool Takes(Parameter parameter) => Parameters.Contains(parameter) || OptionalParameters.Contains(parameter);

    public bool Has(Feature feature) => Features.Contains(feature);

    public override string ToString() => name;
}

/// <summary>A component that makes a <typeparamref name="T"/> from its settings.</summary>
internal sealed class Component<T>(string name, string label, string summary) : Component(name, label, summary)
{
    public required Func<Arguments, T> Create { get; init; }
}
