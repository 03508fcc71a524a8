using System.Numerics;
using Fama.Numerics;

namespace Fama.Tests.Numerics;

public class ComplexVecTests
{
    [Fact]
    public void Every_operation_agrees_with_complex_numbers_at_every_width()
    {
        Check<Scalar<double>>();
        Check<Vec128<double>>();
        Check<Vec256<double>>();
        Check<Vec512<double>>();
    }

    private static void Check<TVec>()
        where TVec : unmanaged, IVec<TVec, double>
    {
        var rows = new ComplexMatrix();
        rows.Resize(4, TVec.Count);
        var random = new RandomStream(1, 0, 0, Purpose.Channel);
        for (int row = 0; row < 3; row++) random.FillGaussian(rows[row], TVec.Count);
        ComplexVec<TVec> a = rows[0].Load<TVec>(0), b = rows[1].Load<TVec>(0), c = rows[2].Load<TVec>(0);
        ProductSum<TVec> sum = default;
        sum.Add(a, b);
        sum.Add(c, a);

        Same(a + b - c, (x, y, z) => x + y - z);
        Same(a * b, (x, y, _) => x * y);
        Same(a * b.Re, (x, y, _) => x * y.Real);
        Same(a.Conjugate, (x, _, _) => Complex.Conjugate(x));
        Same(a * b.Conjugate, (x, y, _) => x * Complex.Conjugate(y));
        Same(a.Conjugate * b, (x, y, _) => Complex.Conjugate(x) * y);
        Same(c.PlusProduct(a, b), (x, y, z) => z + x * y);
        Same(c.PlusProduct(a, b.Im), (x, y, z) => z + x * y.Imaginary);
        Same(c.PlusProduct(a, b.Conjugate), (x, y, z) => z + x * Complex.Conjugate(y));
        Same(c.MinusProduct(a, b), (x, y, z) => z - x * y);
        Same(c.MinusProduct(a, b.Conjugate), (x, y, z) => z - x * Complex.Conjugate(y));
        Same(new(a.Power, TVec.Exp(TVec.Abs(b.Re))), (x, y, _) => new(x.Magnitude * x.Magnitude, Math.Exp(Math.Abs(y.Real))));
        Same(new(a.AddPowerTo(b.Re), a.TakePowerFrom(b.Im)), (x, y, _) => y + x.Magnitude * x.Magnitude * new Complex(1, -1));
        Same(ComplexVec.FromTurns(a.Re), (x, _, _) => Complex.FromPolarCoordinates(1, Math.Tau * x.Real));
        Same(sum.Plain, (x, y, z) => x * y + z * x);
        Same(sum.FirstConjugated, (x, y, z) => Complex.Conjugate(x) * y + Complex.Conjugate(z) * x);
        Same(sum.SecondConjugated, (x, y, z) => x * Complex.Conjugate(y) + z * Complex.Conjugate(x));

        void Same(ComplexVec<TVec> actual, Func<Complex, Complex, Complex, Complex> expected)
        {
            rows[3].Store(0, actual);
            for (int lane = 0; lane < TVec.Count; lane++)
                Assert.Equal(0, (rows[3][lane] - expected(rows[0][lane], rows[1][lane], rows[2][lane])).Magnitude, 1e-13);
        }
    }
}
