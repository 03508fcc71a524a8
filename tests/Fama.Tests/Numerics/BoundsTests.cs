using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Tests.Numerics;

/// <summary>The build with -p:CheckBounds=true catches overruns. In any other build they would go unseen, so none is tried.</summary>
public unsafe class BoundsTests
{
    private const string Unchecked = "needs a build with -p:CheckBounds=true";

    public static bool IsChecked => Bounds.GuardBytes > 0;

    [Fact(Skip = Unchecked, SkipUnless = nameof(IsChecked))]
    public void A_view_refuses_an_index_beyond_its_padding()
    {
        ComplexMatrix matrix = Matrix(rows: 3, length: 5);
        ComplexRow row = matrix[1];
        Assert.Equal(0, row[7]);
        Assert.Throws<OutOfBoundsException>(() => row[8]);
        Assert.Throws<OutOfBoundsException>(() => row.Im[-1]);
        Assert.Throws<OutOfBoundsException>(() => row.Load<Vec256<double>>(5));
        Assert.Throws<OutOfBoundsException>(() => row.Re.Store(8, Scalar<double>.All(1)));
        Assert.Throws<OutOfBoundsException>(() => matrix[3]);
        Assert.Throws<OutOfBoundsException>(() => matrix.Rows.Slice(2, 2));
        Assert.Throws<OutOfBoundsException>(() => RowMath.Scale(row, 2, length: 9));
    }

    [Theory(Skip = Unchecked, SkipUnless = nameof(IsChecked))]
    [InlineData(false)]
    [InlineData(true)]
    public void A_kernel_that_runs_a_pointer_off_its_row_or_buffer_is_stopped(bool store)
    {
        Row<double> plane = Matrix(rows: 3, length: 16)[1].Re;
        Simd.Run(new Walk(plane, 0, 16, store));
        Assert.Throws<OutOfBoundsException>(() => Simd.Run(new Walk(plane, 0, 17, store)));
        Assert.Throws<OutOfBoundsException>(() => Simd.Run(new Walk(plane, -1, 0, store)));

        // A buffer allows one vector beyond its end.
        Row<double> buffer = new AlignedBuffer<double>(16).Row;
        Simd.Run(new Walk(buffer, 0, 24, store));
        Assert.Throws<OutOfBoundsException>(() => Simd.Run(new Walk(buffer, 0, 25, store)));
        Assert.Throws<OutOfBoundsException>(() => Simd.Run(new Walk(buffer, -1, 0, store)));
    }

    [Fact(Skip = Unchecked, SkipUnless = nameof(IsChecked))]
    public void A_single_write_beyond_a_row_is_found_when_the_matrix_changes_shape()
    {
        ComplexMatrix matrix = Matrix(rows: 2, length: 8);
        fixed (double* re = matrix[0].Re) re[8] = 1;
        Assert.Throws<OutOfBoundsException>(() => matrix.Resize(3, 8));
    }

    [Fact]
    public void A_view_keeps_its_memory_alive_and_nothing_else_does()
    {
        var views = new StrongBox<ComplexRow>();
        WeakReference memory = TakeViewOfDroppedMatrix(views);
        GC.Collect();
        Assert.True(memory.IsAlive);
        Assert.Equal(7, views.Value[2]);

        views.Value = default;
        GC.Collect();
        Assert.False(memory.IsAlive);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference TakeViewOfDroppedMatrix(StrongBox<ComplexRow> views)
    {
        ComplexRow row = views.Value = Matrix(rows: 4, length: 3).Rows.Slice(1, 2)[1];
        row[2] = 7;
        return new WeakReference(row.Re.Owner);
    }

    private static ComplexMatrix Matrix(int rows, int length)
    {
        var matrix = new ComplexMatrix();
        matrix.Resize(rows, length);
        return matrix;
    }

    private readonly struct Walk(Row<double> row, int first, int end, bool store) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            double* start = row;
            for (int k = first; k < end; k += TVec.Count)
            {
                if (store) TVec.All(1).Store(start + k);
                else TVec.Load(start + k);
            }
        }
    }
}
