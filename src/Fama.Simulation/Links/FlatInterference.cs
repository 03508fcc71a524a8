using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Fama.Nr.Modulation;
using Fama.Numerics;

namespace Fama.Simulation.Links;

/// <summary>Adds the other users' symbols when their gains are the same for every symbol.</summary>
/// <remarks>
/// A uniform QAM symbol is a sum of independent terms ±1, ±j, ±2, ±2j, …, one for each bit, so the interference is a sum of
/// fixed complex terms with random signs. A table holds the 256 sums of eight terms, and one random byte picks among them.
/// An entry is one complex number, so the look-ups work on 128 bits whatever the width of the other kernels.
/// </remarks>
internal sealed unsafe class FlatInterference(int paddedSymbols, int bitsPerSymbol)
{
    private const int Entries = 256;
    private const int TablesInPass = 4;

    // Each ulong is a complex number: two floats.
    private readonly Row<ulong> tables = new AlignedBuffer<ulong>(TablesInPass * Entries).Row;
    private readonly Row<ulong> sums = new AlignedBuffer<ulong>(paddedSymbols).Row;
    private readonly double unit = Qam.Unit(bitsPerSymbol);

    [MethodImpl(Simd.Hot)]
    public void Add(ComplexRows leaks, long seed, long trial, Row<float> re, Row<float> im)
    {
        sums.Span.Clear();

        // A further user only appends terms, so the users before it keep their symbols.
        var random = new RandomStream(seed, trial, 1, Purpose.Symbols);
        for (int first = 0; first < leaks.Count * bitsPerSymbol; first += 8 * TablesInPass)
        {
            for (int table = 0; table < TablesInPass; table++)
                Tabulate(leaks, first + 8 * table, (Vector128<float>*)(tables + table * Entries));
            LookUp(ref random);
        }

        Simd<float>.Run(new AddPairs(sums.As<float>(), re, im));
    }

    [MethodImpl(Simd.Hot)]
    private void Tabulate(ComplexRows leaks, int firstTerm, Vector128<float>* table)
    {
        table[0] = Term(leaks, firstTerm) * Vector128.Create(1f, 1, -1, -1);
        for (int bit = 1, filled = 1; bit < 8; bit++, filled *= 2)
        {
            var term = Term(leaks, firstTerm + bit);
            for (nint i = 0; i < filled; i++)
            {
                var sum = table[i];
                table[i] = sum + term;
                table[filled + i] = sum - term;
            }
        }
    }

    // The term twice over, or zero after the last user's.
    [MethodImpl(Simd.Inline)]
    private Vector128<float> Term(ComplexRows leaks, int index)
    {
        if (index >= leaks.Count * bitsPerSymbol)
            return default;
        var (user, bit) = Math.DivRem(index, bitsPerSymbol);
        var leak = leaks[user][0];
        var turned = bit % 2 == 0 ? Vector128.Create(leak.Real, leak.Imaginary) : Vector128.Create(-leak.Imaginary, leak.Real);
        var limit = Vector128.Create(InterferencePlusNoise.LargestAmplitude);
        var term = Vector128.ClampNative(turned, -limit, limit) * (unit * (1 << (bit / 2)));
        return Vector128.Narrow(term, term);
    }

    // Two symbols at a time, from the eight bytes of one random word.
    [MethodImpl(Simd.Hot)]
    private void LookUp(ref RandomStream stream)
    {
        var random = stream;
        double* table = tables.As<double>();
        for (Vector128<float>* sum = (Vector128<float>*)(ulong*)sums, end = sum + paddedSymbols / 2; sum < end; sum++)
        {
            ulong bytes = random.NextUInt64();
            *sum += Pick(table, 0, ref bytes) + Pick(table, 1, ref bytes) + (Pick(table, 2, ref bytes) + Pick(table, 3, ref bytes));
        }

        stream = random;
    }

    [MethodImpl(Simd.Inline)]
    private static Vector128<float> Pick(double* tables, nuint table, ref ulong bytes)
    {
        var first = Vector128.CreateScalarUnsafe(tables[table * Entries + (byte)bytes]);
        bytes >>= 8;
        double* second = tables + (table * Entries + (byte)bytes);
        var both = Sse2.IsSupported ? Sse2.LoadHigh(first, second) : first.WithElement(1, *second);
        bytes >>= 8;
        return both.AsSingle();
    }

    private readonly struct AddPairs(Row<float> pairs, Row<float> real, Row<float> imaginary) : IKernel<float>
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
