using System.Runtime.CompilerServices;
using Fama.Nr.Transport;
using Fama.Numerics;

namespace Fama.Nr.Modulation;

/// <summary>Scrambles and maps a codeword (TS 38.211 clauses 7.3.1.1 and 7.3.1.2), and demaps it by Max-Log-MAP.</summary>
/// <remarks>Even bits make the real axis (0) and odd bits the imaginary one (1). Spans hold <see cref="PaddedSymbols"/> values.</remarks>
internal sealed class Modem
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
        Simd<float>.Run(new Mapping(this, bits, axis, amplitudes[..PaddedSymbols]), vectorBits);
    }

    /// <summary>Writes the descrambled LLRs of one axis, for equalised symbols whose complex noise has variance 1/sinr.</summary>
    public void Demap(ReadOnlySpan<float> amplitudes, ReadOnlySpan<float> sinr, int axis, BitPlanes<float> llrs)
    {
        RequireShape(llrs);
        Simd<float>.Run(new Demapping(this, amplitudes[..PaddedSymbols], sinr[..PaddedSymbols], axis, llrs), vectorBits);
    }

    private void RequireShape<T>(BitPlanes<T> planes)
        where T : unmanaged
    {
        if (planes.Planes != scrambling.Planes || planes.Symbols != scrambling.Symbols)
            throw new ArgumentException("The planes belong to another format.", nameof(planes));
    }

    // s0·(4 − s2·(2 − s4)) for 64-QAM, from the inside out.
    private readonly unsafe ref struct Mapping(Modem modem, BitPlanes<byte> planes, int axis, Span<float> amplitudes) : IKernel<float>
    {
        private readonly Span<float> amplitudes = amplitudes;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            nint stride = planes.Stride, outermost = axis * stride, innermost = (planes.Planes - 2 + axis) * stride;
            byte* bits = planes.All, sequence = modem.scrambling.All;
            TVec one = TVec.All(modem.unit);
            fixed (float* output = amplitudes)
            {
                for (nint i = 0; i < stride; i += TVec.Count, bits += TVec.Count, sequence += TVec.Count)
                {
                    TVec level = one, centre = one;
                    for (nint at = innermost; ; at -= 2 * stride)
                    {
                        level ^= TVec.LoadSigns(bits + at) ^ TVec.LoadSigns(sequence + at);
                        if (at == outermost)
                            break;
                        centre += centre;
                        level = centre - level;
                    }

                    level.Store(output + i);
                }
            }
        }
    }

    // With levels ±1, ±3, …, the squared distances to the nearest point of either sign differ by 4·Σ max(|y| − 2k, 0).
    // Folding the axis about the centre of its positive half turns the next bit into the sign of an axis half as long.
    private readonly unsafe ref struct Demapping(
        Modem modem, ReadOnlySpan<float> amplitudes, ReadOnlySpan<float> sinr, int axis, BitPlanes<float> planes) : IKernel<float>
    {
        private readonly ReadOnlySpan<float> amplitudes = amplitudes, sinr = sinr;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            nint stride = planes.Stride, firstPlane = axis * stride;
            int positiveLevels = 1 << (planes.Planes / 2 - 1);
            byte* sequence = modem.scrambling.All;
            float* llrs = planes.All;
            TVec spacing = TVec.All(2 * modem.unit), factor = TVec.All(4 * modem.unit), half = TVec.All(0.5f);
            TVec firstCentre = TVec.All(positiveLevels * modem.unit);
            fixed (float* input = amplitudes, weights = sinr)
            {
                for (nint i = 0; i < stride; i += TVec.Count)
                {
                    TVec y = TVec.Load(input + i), weight = TVec.Load(weights + i) * factor, centre = firstCentre;
                    nint at = firstPlane + i;
                    for (int levels = positiveLevels; levels > 0; levels >>= 1, at += 2 * stride)
                    {
                        TVec distance = TVec.Abs(y), beyond = distance, sum = distance;
                        for (int k = 1; k < levels; k++)
                        {
                            beyond -= spacing;
                            sum += TVec.Max(beyond, default);
                        }

                        TVec scrambled = TVec.Flip(sum * weight, y);
                        (scrambled ^ TVec.LoadSigns(sequence + at)).Store(llrs + at);
                        y = centre - distance;
                        centre *= half;
                    }
                }
            }
        }
    }
}
