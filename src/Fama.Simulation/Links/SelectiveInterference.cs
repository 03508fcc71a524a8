using System.Runtime.CompilerServices;
using Fama.Nr.Modulation;
using Fama.Numerics;

namespace Fama.Simulation.Links;

/// <summary>Adds the other users' symbols when their gains differ between subcarriers.</summary>
/// <remarks>It works on a tile of columns and users at a time, whose gains stay in the first cache for all the OFDM symbols.</remarks>
internal sealed class SelectiveInterference(ResourceGrid grid, int bitsPerSymbol)
{
    private const int TileColumns = 16;
    private const int TileUsers = 64;

    // By user: the tile's real parts, then its imaginary parts.
    private readonly Row<float> gains = new AlignedBuffer<float>(TileUsers * 2 * TileColumns).Row;

    // By user and column: 32 random bits, enough for several OFDM symbols.
    private readonly Row<ulong> words = new AlignedBuffer<ulong>(TileUsers * TileColumns / 2).Row;

    /// <summary>Adds to the grid's symbols what gets through of each interferer, whose gains are a row along the subcarriers.</summary>
    [MethodImpl(Simd.Hot)]
    public void Add(ComplexRows leaks, TrialKey key, Row<float> re, Row<float> im)
    {
        // The top bit is left out, so that every field converts as a positive integer.
        int rowsInWord = 31 / bitsPerSymbol;
        var random = new RandomStream(key, 1, Purpose.Symbols);
        for (int firstUser = 0; firstUser < leaks.Count; firstUser += TileUsers)
        {
            ComplexRows users = leaks.Slice(firstUser, Math.Min(TileUsers, leaks.Count - firstUser));
            Row<float> tile = gains.Slice(0, users.Count * 2 * TileColumns);
            for (int column = 0; column < grid.Width; column += TileColumns)
            {
                int columns = Math.Min(TileColumns, grid.Width - column);
                Simd.Run(new GatherGains(grid, users, column, columns, tile));
                for (int row = 0; row < grid.Rows; row += rowsInWord)
                {
                    random.Fill(words.First(users.Count * TileColumns / 2));
                    var place = new Place(row * grid.Width + column, Math.Min(rowsInWord, grid.Rows - row), columns, grid.Width);
                    Simd<float>.Run(new AddSymbols(tile, words, bitsPerSymbol, place, re, im));
                }
            }
        }
    }

    /// <summary>A rectangle of the resource grid, whose rows lie <paramref name="Width"/> apart.</summary>
    private readonly record struct Place(int First, int Rows, int Columns, int Width);

    // Columns beyond the band get no gain, so a vector that runs into the next OFDM symbol adds nothing there.
    private readonly unsafe struct GatherGains(ResourceGrid grid, ComplexRows users, int firstColumn, int columns, Row<float> tile)
        : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            bool consecutive = users.Length == grid.Width && columns == TileColumns;
            double* picked = stackalloc double[TileColumns];
            int* subcarriers = stackalloc int[TileColumns];
            int toPick = consecutive ? 0 : columns;
            for (int i = 0; i < toPick; i++) subcarriers[i] = grid.SubcarrierOf(firstColumn + i, users.Length);

            TVec high = TVec.All(InterferencePlusNoise.LargestAmplitude), low = -high;
            double* plane = users.Start;
            for (float* target = tile, end = target + tile.Length; target < end; target += TileColumns, plane += users.Stride)
            {
                for (int i = 0; i < toPick; i++) picked[i] = plane[subcarriers[i]];
                double* source = consecutive ? plane + firstColumn : picked;
                for (nint i = 0; i < TileColumns; i += TVec.Count)
                    TVec.Min(TVec.Max(TVec.Load(source + i), low), high).StoreAsFloats(target + i);
            }
        }
    }

    // An axis sends the level 2k − top for a random field k. The fields are summed where they lie in their words, and
    // their place values and the constant are applied once, to the sums.
    private readonly unsafe struct AddSymbols(
        Row<float> tile, Row<ulong> words, int bitsPerSymbol, Place place, Row<float> real, Row<float> imaginary) : IKernel<float>
    {
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            for (int column = 0; column < place.Columns; column += TVec.Count) AddColumns<TVec>(column);
        }

        [MethodImpl(Simd.Hot)]
        private void AddColumns<TVec>(int column)
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            int top = Qam.TopLevel(bitsPerSymbol), fieldBits = bitsPerSymbol / 2;
            float unit = (float)Qam.Unit(bitsPerSymbol), step = 1f / (top + 1);
            float* first = tile + column, end = first + tile.Length, firstWord = words.As<float>() + column;
            TVec totalRe = default, totalIm = default;
            for (float* gain = first; gain < end; gain += 2 * TileColumns)
            {
                totalRe += TVec.Load(gain);
                totalIm += TVec.Load(gain + TileColumns);
            }

            TVec offsetRe = (totalRe - totalIm) * TVec.All(top * unit), offsetIm = (totalRe + totalIm) * TVec.All(top * unit);
            float* re = real + (place.First + column), im = imaginary + (place.First + column);
            float scale = 2 * unit;
            for (int row = 0; row < place.Rows; row++, re += place.Width, im += place.Width, scale *= step * step)
            {
                int field = top << (row * bitsPerSymbol);
                TVec maskI = TVec.Pattern(field), maskQ = TVec.Pattern(field << fieldBits);
                TVec reByI = default, imByI = default, reByQ = default, imByQ = default;
                for (float* gain = first, word = firstWord; gain < end; gain += 2 * TileColumns, word += TileColumns)
                {
                    TVec bits = TVec.Load(word), i = TVec.FromInteger(bits & maskI), q = TVec.FromInteger(bits & maskQ);
                    TVec gainRe = TVec.Load(gain), gainIm = TVec.Load(gain + TileColumns);
                    TVec.Accumulate(ref reByI, gainRe, i);
                    TVec.Accumulate(ref imByI, gainIm, i);
                    TVec.Accumulate(ref reByQ, gainRe, q);
                    TVec.Accumulate(ref imByQ, gainIm, q);
                }

                TVec sumRe = (reByI - imByQ * TVec.All(step)) * TVec.All(scale) - offsetRe;
                TVec sumIm = (imByI + reByQ * TVec.All(step)) * TVec.All(scale) - offsetIm;
                (TVec.Load(re) + sumRe).Store(re);
                (TVec.Load(im) + sumIm).Store(im);
            }
        }
    }
}
