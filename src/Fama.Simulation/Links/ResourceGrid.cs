namespace Fama.Simulation.Links;

/// <summary>How one draw's symbols lie over the band: frequency first, <paramref name="Width"/> to an OFDM symbol.</summary>
/// <remarks>The channel's subcarriers share the width evenly, so one for each PRB serves its twelve and a single one serves all.</remarks>
internal readonly record struct ResourceGrid(int Symbols, int Width)
{
    /// <summary>OFDM symbols. The last may be part full.</summary>
    public int Rows => (Symbols + Width - 1) / Width;

    public int SubcarrierOf(int column, int subcarriers) => subcarriers == Width ? column : (int)((long)column * subcarriers / Width);

    /// <summary>Gives each symbol its subcarrier's value, clipped to 0 … <paramref name="limit"/>.</summary>
    public void Spread(ReadOnlySpan<double> bySubcarrier, double limit, Span<float> bySymbol)
    {
        if (bySubcarrier.Length == 1)
        {
            bySymbol.Fill(Clip(bySubcarrier[0], limit));
            return;
        }

        for (int column = 0; column < Math.Min(Width, Symbols); column++)
            bySymbol[column] = Clip(bySubcarrier[SubcarrierOf(column, bySubcarrier.Length)], limit);
        RepeatFirstRow(bySymbol);
    }

    /// <summary>Copies the first OFDM symbol's values to all the others.</summary>
    public void RepeatFirstRow(Span<float> bySymbol)
    {
        for (int start = Width; start < Symbols; start += Width)
            bySymbol[..Math.Min(Width, Symbols - start)].CopyTo(bySymbol[start..]);
    }

    private static float Clip(double value, double limit) => value > 0 ? (float)double.MinNative(value, limit) : 0;
}
