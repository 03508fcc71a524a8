using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Nr.Modulation;
using Fama.Numerics;

namespace Fama.Simulation.Links;

/// <summary>Adds the other users' symbols when their gains are the same for every symbol.</summary>
/// <remarks>
/// A uniform QAM symbol is a sum of independent terms ±1, ±j, ±2, ±2j, …, one for each bit, so the interference is a sum of
/// fixed complex terms with random signs. A table holds the 256 sums of eight terms, and one random byte picks among them.
/// An entry is one complex number, so the look-ups work on 128 bits whatever the width of the other kernels.
/// </remarks>
internal sealed class FlatInterference(int paddedSymbols, int bitsPerSymbol)
{
    private const int Entries = 256;
    private const int TablesInPass = 4;

    // Each ulong is a complex number: two floats.
    private readonly Row<ulong> tables = new AlignedBuffer<ulong>(TablesInPass * Entries).Row;
    private readonly Row<ulong> sums = new AlignedBuffer<ulong>(paddedSymbols).Row;
    private readonly double unit = Qam.Unit(bitsPerSymbol);

    [MethodImpl(Simd.Hot)]
    public void Add(ComplexRows leaks, TrialKey key, Row<float> re, Row<float> im)
    {
        sums.Span.Clear();

        // A further user only appends terms, so the users before it keep their symbols.
        var random = new RandomStream(key, 1, Purpose.Symbols);
        for (int first = 0; first < leaks.Count * bitsPerSymbol; first += 8 * TablesInPass)
        {
            for (int table = 0; table < TablesInPass; table++)
                Tabulate(leaks, first + 8 * table, tables.Slice(table * Entries, Entries).As<float>());
            new LookingUp(tables, sums).Run(ref random);
        }

        Simd<float>.Run(new AddPairs(sums.As<float>(), re, im));
    }

    [MethodImpl(Simd.Hot)]
    private void Tabulate(ComplexRows leaks, int firstTerm, Row<float> table)
    {
        table.Store(0, Term(leaks, firstTerm) * Vec128<float>.Of(1, 1, -1, -1));
        for (int bit = 1, filled = 4; bit < 8; bit++, filled *= 2)
        {
            Vec128<float> term = Term(leaks, firstTerm + bit);
            for (nint i = 0; i < filled; i += 4)
            {
                var sum = table.Load<Vec128<float>>(i);
                table.Store(i, sum + term);
                table.Store(filled + i, sum - term);
            }
        }
    }

    // The term twice over, or zero after the last user's.
    [MethodImpl(Simd.Inline)]
    private Vec128<float> Term(ComplexRows leaks, int index)
    {
        if (index >= leaks.Count * bitsPerSymbol)
            return default;
        var (user, bit) = Math.DivRem(index, bitsPerSymbol);
        Complex leak = leaks[user][0];
        const double Limit = InterferencePlusNoise.LargestAmplitude;
        double scale = unit * (1 << (bit / 2));
        float re = (float)(double.ClampNative(leak.Real, -Limit, Limit) * scale);
        float im = (float)(double.ClampNative(leak.Imaginary, -Limit, Limit) * scale);
        return bit % 2 == 0 ? Vec128<float>.Of(re, im, re, im) : Vec128<float>.Of(-im, re, -im, re);
    }

    // Two symbols at a time, from the eight bytes of one random word.
    private readonly unsafe struct LookingUp(Row<ulong> tables, Row<ulong> sums)
    {
        [MethodImpl(Simd.Hot)]
        public void Run(ref RandomStream stream)
        {
            RandomStream random = stream;
            ulong* table = tables;
            for (float* sum = sums.As<float>(), end = sum + 2 * sums.Length; sum < end; sum += 4)
            {
                ulong bytes = random.NextUInt64();
                Vec128<float> firstTwo = Pick(table, 0, ref bytes) + Pick(table, 1, ref bytes);
                Vec128<float> lastTwo = Pick(table, 2, ref bytes) + Pick(table, 3, ref bytes);
                (Vec128<float>.Load(sum) + (firstTwo + lastTwo)).Store(sum);
            }

            stream = random;
        }

        [MethodImpl(Simd.Inline)]
        private static Vec128<float> Pick(ulong* tables, nuint table, ref ulong bytes)
        {
            nuint first = (byte)bytes, second = (byte)(bytes >> 8);
            bytes >>= 16;
            return Vec128<float>.LoadHalves(tables + (table * Entries + first), tables + (table * Entries + second));
        }
    }

    private readonly unsafe struct AddPairs(Row<float> pairs, Row<float> real, Row<float> imaginary) : IKernel<float>
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            float* source = pairs, re = real, im = imaginary;
            for (nint i = 0, end = pairs.Length / 2; i < end; i += TVec.Count)
            {
                TVec.LoadPairs(source + 2 * i, out TVec x, out TVec y);
                (TVec.Load(re + i) + x).Store(re + i);
                (TVec.Load(im + i) + y).Store(im + i);
            }
        }
    }
}
