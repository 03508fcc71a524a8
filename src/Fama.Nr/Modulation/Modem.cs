using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Fama.Nr.Transport;
using Fama.Nr.Vectors;

namespace Fama.Nr.Modulation;

/// <summary>Scrambles and maps a codeword (TS 38.211 clauses 7.3.1.1 and 7.3.1.2), and demaps it by Max-Log-MAP.</summary>
/// <remarks>Even bits make the real axis (0) and odd bits the imaginary one (1). Spans hold <see cref="PaddedSymbols"/> values.</remarks>
internal sealed unsafe class Modem
{
    private readonly BitPlanes<byte> scrambling;
    private readonly int vectorBits;
    private readonly float unit;

    public Modem(int bitsPerSymbol, int symbols, GoldSequence sequence, int vectorBits)
    {
        this.vectorBits = vectorBits;
        unit = (float)Qam.Unit(bitsPerSymbol);
        scrambling = new BitPlanes<byte>(bitsPerSymbol, symbols);
        for (int symbol = 0; symbol < symbols; symbol++)
        {
            for (int plane = 0; plane < bitsPerSymbol; plane++)
                scrambling[plane][symbol] = sequence.Next();
        }
    }

    public int PaddedSymbols => scrambling.Stride;

    /// <summary>Writes one axis of the symbols, whose mean power is 1.</summary>
    public void Map(BitPlanes<byte> bits, int axis, Span<float> amplitudes)
    {
        RequireShape(bits);
        fixed (float* output = amplitudes[..PaddedSymbols])
        {
            if (vectorBits == 512)
                Map<Lanes512<float>, Vector512<float>>(bits.Pointer, axis, output);
            else if (vectorBits == 256)
                Map<Lanes256<float>, Vector256<float>>(bits.Pointer, axis, output);
            else
                Map<Lanes128<float>, Vector128<float>>(bits.Pointer, axis, output);
        }

        GC.KeepAlive(bits);
        GC.KeepAlive(this);
    }

    /// <summary>Writes the descrambled LLRs of one axis, for equalised symbols whose complex noise has variance 1/sinr.</summary>
    public void Demap(ReadOnlySpan<float> amplitudes, ReadOnlySpan<float> sinr, int axis, BitPlanes<float> llrs)
    {
        RequireShape(llrs);
        fixed (float* input = amplitudes[..PaddedSymbols], weights = sinr[..PaddedSymbols])
        {
            if (vectorBits == 512)
                Demap<Lanes512<float>, Vector512<float>>(input, weights, axis, llrs.Pointer);
            else if (vectorBits == 256)
                Demap<Lanes256<float>, Vector256<float>>(input, weights, axis, llrs.Pointer);
            else
                Demap<Lanes128<float>, Vector128<float>>(input, weights, axis, llrs.Pointer);
        }

        GC.KeepAlive(llrs);
        GC.KeepAlive(this);
    }

    private void RequireShape<T>(BitPlanes<T> planes)
        where T : unmanaged
    {
        if (planes.Planes != scrambling.Planes || planes.Symbols != scrambling.Symbols)
            throw new ArgumentException("The planes belong to another format.", nameof(planes));
    }

    // s0·(4 − s2·(2 − s4)) for 64-QAM, from the inside out.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Map<TL, TV>(byte* bits, int axis, float* amplitudes)
        where TL : ILanes<TV, float>
        where TV : unmanaged
    {
        nint stride = scrambling.Stride, outermost = axis * stride, innermost = (scrambling.Planes - 2 + axis) * stride;
        byte* sequence = scrambling.Pointer;
        var one = TL.Create(unit);
        for (nint i = 0; i < stride; i += TL.Count, bits += TL.Count, sequence += TL.Count)
        {
            TV level = one, centre = one;
            for (nint at = innermost; ; at -= 2 * stride)
            {
                level = TL.Xor(level, TL.Xor(TL.LoadSigns(bits + at), TL.LoadSigns(sequence + at)));
                if (at == outermost)
                    break;
                centre = TL.Add(centre, centre);
                level = TL.Subtract(centre, level);
            }

            TL.Store(amplitudes + i, level);
        }
    }

    // With levels ±1, ±3, …, the squared distances to the nearest point of either sign differ by 4·Σ max(|y| − 2k, 0).
    // Folding the axis about the centre of its positive half turns the next bit into the sign of an axis half as long.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Demap<TL, TV>(float* amplitudes, float* sinr, int axis, float* llrs)
        where TL : ILanes<TV, float>
        where TV : unmanaged
    {
        nint stride = scrambling.Stride;
        int positiveLevels = 1 << (scrambling.Planes / 2 - 1);
        byte* sequence = scrambling.Pointer;
        TV spacing = TL.Create(2 * unit), factor = TL.Create(4 * unit), half = TL.Create(0.5f), firstCentre = TL.Create(positiveLevels * unit);
        for (nint i = 0; i < stride; i += TL.Count)
        {
            TV y = TL.Load(amplitudes + i), weight = TL.Multiply(TL.Load(sinr + i), factor), centre = firstCentre;
            nint at = axis * stride + i;
            for (int levels = positiveLevels; levels > 0; levels >>= 1, at += 2 * stride)
            {
                TV distance = TL.Abs(y), beyond = distance, sum = distance;
                for (int k = 1; k < levels; k++)
                {
                    beyond = TL.Subtract(beyond, spacing);
                    sum = TL.Add(sum, TL.Max(beyond, default));
                }

                TL.Store(llrs + at, TL.Xor(TL.Flip(TL.Multiply(sum, weight), y), TL.LoadSigns(sequence + at)));
                y = TL.Subtract(centre, distance);
                centre = TL.Multiply(centre, half);
            }
        }
    }
}
