using System.Numerics;
using Fama.Combining;

namespace Fama;

/// <summary>The ports that a selector chose, their IRC weights, and what they achieve.</summary>
public sealed class PortChoice
{
    private readonly Complex[][] weights;

    internal PortChoice(FrontEnd frontEnd, Reception output)
    {
        int[][] chains = new int[frontEnd.Chains][];
        for (int chain = 0; chain < chains.Length; chain++) chains[chain] = [.. frontEnd[chain].ToArray().Order()];
        Chains = chains;
        Ports = [.. chains.SelectMany(ports => ports).Distinct().Order()];
        weights = new Complex[output.Subcarriers][];
        for (int f = 0; f < weights.Length; f++)
        {
            weights[f] = new Complex[chains.Length];
            for (int chain = 0; chain < chains.Length; chain++) weights[f][chain] = output.Weights[chain][f];
        }

        (Sinr, Rate) = (output.EffectiveSinr, output.Rate);
    }

    /// <summary>The ports in use, ascending, counting from 0.</summary>
    public IReadOnlyList<int> Ports { get; }

    /// <summary>The ports that each RF chain sums. Except with CUMA and greedy-sum, chain i has just <c>Ports[i]</c>.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Chains { get; }

    /// <summary>The linear SINR. Over many subcarriers it is the effective one, 2^rate − 1.</summary>
    public double Sinr { get; }

    /// <summary><see cref="Sinr"/> in dB.</summary>
    public double SinrDb => 10 * Math.Log10(Sinr);

    /// <summary>The mean over subcarriers of log2(1 + SINR), in bit/s/Hz.</summary>
    public double Rate { get; }

    internal int Subcarriers => weights.Length;

    /// <summary>w = h†Φ⁻¹, one entry a chain. The symbol is estimated as Σ w·r / Σ w·h, with no further conjugate.</summary>
    public IReadOnlyList<Complex> Weights(int subcarrier = 0) =>
        (uint)subcarrier < weights.Length
        ? weights[subcarrier]
        : throw new InputException($"There is no subcarrier {subcarrier}: the channel has 0 to {weights.Length - 1}.");
}
