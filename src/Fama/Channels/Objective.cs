namespace Fama;

/// <summary>What one set of ports maximises over a band. With one subcarrier the two are the same.</summary>
public enum Objective
{
    /// <summary>The mean over subcarriers of log2(1 + SINR).</summary>
    Rate,

    /// <summary>The mean over subcarriers of the linear SINR.</summary>
    Sinr,
}
