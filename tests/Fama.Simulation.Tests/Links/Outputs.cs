using System.Numerics;
using Fama.Combining;

namespace Fama.Simulation.Tests.Links;

/// <summary>Combiner outputs written down directly, with no antenna behind them.</summary>
internal static class Outputs
{
    public static Reception Awgn(double snrDb) => Of(1, 0, (_, _) => 0, _ => Math.Pow(10, -snrDb / 10));

    /// <summary>A receiver that knows its SINR, given leak(user, subcarrier) and noise(subcarrier).</summary>
    public static Reception Of(int subcarriers, int interferers, Func<int, int, Complex> leak, Func<int, double> noise, Func<int, Complex>? gain = null)
    {
        var output = new Reception();
        output.Resize(1, interferers, subcarriers);
        for (int k = 0; k < subcarriers; k++)
        {
            double power = output.NoiseVariance[k] = noise(k);
            for (int user = 0; user < interferers; user++)
            {
                var row = output.ResidualInterference[user];
                row[k] = leak(user, k);
                power += Math.Pow(row[k].Magnitude, 2);
            }

            output.AssumedSinr[k] = output.Sinr[k] = 1 / power;
            var wanted = output.WantedGain;
            wanted[k] = gain?.Invoke(k) ?? 1;
        }

        output.Summarise();
        return output;
    }
}
