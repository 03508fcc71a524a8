using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Nr.Modulation;
using Fama.Numerics;

namespace Fama.Simulation.Links;

/// <summary>The wanted user's random QAM symbols, and the errors of a detector that takes the nearest level on each axis.</summary>
/// <remarks>Each half of a symbol's 32 random bits picks a level k from 0 to top, which is sent as (2k − top) units.</remarks>
/// <param name="bitsPerSymbol">2, 4, 6 or 8: QPSK to 256-QAM.</param>
internal sealed class SentSymbols(int bitsPerSymbol)
{
    private readonly AlignedBuffer<ulong> words = new();

    private Levels Sent => new(words.Row.As<float>(), Qam.TopLevel(bitsPerSymbol));

    private double Unit => Qam.Unit(bitsPerSymbol);

    /// <summary>Draws a trial's symbols. Their number fills whole vectors.</summary>
    public void Draw(TrialKey key, int symbols) =>
        new RandomStream(key, 0, Purpose.Symbols).Fill(words.Reserve(symbols / 2).Span);

    public void WriteAmplitudes(Row<float> re, Row<float> im) => Simd<float>.Run(new Mapping(Sent, (float)Unit, re, im));

    /// <summary>The symbols that are mistaken when these are added to their real and imaginary parts.</summary>
    public int CountErrors(Row<float> re, Row<float> im) => Simd<float>.Run(new SymbolErrors(Sent, (float)Unit, re, im)).Count;

    /// <summary>The bits that are mistaken in the same way.</summary>
    public int CountWrongBits(Row<float> re, Row<float> im) => Simd<float>.Run(new BitErrors(Sent, (float)(0.5 / Unit), re, im)).Count;

    private readonly record struct Levels(Row<float> Words, int Top)
    {
        [MethodImpl(Simd.Inline)]
        public ComplexVec<TVec> Load<TVec>(nint symbol)
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            TVec word = Words.Load<TVec>(symbol);
            return new(TVec.FromInteger(word & TVec.Pattern(Top)), TVec.FromInteger(word & TVec.Pattern(Top << 16)) * TVec.All(1f / 65536));
        }
    }

    private readonly struct Mapping(Levels sent, float unit, Row<float> re, Row<float> im) : IKernel<float>
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            TVec top = TVec.All(sent.Top);
            for (nint i = 0; i < re.Length; i += TVec.Count)
            {
                ComplexVec<TVec> k = sent.Load<TVec>(i);
                re.Store(i, (k.Re + k.Re - top) * TVec.All(unit));
                im.Store(i, (k.Im + k.Im - top) * TVec.All(unit));
            }
        }
    }

    private struct SymbolErrors(Levels sent, float unit, Row<float> re, Row<float> im) : IKernel<float>
    {
        public int Count;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            (Levels levels, Row<float> real, Row<float> imaginary, int count) = (sent, re, im, 0);
            TVec top = TVec.All(levels.Top), midpoint = TVec.All(unit);
            for (nint i = 0; i < real.Length; i += TVec.Count)
            {
                ComplexVec<TVec> k = levels.Load<TVec>(i);
                TVec push = TVec.Max(ToNeighbour(k.Re, real.Load<TVec>(i), top), ToNeighbour(k.Im, imaginary.Load<TVec>(i), top));
                count += BitOperations.PopCount(TVec.GreaterBits(push, midpoint));
            }

            Count = count;
        }

        // How far the push goes towards a neighbouring level that exists.
        [MethodImpl(Simd.Inline)]
        private static TVec ToNeighbour<TVec>(TVec level, TVec push, TVec top)
            where TVec : unmanaged, IBitVec<TVec, float> =>
            TVec.Max(TVec.WherePositive(top - level, push), TVec.WherePositive(level, -push));
    }

    // Level k carries the Gray code k ^ (k >> 1). The mapping of TS 38.211 clause 5.1 differs from that only by inverted bits.
    private struct BitErrors(Levels sent, float levelsPerAmplitude, Row<float> re, Row<float> im) : IKernel<float>
    {
        public int Count;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            int count = 0;
            for (nint i = 0; i < re.Length; i += TVec.Count)
            {
                ComplexVec<TVec> k = sent.Load<TVec>(i);
                count += OnAxis(k.Re, re.Load<TVec>(i)) + OnAxis(k.Im, im.Load<TVec>(i));
            }

            Count = count;
        }

        [MethodImpl(Simd.Inline)]
        private readonly int OnAxis<TVec>(TVec level, TVec push)
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            TVec taken = TVec.Min(TVec.Max(level + TVec.Round(push * TVec.All(levelsPerAmplitude)), default), TVec.All(sent.Top));

            // Adding 2^23 leaves a whole number in the lowest bits. A Gray bit is wrong where one of two adjacent bits is.
            TVec shifter = TVec.All(1 << 23), change = (level + shifter) ^ (taken + shifter);
            (int wrong, uint above) = (0, 0);
            for (int bit = (sent.Top + 1) / 2; bit > 0; bit /= 2)
            {
                uint here = TVec.GreaterBits(TVec.FromInteger(change & TVec.Pattern(bit)), default);
                (wrong, above) = (wrong + BitOperations.PopCount(here ^ above), here);
            }

            return wrong;
        }
    }
}
