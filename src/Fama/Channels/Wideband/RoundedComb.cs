using System.Runtime.CompilerServices;
using Fama.Components;
using Fama.Threading;

namespace Fama.Channels;

/// <summary>
/// A comb of subcarriers whose interferers are stored in single precision. A search on a large antenna mostly waits for memory, and
/// this is half as much. Threads may share it once it is loaded.
/// </summary>
/// <remarks>
/// All arithmetic on it is in double precision. So it is exactly a channel with errors of −149 dB, far below the least noise
/// that selection allows for.
/// </remarks>
internal sealed class RoundedComb
{
    // A cache line has the real parts of a block of ports, and then their imaginary parts. The lines of a group of interferers
    // alternate, so that a search reads them all in one stream.
    private const int Block = Simd.MaxCount, Line = 2 * Block, Group = 4;

    private readonly AlignedBuffer<float> gains = new();
    private readonly ComplexMatrix powers = new();
    private int interferers, floatsPerGroup, floatsPerSubcarrier;

    /// <summary>h, as a channel of one user.</summary>
    public DenseChannel Wanted { get; } = new();

    /// <summary>Mixes the taps of every user. The factors are those of <see cref="TapSpectrum.ToMirrored"/>.</summary>
    public void Load(TappedChannel channel, ComplexRows factors)
    {
        FastPath.RoundedComb.NoteRun();
        (int ports, int subcarriers) = (channel.Ports, 2 * factors.Count);
        (interferers, floatsPerGroup) = (channel.Users - 1, 2 * Group * Simd.Pad(ports));
        floatsPerSubcarrier = (interferers + Group - 1) / Group * floatsPerGroup;
        gains.Reserve((long)subcarriers * floatsPerSubcarrier);
        powers.Resize(subcarriers, ports);
        for (int f = 0; f < subcarriers; f++) powers[f].Clear();

        Wanted.Resize(ports, users: 1, subcarriers);
        TapSpectrum.ToMirrored(factors, channel.Taps(0), Wanted, user: 0);
        for (int user = 0; user < interferers; user++)
            Tiles.Multiply(factors, channel.Taps(1 + user), Simd.Pad(ports), new Sink(this, user));
    }

    /// <summary>Σ|g|² at each port: the diagonal of GG†.</summary>
    public Row<double> Interference(int subcarrier) => powers[subcarrier].Re;

    /// <summary>Adds one port's column of GG†.</summary>
    public void AddColumn(int subcarrier, int port, ComplexRow column)
    {
        LongStep.AllowStop(floatsPerSubcarrier);
        Simd.Run(new Products(gains.Row.Slice((nint)subcarrier * floatsPerSubcarrier, floatsPerSubcarrier), interferers, port, column));
    }

    [MethodImpl(Simd.Inline)]
    private static nint Place(nint port) => (port & -Block) * 2 * Group + (port & (Block - 1));

    private readonly unsafe struct Sink(RoundedComb comb, int user) : ITileSink
    {
        private readonly Row<float> gains = comb.gains.Row.Slice(user / Group * comb.floatsPerGroup + user % Group * Line, 1);
        private readonly ComplexRows powers = comb.powers.Rows;
        private readonly nint step = comb.floatsPerSubcarrier;

        [MethodImpl(Simd.Inline)]
        public void Put<TVec>(int row, nint column, TVec reRe, TVec reIm, TVec imRe, TVec imIm)
            where TVec : unmanaged, IVec<TVec, double>
        {
            Store(row, column, reRe - imIm, reIm + imRe);
            Store(powers.Count - 1 - row, column, reRe + imIm, reIm - imRe);
        }

        // The power must be that of the rounded gain, or the variance that a search leaves would be lost in the difference.
        [MethodImpl(Simd.Inline)]
        private void Store<TVec>(nint subcarrier, nint port, TVec re, TVec im)
            where TVec : unmanaged, IVec<TVec, double>
        {
            float* gain = gains.Start + subcarrier * step + Place(port);
            double* power = powers.Start + 2 * subcarrier * powers.Stride + port;
            re.StoreAsFloats(gain);
            im.StoreAsFloats(gain + Block);
            new ComplexVec<TVec>(TVec.LoadFloats(gain), TVec.LoadFloats(gain + Block)).AddPowerTo(TVec.Load(power)).Store(power);
        }
    }

    // column += Σ g·conj(g[port]), a group a pass. A factor of 0 cancels whatever lies past the last interferer.
    private readonly unsafe struct Products(Row<float> groups, int interferers, int port, ComplexRow column) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* re = column.Re, im = column.Im;
            float* group = groups;
            for (nint left = interferers, ports = Simd.Pad(column.Length); left > 0; left -= Group, group += 2 * Group * ports)
            {
                float* own = group + Place(port);
                ComplexVec<TVec> a = Factor<TVec>(own);
                ComplexVec<TVec> b = left > 1 ? Factor<TVec>(own + Line) : default;
                ComplexVec<TVec> c = left > 2 ? Factor<TVec>(own + 2 * Line) : default;
                ComplexVec<TVec> d = left > 3 ? Factor<TVec>(own + 3 * Line) : default;
                for (nint k = 0; k < ports; k += TVec.Count)
                {
                    float* g = group + Place(k);
                    ComplexVec<TVec> first = ComplexVec.Load<TVec>(re + k, im + k).PlusProduct(Load<TVec>(g), a);
                    ComplexVec<TVec> second = (Load<TVec>(g + 2 * Line) * c).PlusProduct(Load<TVec>(g + 3 * Line), d);
                    (first.PlusProduct(Load<TVec>(g + Line), b) + second).Store(re + k, im + k);
                }
            }
        }

        [MethodImpl(Simd.Inline)]
        private static ComplexVec<TVec> Factor<TVec>(float* gain)
            where TVec : unmanaged, IVec<TVec, double> => new(TVec.All(gain[0]), TVec.All(-gain[Block]));

        [MethodImpl(Simd.Inline)]
        private static ComplexVec<TVec> Load<TVec>(float* gain)
            where TVec : unmanaged, IVec<TVec, double> => new(TVec.LoadFloats(gain), TVec.LoadFloats(gain + Block));
    }
}
