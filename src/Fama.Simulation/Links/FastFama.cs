using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Combining;
using Fama.Components;
using Fama.Csi;
using Fama.Episodes;
using Fama.FastPaths;
using Fama.Nr.Modulation;
using Fama.Numerics;
using Fama.Receivers;
using Fama.Selection;

namespace Fama.Simulation.Links;

/// <summary>
/// Fast FAMA (Wong and Tong, "Fluid antenna multiple access", 2022): one chain, and for every symbol the port with the largest
/// |h_k|² / |Σ g_k·s + noise_k|². The first symbol of a draw gives its SINR, which is that ratio, and its port.
/// It knows the other users' symbols s and the noise, so it bounds a real receiver.
/// </summary>
/// <remarks>The plain version is in tests/Fama.Simulation.Tests/Links/FastFamaTests.cs.</remarks>
internal sealed class FastFama : IReceiver, ISymbolDisturbance
{
    /// <summary>Why the calls that choose ports for a given channel do not offer it.</summary>
    public const string NeedsScenario =
        "fast picks a port for every symbol, so a channel alone has no ports to report. Run it in a scenario, or use ss for slow FAMA.";

    private const string KnowsAll = "It knows the interference and the noise in every symbol.";

    private readonly Complex[] constellation;
    private readonly FastFamaSymbols laterSymbols;
    private readonly ComplexMatrix firstSymbols = new(), atPorts = new();
    private readonly BandScore score = new();
    private readonly Reception reception;
    private (Episode Episode, double NoisePower, Complex FirstError) last;

    /// <param name="bitsPerSymbol">Of the square QAM that the interferers send.</param>
    public FastFama(int bitsPerSymbol)
    {
        int top = Qam.TopLevel(bitsPerSymbol);
        double[] levels = [.. Enumerable.Range(0, top + 1).Select(level => (2 * level - top) * Qam.Unit(bitsPerSymbol))];
        constellation = [.. levels.SelectMany(_ => levels, (re, im) => new Complex(re, im))];
        laterSymbols = new FastFamaSymbols(bitsPerSymbol);
        reception = new Reception { PerSymbol = this };
        reception.Resize(chains: 1, interferers: 0, subcarriers: 1);
    }

    public static Component<IReceiver> Declaration { get; } =
        new("fast", "Fast FAMA", "One chain, and the best port for each symbol, knowing its interference and noise.")
        {
            OptionalParameters = [UncodedModem.Modulation],
            Features = [Feature.OneChain],
            Unsupported =
            [
                (Feature.Wideband, "Use a narrowband channel."),
                (Feature.CodedLink, "Use link.modulation."),
                (Feature.EstimatedCovariance, $"{KnowsAll} Use covariance = \"perfect\"."),
                (Feature.Sounding, $"{KnowsAll} Leave the sounding out, or use ss."),
                (Feature.CsiError, $"{KnowsAll} Leave the error out, or use ss."),
                (Feature.Ageing, $"{KnowsAll} Leave the delay out, or use ss."),
            ],
            Create = arguments => new FastFama(BitsPerSymbol(arguments)),
        };

    /// <summary>The interferers send QPSK where no modulation is named.</summary>
    public static int BitsPerSymbol(Arguments arguments) =>
        arguments.Has(UncodedModem.Modulation) ? UncodedModem.BitsPerSymbol(arguments) : 2;

    /// <summary>|h|² / |Σ g·s + noise|².</summary>
    [MethodImpl(Simd.Inline)]
    public static TVec Ratio<TVec>(ComplexVec<TVec> wanted, ComplexVec<TVec> disturbance)
        where TVec : unmanaged, IVec<TVec> => TVec.WherePositive(disturbance.Power, wanted.Power / disturbance.Power);

    /// <summary>The first symbol of the next interferer.</summary>
    [MethodImpl(Simd.Inline)]
    public Complex NextSymbol(ref RandomStream random) => constellation[random.NextBelow(constellation.Length)];

    public Reception Receive(Episode episode, ReceiverCsi known, double noisePower, CancellationToken cancellation)
    {
        (ComplexRow wanted, ComplexRow disturbance) = DrawFirstSymbol(episode.AtChoice, noisePower, episode.Key);
        score.Start(episode.AtChoice.Ports, rate: false);
        score.Add(new Ratios(wanted, disturbance));
        Span<double> ratios = score.Finish();
        int port = score.Highest();
        episode.FrontEnd.SetPorts([port]);

        // To the detector the interference is one with the noise. As for IRC, the weight is scaled so that w·h is the SINR.
        double sinr = ratios[port];
        (ComplexRow weight, ComplexRow gain) = (reception.Weights[0], reception.WantedGain);
        (weight[0], gain[0]) = (sinr > 0 ? sinr / wanted[port] : 0, 1);
        reception.Sinr[0] = reception.AssumedSinr[0] = sinr;
        reception.NoiseVariance[0] = Math.Min(1 / sinr, Reception.NoSignal);
        reception.Summarise();
        last = (episode, noisePower, sinr > 0 ? disturbance[port] / wanted[port] : FastFamaSymbols.NoSignal);
        return reception;
    }

    public void Draw(Row<float> re, Row<float> im)
    {
        laterSymbols.Draw(last.Episode.AtChoice.Dense, last.NoisePower, last.Episode.Key, re, im);
        (re[0], im[0]) = (InterferencePlusNoise.Clip(last.FirstError.Real), InterferencePlusNoise.Clip(last.FirstError.Imaginary));
    }

    // h, and Σ g·s + noise, at every port. They are in double precision because they give the SINR.
    private (ComplexRow Wanted, ComplexRow Disturbance) DrawFirstSymbol(Channel channel, double noisePower, TrialKey key)
    {
        firstSymbols.Resize(1, channel.Users);
        atPorts.Resize(2, channel.Ports);
        (ComplexRow symbols, ComplexRow wanted, ComplexRow disturbance) = (firstSymbols[0], atPorts[0], atPorts[1]);

        var random = new RandomStream(key, 0, Purpose.FastSymbols);
        for (int user = 0; user < channel.Users - 1; user++) symbols[user] = NextSymbol(ref random);
        new RandomStream(key, 0, Purpose.FastNoise).FillGaussian(disturbance, channel.Ports, noisePower);
        if (channel is LowRankChannel lowRank)
        {
            lowRank.WriteWanted(wanted);
            lowRank.AddInterference(symbols, disturbance);
            return (wanted, disturbance);
        }

        RowMath.AddProducts(disturbance, channel.Dense.Interferers(0), symbols, channel.Ports);
        return (channel.Dense.Wanted(0), disturbance);
    }

    private readonly struct Ratios(ComplexRow wanted, ComplexRow disturbance) : IPortTerm
    {
        [MethodImpl(Simd.Inline)]
        public TVec At<TVec>(nint port)
            where TVec : unmanaged, IVec<TVec, double> => Ratio(wanted.Load<TVec>(port), disturbance.Load<TVec>(port));
    }
}
