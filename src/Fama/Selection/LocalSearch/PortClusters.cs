using System.Runtime.CompilerServices;
using Fama.Channels;

namespace Fama.Selection;

/// <summary>
/// Which ports are alike, judged from a few links' gains, since a channel from a file has no geometry. It thins dense
/// ports to a coarse channel, and groups the coarse ports into cells, each about as wide as a peak of the SINR.
/// </summary>
internal sealed class PortClusters
{
    // Squared distances between ports' gains, as shares of their power. On the presets, about 0.07 and 0.2 wavelengths.
    private const double CoarseSpacing = 0.05, CellSpacing = 0.4;
    private const int MaxLinks = 6, MaxNeighbours = 4;

    private readonly ComplexMatrix sketch = new(), coarseSketch = new(), distances = new();
    private int[] fine = [], cells = [], leaders = [];

    // For each port and then each coarse port: how many neighbours it has, or −1 until they are needed, and which.
    private int[] neighbours = [];
    private int ports;

    /// <summary>The coarse ports' gains.</summary>
    public DenseChannel Coarse { get; } = new();

    /// <summary>Each coarse port's number among all ports.</summary>
    public ReadOnlySpan<int> FinePorts => fine.AsSpan(0, Coarse.Ports);

    public int Cell(int coarsePort) => cells[coarsePort];

    /// <summary>Lays out a channel, beginning at <paramref name="firstPort"/>, with enough coarse ports and cells for the chains.</summary>
    public void Start(DenseChannel dense, int chains, int firstPort)
    {
        ports = dense.Ports;
        if (fine.Length < ports)
        {
            (fine, cells, leaders) = (new int[ports], new int[ports], new int[ports]);
            neighbours = new int[2 * ports * (1 + MaxNeighbours)];
        }

        Array.Fill(neighbours, -1);
        distances.Resize(2, ports);
        Sketch(dense);
        int count = Cover(sketch, firstPort, CoarseSpacing, Math.Min(12 * chains, ports));
        leaders.CopyTo(fine, 0);

        // Room for every port first, so that no later draw with more coarse ports allocates.
        coarseSketch.Resize(sketch.Rows.Count, ports);
        coarseSketch.Resize(sketch.Rows.Count, count);
        for (int link = 0; link < sketch.Rows.Count; link++) Gather(sketch[link], coarseSketch[link], count);
        Cover(coarseSketch, 0, CellSpacing, Math.Min(4 * chains, count));
        Coarse.Resize(ports, dense.Users, dense.Subcarriers);
        Coarse.Resize(count, dense.Users, dense.Subcarriers);
        for (int f = 0; f < dense.Subcarriers; f++)
        {
            for (int user = 0; user < dense.Users; user++) Gather(dense.Link(f, user), Coarse.Link(f, user), count);
        }
    }

    /// <summary>The nearest port and those almost as near, if they are near at all.</summary>
    public ReadOnlySpan<int> Neighbours(int port) => Neighbours(sketch, port, port);

    /// <summary>The same among the coarse ports.</summary>
    public ReadOnlySpan<int> CoarseNeighbours(int coarsePort) => Neighbours(coarseSketch, coarsePort, ports + coarsePort);

    [MethodImpl(Simd.Inline)]
    private ReadOnlySpan<int> Neighbours(ComplexMatrix points, int port, int entry)
    {
        int at = entry * (1 + MaxNeighbours);
        if (neighbours[at] < 0) neighbours[at] = FindNeighbours(points, port, neighbours.AsSpan(at + 1, MaxNeighbours));
        return neighbours.AsSpan(at + 1, neighbours[at]);
    }

    private int FindNeighbours(ComplexMatrix points, int port, Span<int> found)
    {
        Span<double> distance = Distances(points, port).First(points.Length);
        distance[port] = double.MaxValue;
        double reach = CellSpacing;
        int count = 0;
        for (; count < MaxNeighbours; count++)
        {
            int nearest = -1;
            double least = reach;
            for (int k = 0; k < distance.Length; k++)
            {
                if (distance[k] < least) (nearest, least) = (k, distance[k]);
            }

            if (nearest < 0) break;
            (found[count], distance[nearest], reach) = (nearest, double.MaxValue, Math.Min(reach, 2.5 * least));
        }

        return count;
    }

    // Links from across the users and the band, each scaled so that a port's gains have a mean power of 1 in all.
    private void Sketch(DenseChannel dense)
    {
        int links = Math.Min(MaxLinks, dense.Users * dense.Subcarriers);
        sketch.Resize(links, ports);
        for (int link = 0; link < links; link++)
        {
            dense.Link((int)((long)link * dense.Subcarriers / links), link % dense.Users).CopyTo(sketch[link], ports);
            double power = RowMath.SquaredNorm(sketch[link], ports);
            RowMath.Scale(sketch[link], power > 1e-200 ? Math.Sqrt(ports / (power * links)) : 0, ports);
        }
    }

    // Makes a leader of each port, in turn, that is not within the spacing of one, and tells each port its nearest.
    private int Cover(ComplexMatrix points, int first, double spacing, int atLeast)
    {
        int length = points.Length;
        Row<double> nearest = distances[1].Re, owner = distances[1].Im;
        nearest.First(Simd.Pad(length)).Fill(double.MaxValue);
        int count = 0;
        for (; count < atLeast; spacing = spacing > 1e-4 ? spacing / 3 : -1)
        {
            for (int step = 0, k = first; step < length; step++, k = k + 1 < length ? k + 1 : 0)
            {
                if (nearest[k] <= spacing) continue;
                Simd.Run(new Claiming(Distances(points, k), nearest, owner, count, length));
                (nearest[k], owner[k]) = (-1, count);
                leaders[count++] = k;
            }
        }

        for (int k = 0; k < length; k++) cells[k] = (int)owner[k];
        return count;
    }

    private Row<double> Distances(ComplexMatrix points, int from)
    {
        Simd.Run(new Measuring(points.Rows, from, distances[0].Re, points.Length));
        return distances[0].Re;
    }

    private void Gather(ComplexRow source, ComplexRow target, int count)
    {
        for (int k = 0; k < count; k++) target[k] = source[fine[k]];
    }

    private readonly unsafe struct Measuring(ComplexRows points, int from, Row<double> target, int length) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            nint stride = points.Stride, origin = from;
            for (nint k = 0; k < length; k += TVec.Count)
            {
                TVec real = default, imaginary = default;
                for (double* p = points.Start, end = p + 2 * points.Count * stride; p < end; p += 2 * stride)
                {
                    TVec x = TVec.Load(p + k) - TVec.All(p[origin]), y = TVec.Load(p + stride + k) - TVec.All(p[stride + origin]);
                    (real, imaginary) = (TVec.MulAdd(x, x, real), TVec.MulAdd(y, y, imaginary));
                }

                (real + imaginary).Store(target + k);
            }
        }
    }

    private readonly struct Claiming(Row<double> distances, Row<double> nearests, Row<double> owners, int leader, int length) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            Row<double> distance = distances, nearest = nearests, owner = owners;
            for (nint k = 0; k < length; k += TVec.Count)
            {
                TVec before = nearest.Load<TVec>(k), now = distance.Load<TVec>(k);
                owner.Store(k, TVec.Select(TVec.Greater(before, now), TVec.All(leader), owner.Load<TVec>(k)));
                nearest.Store(k, TVec.Min(before, now));
            }
        }
    }
}
