namespace Fama;

/// <summary>How a receiver that knows h and σ² estimates the covariance of the interference and noise from T received vectors r.</summary>
public enum Estimator
{
    /// <summary>The paper's: (1/T)·Σ r·r† − h·h†.</summary>
    Sample,

    /// <summary>(1/T)·Σ (r − h·s)(r − h·s)†, the wanted pilots s being known.</summary>
    Residual,
}
