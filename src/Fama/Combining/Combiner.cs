using System.Numerics;

namespace Fama.Combining;

/// <summary>One thread's combiner: the weights on every subcarrier, and what they achieve. IRC's are w = ĥ†Φ̂⁻¹.</summary>
internal sealed class Combiner(WeightRule rule = WeightRule.Irc)
{
    private readonly ChainGains knownGains = new(), trueGains = new();
    private readonly ChainNoise chainNoise = new();
    private readonly AlignedBuffer<double> scratch = new();
    private readonly Reception reception = new();
    private ReceptionKernel detection;
    private Action? detect;

    /// <summary>The latest weights, a row for each chain.</summary>
    public ComplexRows Weights => reception.Weights;

    /// <summary>Combines the chains of a front end.</summary>
    /// <param name="known">What the receiver believes the channel to be, which sets the weights.</param>
    /// <param name="actual">The true channel. The same object as <paramref name="known"/> for perfect knowledge.</param>
    /// <param name="frontEnd">The chains.</param>
    /// <param name="noisePower">σ² at each port.</param>
    /// <param name="errorPower">What the weights allow for at each port beside σ², for the errors of what is known.</param>
    public Reception Combine(IChainSource known, IChainSource actual, FrontEnd frontEnd, double noisePower, double errorPower = 0)
    {
        bool perfect = ReferenceEquals(known, actual);
        known.Project(frontEnd, knownGains);
        if (!perfect) actual.Project(frontEnd, trueGains);
        return Combine(knownGains, perfect ? knownGains : trueGains, frontEnd, actual.Ports, noisePower, errorPower);
    }

    /// <summary>The same from what the chains receive, on an antenna of so many ports.</summary>
    public Reception Combine(ChainGains known, ChainGains actual, FrontEnd frontEnd, int ports, double noisePower, double errorPower = 0)
    {
        SetWeights(known, actual, frontEnd, ports, Math.Sqrt(noisePower + errorPower));
        detection = new ReceptionKernel(known, actual, chainNoise, Math.Sqrt(noisePower), reception);
        if (known == actual) reception.SummariseAssumed(detect ??= () => OverSubcarriers(detection));
        else Detect(detection);
        return reception;
    }

    /// <summary>The SINR on each subcarrier of gains that are known, without all else that a <see cref="Reception"/> holds.</summary>
    public ReadOnlySpan<double> PerfectSinr(ChainGains gains, FrontEnd frontEnd, int ports, double noisePower)
    {
        SetWeights(gains, gains, frontEnd, ports, Math.Sqrt(noisePower));
        return reception.AssumedSinr;
    }

    /// <summary>What weights that were found elsewhere achieve on a channel, one list of them for each subcarrier.</summary>
    public Reception Apply(Func<int, IReadOnlyList<Complex>> weights, IChainSource actual, FrontEnd frontEnd, double noisePower)
    {
        actual.Project(frontEnd, trueGains);
        chainNoise.Factor(frontEnd, actual.Ports);
        reception.Resize(frontEnd.Chains, trueGains.Users - 1, trueGains.Subcarriers);
        for (int chain = 0; chain < frontEnd.Chains; chain++)
        {
            ComplexRow row = reception.Weights[chain];
            for (int f = 0; f < trueGains.Subcarriers; f++) row[f] = weights(f)[chain];
        }

        Detect(new ReceptionKernel(known: null, trueGains, chainNoise, Math.Sqrt(noisePower), reception));
        return reception;
    }

    private void Detect(ReceptionKernel kernel)
    {
        OverSubcarriers(kernel);
        reception.Summarise();
    }

    private void SetWeights(ChainGains known, ChainGains actual, FrontEnd frontEnd, int ports, double sigma)
    {
        chainNoise.Factor(frontEnd, ports, keepAll: rule == WeightRule.Mrc);
        reception.Resize(frontEnd.Chains, actual.Users - 1, actual.Subcarriers);
        for (int chain = 0; chain < frontEnd.Chains; chain++) reception.Weights[chain].Clear(actual.Subcarriers);

        if (rule == WeightRule.Mrc) OverSubcarriers(new MrcKernel(known, chainNoise, sigma, reception));
        else OverSubcarriers(new IrcKernel(known, chainNoise, sigma, scratch, reception));
    }

    private void OverSubcarriers<TKernel>(TKernel kernel)
        where TKernel : struct, IKernel
    {
        if (reception.Subcarriers == 1) kernel.Run<Scalar<double>>();
        else Simd.Run(kernel);
    }
}
