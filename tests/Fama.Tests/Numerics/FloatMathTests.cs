using Fama.Numerics;

namespace Fama.Tests.Numerics;

public class FloatMathTests
{
    [Fact]
    public void Log_is_as_accurate_as_it_says()
    {
        for (float x = 1e-36f; x < 10; x *= 1.001f)
            Assert.Equal(Math.Log(x), Log(x), 2e-7 * (1 + Math.Abs(Math.Log(x))));
        Assert.Equal(0, Log(1));
    }

    [Fact]
    public void Exp_is_as_accurate_as_it_says()
    {
        for (float x = 0; x < 80; x += 0.001f)
            Assert.Equal(1, ExpOfMinus(x) / Math.Exp(-x), 1e-5);
        Assert.Equal(1, ExpOfMinus(0));
    }

    // The sum of four equal lanes is exact.
    private static float Log(float x) => Vec128<float>.Sum(FloatMath.Log(Vec128<float>.All(x))) / 4;

    private static float ExpOfMinus(float x) => Vec128<float>.Sum(FloatMath.ExpOfMinus(Vec128<float>.All(x))) / 4;
}
