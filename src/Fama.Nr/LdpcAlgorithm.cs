namespace Fama.Nr;

/// <summary>How an LDPC decoder passes its messages.</summary>
public enum LdpcAlgorithm
{
    /// <summary>Unscaled min-sum on a flooding schedule, in fixed point.</summary>
    MinSum,

    /// <summary>Min-sum scaled by 0.75 on a layered schedule, in fixed point.</summary>
    NormalizedMinSum,

    /// <summary>Belief propagation on a layered schedule, in single precision. It needs LLRs of the right scale.</summary>
    SumProduct,
}
