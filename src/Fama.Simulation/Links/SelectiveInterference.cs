using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Nr.Modulation;
using Fama.Nr.Vectors;
using Fama.Numerics;

namespace Fama.Simulation.Links;

/// <summary>Adds the other users' symbols when their gains differ between subcarriers.</summary>
/// <remarks>It works on a tile of columns and users at a time, whose gains stay in the first cache for all the OFDM symbols.</remarks>
internal sealed unsafe class SelectiveInterference(ResourceGrid grid, int bitsPerSymbol)
{
    private const int TileColumns = 16;
    private const int TileUsers = 64;

    // By user: the tile's real parts, then its imaginary parts.
    private readonly AlignedBuffer<float> gains = new(TileUsers * 2 * TileColumns);

    // By user and column: 32 random bits, enough for several OFDM symbols.
    private readonly AlignedBuffer<ulong> words = new(TileUsers * TileColumns / 2);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ComplexRows leaks, int subcarriers, long seed, long trial, float* re, float* im)
    {
        // The top bit is left out, so that every field converts as a positive integer.
        int rowsInWord = 31 / bitsPerSymbol;
        var random = new RandomStream(seed, trial, 1, Purpose.Symbols);
        for (int firstUser = 0; firstUser < leaks.Count; firstUser += TileUsers)
        {
            var users = leaks.Slice(firstUser, Math.Min(TileUsers, leaks.Count - firstUser));
            for (int column = 0; column < grid.Width; column += TileColumns)
            {
                Gather(users, subcarriers, column);
                for (int row = 0; row < grid.Rows; row += rowsInWord)
                {
                    random.Fill(words.Span[..(users.Count * TileColumns / 2)]);
                    int at = row * grid.Width + column;
                    for (int lane = 0; lane < Math.Min(TileColumns, grid.Width - column); lane += Vector<float>.Count)
                        Accumulate(users.Count, lane, Math.Min(rowsInWord, grid.Rows - row), re + at + lane, im + at + lane);
                }
            }
        }
    }

    // Columns beyond the band get no gain, so a vector that runs into the next OFDM symbol adds nothing there.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(ComplexRows users, int subcarriers, int firstColumn)
    {
        int columns = Math.Min(TileColumns, grid.Width - firstColumn);
        bool direct = subcarriers == grid.Width && columns == TileColumns;
        double* picked = stackalloc double[TileColumns];
        int* places = stackalloc int[TileColumns];
        for (int i = 0; i < columns; i++)
            places[i] = grid.SubcarrierOf(firstColumn + i, subcarriers);

        var limit = Vector.Create((float)Disturbance.LargestAmplitude);
        float* target = gains.Pointer;
        for (int plane = 0; plane < 2 * users.Count; plane++, target += TileColumns)
        {
            double* source = plane % 2 == 0 ? users[plane / 2].Re : users[plane / 2].Im;
            for (int i = direct ? columns : 0; i < columns; i++)
                picked[i] = source[places[i]];
            source = direct ? source + firstColumn : picked;
            for (int i = 0; i < TileColumns; i += Vector<float>.Count)
                Vector.ClampNative(Vector.Narrow(Vector.Load(source + i), Vector.Load(source + i + Vector<double>.Count)), -limit, limit).Store(target + i);
        }
    }

    // An axis sends the level 2k − top for a random field k. The fields are summed where they lie in their words, and
    // their place values and the constant are applied once, to the sums.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate(int users, int lane, int rows, float* re, float* im)
    {
        int top = Qam.TopLevel(bitsPerSymbol), fieldBits = bitsPerSymbol / 2;
        float unit = (float)Qam.Unit(bitsPerSymbol), step = 1f / (top + 1);
        float* first = gains.Pointer + lane, end = first + users * 2 * TileColumns;
        Vector<float> totalRe = default, totalIm = default;
        for (float* gain = first; gain < end; gain += 2 * TileColumns)
        {
            totalRe += Vector.Load(gain);
            totalIm += Vector.Load(gain + TileColumns);
        }

        Vector<float> offsetRe = (totalRe - totalIm) * (top * unit), offsetIm = (totalRe + totalIm) * (top * unit);
        float scale = 2 * unit;
        for (int row = 0; row < rows; row++, re += grid.Width, im += grid.Width, scale *= step * step)
        {
            Vector<int> maskI = Vector.Create(top << (row * bitsPerSymbol)), maskQ = maskI << fieldBits;
            Vector<float> reByI = default, imByI = default, reByQ = default, imByQ = default;
            int* word = (int*)words.Pointer + lane;
            for (float* gain = first; gain < end; gain += 2 * TileColumns, word += TileColumns)
            {
                var bits = Vector.Load(word);
                Vector<float> i = Vector.ConvertToSingle(bits & maskI), q = Vector.ConvertToSingle(bits & maskQ);
                Vector<float> gainRe = Vector.Load(gain), gainIm = Vector.Load(gain + TileColumns);
                reByI = Vector.MultiplyAddEstimate(gainRe, i, reByI);
                imByI = Vector.MultiplyAddEstimate(gainIm, i, imByI);
                reByQ = Vector.MultiplyAddEstimate(gainRe, q, reByQ);
                imByQ = Vector.MultiplyAddEstimate(gainIm, q, imByQ);
            }

            (Vector.Load(re) + ((reByI - imByQ * step) * scale - offsetRe)).Store(re);
            (Vector.Load(im) + ((imByI + reByQ * step) * scale - offsetIm)).Store(im);
        }
    }
}
