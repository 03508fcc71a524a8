namespace Fama.Propagation;

/// <summary>The rule that gives a trial's links their mean powers. Threads share it.</summary>
internal interface ILinkPowers
{
    /// <summary>Writes the linear power of each link, the wanted one first.</summary>
    void Draw(long seed, long trial, Span<double> powers);
}

/// <summary>The same powers in every trial.</summary>
internal sealed record FixedPowers(double[] Values) : ILinkPowers
{
    public void Draw(long seed, long trial, Span<double> powers) => Values.AsSpan(0, powers.Length).CopyTo(powers);
}
