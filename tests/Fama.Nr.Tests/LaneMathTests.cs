using System.Runtime.Intrinsics;
using Functions = Fama.Nr.Vectors.LaneMath<Fama.Nr.Vectors.Lanes128<float>, System.Runtime.Intrinsics.Vector128<float>>;

namespace Fama.Nr.Tests;

public class LaneMathTests
{
    [Fact]
    public void Log_is_as_accurate_as_it_says()
    {
        for (float x = 1e-36f; x < 10; x *= 1.001f)
            Assert.Equal(Math.Log(x), Functions.Log(Vector128.Create(x))[0], 2e-7 * (1 + Math.Abs(Math.Log(x))));
        Assert.Equal(0, Functions.Log(Vector128<float>.One)[0]);
    }

    [Fact]
    public void Exp_is_as_accurate_as_it_says()
    {
        for (float x = 0; x < 80; x += 0.001f)
            Assert.Equal(1, Functions.ExpOfMinus(Vector128.Create(x))[0] / Math.Exp(-x), 1e-5);
        Assert.Equal(1, Functions.ExpOfMinus(Vector128<float>.Zero)[0]);
    }
}
