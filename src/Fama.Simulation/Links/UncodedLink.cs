using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fama.Channels;
using Fama.Combining;
using Fama.Components;
using Fama.Nr.Modulation;
using Fama.Numerics;

namespace Fama.Simulation.Links;

/// <summary>Sends QAM symbols from every user and counts the wanted user's errors. Each worker owns its own.</summary>
/// <param name="bitsPerSymbol">2, 4, 6 or 8: QPSK to 256-QAM.</param>
internal sealed class UncodedLink(int bitsPerSymbol) : ILink
{
    /// <summary>The fewest symbols in a draw. A wideband draw rounds this up to the same number on every subcarrier.</summary>
    public const int SymbolsInDraw = 256;

    // In the order of their bits a symbol: 2, 4, 6, 8.
    private static readonly string[] Modulations = ["qpsk", "16qam", "64qam", "256qam"];
    private static readonly string[] Labels = ["QPSK", "16-QAM", "64-QAM", "256-QAM"];

    private ResourceGrid grid;
    private InterferencePlusNoise? disturbance;
    private WantedBias? bias;
    private ulong[] sent = [];

    public static ChoiceParameter Modulation { get; } =
        new("link.modulation", Modulations, "Sends uncoded symbols. With neither this nor link.mcs, only the SINR is measured.")
        {
            Aliases = [("4qam", "qpsk"), ("qam16", "16qam"), ("qam64", "64qam"), ("qam256", "256qam")],
            LabelOf = name => Labels.ElementAtOrDefault(Array.IndexOf(Modulations, name)) ?? name,
        };

    public static Component<ILink> Declaration { get; } = new("uncoded", "uncoded", "QAM symbols from every user.")
    {
        Switch = Modulation,
        Family = Feature.UncodedLink.Words,
        Features = [Feature.UncodedLink],
        Create = arguments => new UncodedLink(BitsPerSymbol(arguments)),
    };

    public static int BitsPerSymbol(Arguments arguments) => 2 * Array.IndexOf(Modulations, arguments.Text(Modulation)) + 2;

    public LinkErrors Send(Reception reception, TrialKey key)
    {
        int width = reception.Subcarriers;
        if (disturbance is null || grid.Width != width)
        {
            grid = new ResourceGrid((SymbolsInDraw + width - 1) / width * width, width);
            disturbance = new InterferencePlusNoise(grid, bitsPerSymbol);
            sent = new ulong[disturbance[0].Length / 2];
            bias = null;
        }

        new RandomStream(key.Seed, key.Trial, 0, Purpose.Symbols).Fill(sent);
        disturbance.Draw(reception, key.Seed, key.Trial);
        if (reception.IsBiased)
            AddBias(disturbance[0], disturbance[1], reception);
        int errors = CountErrors(disturbance[0], disturbance[1]);
        return new(errors, grid.Symbols)
        {
            WrongBits = errors == 0 ? 0 : CountWrongBits(disturbance[0], 0) + CountWrongBits(disturbance[1], 1),
            Bits = grid.Symbols * bitsPerSymbol,
        };
    }

    // Each half of a symbol's 32 random bits picks a level k from 0 to top, which is sent as (2k − top) units.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBias(Span<float> re, Span<float> im, Reception reception)
    {
        bias ??= new WantedBias(grid, re.Length);
        var symbols = MemoryMarshal.Cast<ulong, Vector<int>>(sent);
        var top = Vector.Create(Qam.TopLevel(bitsPerSymbol));
        float unit = (float)Qam.Unit(bitsPerSymbol);
        for (int axis = 0; axis < 2; axis++)
        {
            var amplitudes = MemoryMarshal.Cast<float, Vector<float>>(bias.Sent(axis));
            for (int i = 0; i < symbols.Length; i++)
                amplitudes[i] = Vector.ConvertToSingle(2 * ((symbols[i] >> (16 * axis)) & top) - top) * unit;
        }

        bias.AddTo(re, im, reception);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountErrors(Span<float> re, Span<float> im)
    {
        re[grid.Symbols..].Clear();
        im[grid.Symbols..].Clear();
        var real = MemoryMarshal.Cast<float, Vector<float>>(re);
        var imaginary = MemoryMarshal.Cast<float, Vector<float>>(im);
        var symbols = MemoryMarshal.Cast<ulong, Vector<int>>(sent);
        var top = Vector.Create(Qam.TopLevel(bitsPerSymbol));
        var margin = Vector.Create((float)Qam.Unit(bitsPerSymbol));
        Vector<int> errors = default;
        for (int i = 0; i < symbols.Length; i++)
            errors -= Crosses(symbols[i] & top, real[i], top, margin) | Crosses((symbols[i] >> 16) & top, imaginary[i], top, margin);
        return Vector.Sum(errors);
    }

    // Level k carries the Gray code k ^ (k >> 1). The mapping of TS 38.211 clause 5.1 differs from that only by inverted bits.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountWrongBits(Span<float> pushes, int axis)
    {
        var push = MemoryMarshal.Cast<float, Vector<float>>(pushes);
        var symbols = MemoryMarshal.Cast<ulong, Vector<int>>(sent);
        var top = Vector.Create(Qam.TopLevel(bitsPerSymbol));
        Vector<float> farthest = Vector.ConvertToSingle(top), perLevel = Vector.Create((float)(0.5 / Qam.Unit(bitsPerSymbol)));
        Vector<int> wrong = default;
        for (int i = 0; i < symbols.Length; i++)
        {
            Vector<int> level = (symbols[i] >> (16 * axis)) & top;
            Vector<int> steps = Vector.ConvertToInt32Native(Vector.Round(Vector.ClampNative(push[i] * perLevel, -farthest, farthest)));
            Vector<int> change = level ^ Vector.Clamp(level + steps, default, top), bits = change ^ (change >> 1);

            // The ones among at most four bits b number b − ⌊b/2⌋ − ⌊b/4⌋ − ⌊b/8⌋.
            wrong += bits - (bits >> 1) - (bits >> 2) - (bits >> 3);
        }

        return Vector.Sum(wrong);
    }

    // The nearest level is another one when the push passes the midpoint towards a neighbour that exists.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Crosses(Vector<int> level, Vector<float> push, Vector<int> top, Vector<float> margin) =>
        (Vector.GreaterThan(push, margin) & Vector.LessThan(level, top))
        | (Vector.LessThan(push, -margin) & Vector.GreaterThan(level, Vector<int>.Zero));
}
