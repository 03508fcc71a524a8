namespace Fama.Components;

/// <summary>The steps of a trial, in order. Points whose settings agree up to a stage share the work up to it.</summary>
internal enum Stage
{
    Channel,
    Users,
    Acquisition,
    Selection,
    Link,

    /// <summary>For a key that changes no trial.</summary>
    None,
}
