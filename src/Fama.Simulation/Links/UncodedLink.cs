using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Fama.Combining;
using Fama.Nr.Modulation;
using Fama.Numerics;

namespace Fama.Simulation.Links;

/// <summary>Sends QAM symbols from every user and counts the wanted user's errors. Each worker owns its own.</summary>
/// <param name="bitsPerSymbol">2, 4, 6 or 8: QPSK to 256-QAM.</param>
internal sealed class UncodedLink(int bitsPerSymbol)
{
    /// <summary>The fewest symbols in a draw. A wideband draw rounds this up to the same number on every subcarrier.</summary>
    public const int SymbolsInDraw = 256;

    private ResourceGrid grid;
    private InterferencePlusNoise? disturbance;
    private ulong[] sent = [];

    public (int Errors, int Symbols) Send(CombinerOutput output, long seed, long trial)
    {
        int width = output.Subcarriers;
        if (disturbance is null || grid.Width != width)
        {
            grid = new ResourceGrid((SymbolsInDraw + width - 1) / width * width, width);
            disturbance = new InterferencePlusNoise(grid, bitsPerSymbol);
            sent = new ulong[disturbance[0].Length / 2];
        }

        new RandomStream(seed, trial, 0, Purpose.Symbols).Fill(sent);
        disturbance.Draw(output, seed, trial);
        return (CountErrors(disturbance[0], disturbance[1]), grid.Symbols);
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

    // The nearest level is another one when the push passes the midpoint towards a neighbour that exists.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Crosses(Vector<int> level, Vector<float> push, Vector<int> top, Vector<float> margin) =>
        (Vector.GreaterThan(push, margin) & Vector.LessThan(level, top)) | (Vector.LessThan(push, -margin) & Vector.GreaterThan(level, Vector<int>.Zero));
}
