namespace Fama.Combining;

/// <summary>What a receiver that changes its port from symbol to symbol leaves of the interference and the noise.</summary>
internal interface ISymbolDisturbance
{
    /// <summary>Draws what is added to each wanted symbol at the detector. The rows' length is a multiple of 64.</summary>
    void Draw(Row<float> re, Row<float> im);
}
