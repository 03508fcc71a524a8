using Fama.Channels;

namespace Fama.Selection;

/// <summary>The columns of GG† that a search has asked for, on every subcarrier. When it is full it starts again.</summary>
internal sealed class CovarianceColumns
{
    private const long MaxBytes = 1 << 24;
    private readonly ComplexMatrix columns = new(), factors = new();
    private DenseChannel channel = new();
    private int[] slots = [];
    private int capacity, used;

    public void Start(DenseChannel dense, int mostColumns)
    {
        channel = dense;
        capacity = (int)Math.Clamp(MaxBytes / (16L * dense.Ports * dense.Subcarriers), 1, Math.Min(mostColumns, dense.Ports));
        columns.Resize(capacity * dense.Subcarriers, dense.Ports);
        factors.Resize(1, dense.Users);
        if (slots.Length < dense.Ports) slots = new int[2 * dense.Ports];
        Array.Fill(slots, -1);
        used = 0;
    }

    /// <summary>One port's column, a row for each subcarrier. It is good until the next call.</summary>
    public ComplexRows Of(int port)
    {
        int subcarriers = channel.Subcarriers;
        if (slots[port] >= 0) return columns.Rows.Slice(slots[port] * subcarriers, subcarriers);
        if (used == capacity)
        {
            Array.Fill(slots, -1);
            used = 0;
        }

        ComplexRows rows = columns.Rows.Slice((slots[port] = used++) * subcarriers, subcarriers);
        for (int f = 0; f < subcarriers; f++)
        {
            rows[f].Clear(channel.Ports);
            RowMath.AddOuterColumn(rows[f], channel.Interferers(f), port, 1, factors[0]);
        }

        return rows;
    }
}
