using System.Numerics;
using System.Runtime.CompilerServices;
using Fama.Threading;

namespace Fama.Csi;

/// <summary>The U × T matrix S of independent QPSK training symbols.</summary>
internal sealed class Pilots
{
    // Words of 64 symbols that are drawn at a time for each user.
    private const int Chunk = 32;

    private readonly ComplexMatrix gram = new(), columns = new();
    private readonly AlignedBuffer<ulong> bits = new();

    /// <summary>Draws the symbols times <paramref name="scale"/>: one row along the users for each symbol time.</summary>
    [MethodImpl(Simd.Hot)]
    public ComplexRows Draw(ref RandomStream random, int users, int symbols, double scale)
    {
        columns.Resize(symbols, users);
        double part = scale * Math.Sqrt(0.5);
        for (int t = 0; t < symbols; t++)
        {
            ComplexRow row = columns[t];
            for (int user = 0; user < users; user++)
            {
                long word = (long)random.NextUInt64();
                row[user] = new Complex(part * ((word & 2) - 1), part * ((word >> 1 & 2) - 1));
            }
        }

        return columns.Rows;
    }

    /// <summary>Draws the symbols as bits alone, and gives the at most U columns of an L with L·L† = scale²·S·S†.</summary>
    public ComplexRows DrawFactor(ref RandomStream random, int users, int symbols, double scale)
    {
        if (symbols <= users) return Draw(ref random, users, symbols, scale);
        gram.Resize(users, users);
        for (int user = 0; user < users; user++) gram[user].Clear(users);
        bits.Reserve(2 * Chunk * users);
        for (int left = symbols; left > 0; left -= 64 * Chunk) AddChunk(ref random, users, Math.Min(left, 64 * Chunk));
        ComplexRows factor = Cholesky.Pivoted(gram.Rows, columns, tolerance: 1e-12);
        for (int j = 0; j < factor.Count; j++) RowMath.Scale(factor[j], scale, users);
        return factor;
    }

    // A bit is the sign of a real or an imaginary part, so a sum of products of signs is a count of differing bits.
    [MethodImpl(Simd.Hot)]
    private void AddChunk(ref RandomStream random, int users, int symbols)
    {
        int words = 2 * ((symbols + 63) / 64);
        LongStep.AllowStop((long)users * users * words);
        random.Fill(bits.Row.First(words * users));
        for (int i = 0; i < users; i++)
        {
            Row<ulong> a = bits.Row.Slice(i * words, words);
            a[0] >>= -symbols & 63;
            a[1] >>= -symbols & 63;
            for (int j = 0; j <= i; j++)
            {
                Row<ulong> b = bits.Row.Slice(j * words, words);
                int unlike = 0, crossed = 0;
                for (nint k = 0; k < words; k += 2)
                {
                    unlike += BitOperations.PopCount(a[k] ^ b[k]) + BitOperations.PopCount(a[k + 1] ^ b[k + 1]);
                    crossed += BitOperations.PopCount(a[k] ^ b[k + 1]) - BitOperations.PopCount(a[k + 1] ^ b[k]);
                }

                gram[i].Re[j] += symbols - unlike;
                gram[i].Im[j] += crossed;
            }
        }
    }
}
