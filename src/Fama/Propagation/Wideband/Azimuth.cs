namespace Fama;

/// <summary>Where the clusters of a CDL link arrive from.</summary>
public enum Azimuth
{
    /// <summary>Every link keeps the table's angles.</summary>
    Table,

    /// <summary>Each link is turned by a uniform azimuth of its own.</summary>
    Random,
}
