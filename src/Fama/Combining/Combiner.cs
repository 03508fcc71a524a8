using Fama.Numerics;

namespace Fama.Combining;

/// <summary>One thread's interference rejection combiner: w = h†Φ⁻¹ on every subcarrier, and what that achieves.</summary>
internal sealed unsafe class Combiner
{
    private readonly ChainGains knownGains = new(), trueGains = new();
    private readonly ChainNoise chainNoise = new();
    private readonly AlignedBuffer<double> scratch = new();
    private readonly CombinerOutput output = new();

    /// <summary>Combines the chains of a front end.</summary>
    /// <param name="known">What the receiver knows, which sets the weights: the true h, and G or an estimate of it.</param>
    /// <param name="actual">The true channel. The same object as <paramref name="known"/> for a perfect covariance.</param>
    /// <param name="frontEnd">The chains.</param>
    /// <param name="noisePower">σ² at each port.</param>
    public CombinerOutput Combine(Channel known, Channel actual, FrontEnd frontEnd, double noisePower)
    {
        bool perfect = ReferenceEquals(known, actual);
        known.Project(frontEnd, knownGains);
        if (!perfect) actual.Project(frontEnd, trueGains);
        chainNoise.Factor(frontEnd, actual.Ports);
        output.Resize(frontEnd.Chains, actual.Users - 1, actual.Subcarriers);
        for (int chain = 0; chain < frontEnd.Chains; chain++) output.Weights[chain].Clear(actual.Subcarriers);

        var kernel = new IrcKernel(knownGains, perfect ? knownGains : trueGains, chainNoise, Math.Sqrt(noisePower), scratch, output);
        if (actual.Subcarriers == 1) kernel.Run<Scalar<double>>();
        else Simd.Run(kernel);
        output.Summarise();
        return output;
    }
}
