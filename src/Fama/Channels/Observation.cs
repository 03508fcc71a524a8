namespace Fama.Channels;

/// <summary>The raw result of one sounding. It is good until the next.</summary>
internal sealed class Observation
{
    /// <summary>The observed ports, ascending. Trials share the array: never write to it.</summary>
    public int[] Ports { get; set; } = [];

    /// <summary>The gains with their errors. Its ports are the observed ones, and its subcarriers the sounded ones.</summary>
    public DenseChannel Measurements { get; } = new();

    /// <summary>Whether selection sees the observed ports alone, and numbers them from 0 to M − 1.</summary>
    public bool LimitsChoice { get; init; }
}
