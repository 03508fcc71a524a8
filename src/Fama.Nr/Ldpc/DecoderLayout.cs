using Fama.Numerics;

namespace Fama.Nr.Ldpc;

/// <summary>Where a decoder keeps everything in its one block of memory, as offsets in elements.</summary>
/// <remarks>
/// <para>
/// A <i>ring</i> holds Z values and then its first vector again, so any rotation can be read with whole vectors whatever Z is.
/// Writes are never rotated. Every read's place is worked out here once, and the kernels only walk the lists.
/// </para>
/// <para>
/// Flooding has a ring for each column's totals and one for each edge's messages. A layered row instead writes a column's new
/// totals, in its own rotation, into another of that column's three rings, and the next row reads them from there.
/// </para>
/// </remarks>
internal sealed class DecoderLayout
{
    private readonly int z;
    private readonly int lanes;
    private readonly int ringLength;

    public DecoderLayout(LdpcCode code, int[] rows, bool layered, int lanes, int elementBytes)
    {
        z = code.LiftingSize;
        this.lanes = lanes;
        ringLength = RingLength(elementBytes);
        int columns = code.Graph.CoreColumns, vectors = (z + lanes - 1) / lanes;

        // An extension has one check only, so it always sends its channel LLR and needs no edge.
        var edges = Array.ConvertAll(rows, row => Array.FindAll(code.Rows[row], edge => edge.Column < columns));
        ChannelLength = (code.Graph.SystematicColumns + rows[^1] + 1) * z;
        Certain = Simd.PadAnyType(ChannelLength);
        int totals = Certain + ringLength;
        Messages = totals + 3 * columns * ringLength;
        Length = Messages + edges.Sum(row => row.Length) * (layered ? vectors * lanes : ringLength);
        Rows = [.. rows.Select((row, i) => (edges[i].Length, row < BaseGraph.CoreRows ? Certain : code.Rows[row][^1].Column * z))];

        var all = edges.SelectMany(row => row).ToArray();
        var byColumn = Enumerable.Range(0, all.Length).ToLookup(edge => all[edge].Column);
        var sources = new Ring[all.Length];
        Writes = new int[all.Length];
        Homes = new Ring[columns];
        for (int column = 0; column < columns; column++)
        {
            // The last row to touch a column writes its home, where the next iteration starts. The others take turns.
            int[] visits = [.. byColumn[column]];
            int home = totals + 3 * column * ringLength;
            var latest = Homes[column] = new Ring(home, layered ? all[visits[^1]].Shift : 0);
            for (int i = 0; i < visits.Length; i++)
            {
                int edge = visits[i], later = visits.Length - 1 - i;
                sources[edge] = latest;
                Writes[edge] = layered ? home + ringLength * (i == 0 && later % 2 == 0 ? 2 : later % 2) : Messages + edge * ringLength;
                if (layered)
                    latest = new Ring(Writes[edge], all[edge].Shift);
            }
        }

        var checkReads = new List<int>();
        int first = 0;
        foreach (var row in edges)
        {
            checkReads.AddRange(Reads(row.Select((edge, i) => (sources[first + i], edge.Shift))));
            first += row.Length;
        }

        CheckReads = [.. checkReads];
        CoreReads = [.. edges[..BaseGraph.CoreRows].SelectMany(row => Reads(row.Select(edge => (Homes[edge.Column], edge.Shift))))];
        ColumnDegrees = [.. Enumerable.Range(0, columns).Select(column => byColumn[column].Count())];

        (Ring, int) MessageOf(int edge) => (new Ring(Writes[edge], all[edge].Shift), 0);
        SumReads = layered ? [] : [.. Enumerable.Range(0, columns).SelectMany(column => Reads(byColumn[column].Select(MessageOf)))];
    }

    /// <summary>The channel's LLRs come first, up to the last row's extension.</summary>
    public int ChannelLength { get; }

    /// <summary>A column of certain zeros that stands in for the extension of the core rows, and so limits their messages.</summary>
    public int Certain { get; }

    /// <summary>The checks' messages run from here to the end.</summary>
    public int Messages { get; }

    public int Length { get; }

    /// <summary>Each row's number of edges, and the place of its extension's LLRs.</summary>
    public (int Degree, int Extension)[] Rows { get; }

    /// <summary>Where each core column's totals are between iterations.</summary>
    public Ring[] Homes { get; }

    /// <summary>By row, vector and edge: the totals that a check reads.</summary>
    public int[] CheckReads { get; }

    /// <summary>By row and edge: the ring that a check writes.</summary>
    public int[] Writes { get; }

    /// <summary>By core row, vector and edge: the totals between iterations.</summary>
    public int[] CoreReads { get; }

    public int[] ColumnDegrees { get; }

    /// <summary>By column, vector and edge: the messages that flooding adds up.</summary>
    public int[] SumReads { get; }

    /// <summary>The same for every Z, so that it is a constant in the kernels. It is an odd number of cache lines.</summary>
    public static int RingLength(int elementBytes) => LdpcCode.MaxLiftingSize + Simd.MaxBytes / elementBytes;

    private IEnumerable<int> Reads(IEnumerable<(Ring Ring, int Shift)> edges)
    {
        var list = edges.ToArray();
        for (int i = 0; i < z; i += lanes)
        {
            foreach (var (ring, shift) in list)
                yield return ring.Start + (i + shift + z - ring.Shift) % z;
        }
    }

    /// <summary>Element i belongs to bit (i + Shift) mod Z of its column.</summary>
    internal readonly record struct Ring(int Start, int Shift);
}
