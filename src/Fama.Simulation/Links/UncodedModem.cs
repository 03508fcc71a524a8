using Fama.Combining;
using Fama.Components;
using Fama.Numerics;

namespace Fama.Simulation.Links;

/// <summary>Sends QAM symbols from every user and counts the wanted user's errors. Each worker owns its own.</summary>
/// <param name="bitsPerSymbol">2, 4, 6 or 8: QPSK to 256-QAM.</param>
internal sealed class UncodedModem(int bitsPerSymbol) : IModem
{
    /// <summary>The fewest symbols in a draw. A wideband draw rounds this up to the same number on every subcarrier.</summary>
    public const int SymbolsInDraw = 256;

    // In the order of their bits a symbol: 2, 4, 6, 8.
    private static readonly string[] Modulations = ["qpsk", "16qam", "64qam", "256qam"];
    private static readonly string[] Labels = ["QPSK", "16-QAM", "64-QAM", "256-QAM"];

    private readonly SentSymbols sent = new(bitsPerSymbol);
    private ResourceGrid grid;
    private InterferencePlusNoise? disturbance;
    private WantedBias? bias;

    public static ChoiceParameter Modulation { get; } =
        new("link.modulation", Modulations, "Sends uncoded symbols. With neither this nor link.mcs, only the SINR is measured.")
        {
            Aliases = [("4qam", "qpsk"), ("qam16", "16qam"), ("qam64", "64qam"), ("qam256", "256qam")],
            LabelOf = name => Labels.ElementAtOrDefault(Array.IndexOf(Modulations, name)) ?? name,
        };

    public static Component<IModem> Declaration { get; } = new("uncoded", "uncoded", "QAM symbols from every user.")
    {
        Switch = Modulation,
        Family = Feature.UncodedLink.Words,
        Features = [Feature.UncodedLink],
        Create = arguments => new UncodedModem(BitsPerSymbol(arguments)) { UnderRareSampling = arguments.IsRare },
    };

    private bool UnderRareSampling { get; init; }

    public static int BitsPerSymbol(Arguments arguments) => 2 * Array.IndexOf(Modulations, arguments.Text(Modulation)) + 2;

    public LinkErrors Send(Reception reception, TrialKey key)
    {
        // Under fast FAMA the SINR is that of the first symbol, so rare-event sampling leads to the errors of no other.
        int width = reception.Subcarriers;
        int symbols = UnderRareSampling && reception.PerSymbol is not null ? 1 : (SymbolsInDraw + width - 1) / width * width;
        if (disturbance is null || grid.Width != width || grid.Symbols != symbols)
        {
            grid = new ResourceGrid(symbols, width);
            disturbance = new InterferencePlusNoise(grid, bitsPerSymbol);
            bias = null;
        }

        Row<float> re = disturbance.Axis(0), im = disturbance.Axis(1);
        sent.Draw(key, re.Length);
        disturbance.Draw(reception, key);
        if (reception.IsBiased)
        {
            bias ??= new WantedBias(grid, re.Length);
            sent.WriteAmplitudes(bias.Sent(0), bias.Sent(1));
            bias.AddTo(disturbance, reception);
        }

        // Nothing disturbs the padding, so it has no errors.
        re.Span[grid.Symbols..].Clear();
        im.Span[grid.Symbols..].Clear();
        int errors = sent.CountErrors(re, im);
        return new(errors, grid.Symbols)
        {
            WrongBits = errors == 0 ? 0 : sent.CountWrongBits(re, im),
            Bits = grid.Symbols * bitsPerSymbol,
        };
    }
}
