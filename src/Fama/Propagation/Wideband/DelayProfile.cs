namespace Fama;

/// <summary>The five CDL and TDL profiles of TR 38.901.</summary>
public enum DelayProfile
{
    /// <summary>No line of sight, 23 clusters.</summary>
    A,

    /// <summary>No line of sight, 23 clusters.</summary>
    B,

    /// <summary>No line of sight, 24 clusters.</summary>
    C,

    /// <summary>Line of sight, 13 clusters.</summary>
    D,

    /// <summary>Line of sight, 14 clusters.</summary>
    E,
}
