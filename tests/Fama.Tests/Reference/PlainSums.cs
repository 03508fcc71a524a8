using System.Numerics;

namespace Fama.Tests.Reference;

/// <summary>The SINR of sums of ports, from its definition.</summary>
internal static class PlainSums
{
    /// <summary>The objective in dB. The chains carry just what an orthonormal basis of their span does, whose noise is white.</summary>
    public static double ScoreDb(Problem problem, IEnumerable<IEnumerable<int>> chains)
    {
        List<double[]> basis = Basis(problem.Ports, chains);
        var gains = new Complex[basis.Count, problem.Users, problem.Subcarriers];
        for (int i = 0; i < basis.Count; i++)
        {
            for (int user = 0; user < problem.Users; user++)
            {
                for (int f = 0; f < problem.Subcarriers; f++)
                {
                    for (int port = 0; port < problem.Ports; port++) gains[i, user, f] += basis[i][port] * problem.Gains[port, user, f];
                }
            }
        }

        return (problem with { Gains = gains }).ScoreDb(Enumerable.Range(0, basis.Count));
    }

    /// <summary>The highest SINR in dB of any two sums on one subcarrier. Bit k of a sum's number is its switch of port k.</summary>
    public static double BestPairDb(Problem problem)
    {
        int count = 1 << problem.Ports, users = problem.Users;
        var gains = new Complex[count * users];
        for (int sum = 1; sum < count; sum++)
        {
            int port = BitOperations.TrailingZeroCount(sum), rest = sum & (sum - 1);
            for (int user = 0; user < users; user++) gains[sum * users + user] = gains[rest * users + user] + problem.Gains[port, user, 0];
        }

        Complex Covariance(int a, int b)
        {
            Complex total = problem.NoisePower * BitOperations.PopCount((uint)(a & b));
            for (int user = 1; user < users; user++) total += gains[a * users + user] * Complex.Conjugate(gains[b * users + user]);
            return total;
        }

        double[] variances = [.. Enumerable.Range(0, count).Select(sum => Covariance(sum, sum).Real)];
        double best = 0;
        for (int a = 1; a < count; a++)
        {
            for (int b = 1; b < a; b++)
            {
                // b†M⁻¹b for a 2 × 2 matrix M.
                Complex x = gains[a * users], y = gains[b * users], cross = Covariance(a, b);
                double above = Power(x) * variances[b] + Power(y) * variances[a] - 2 * (Complex.Conjugate(x) * cross * y).Real;
                best = Math.Max(best, above / (variances[a] * variances[b] - Power(cross)));
            }
        }

        return 10 * Math.Log10(best);
    }

    private static List<double[]> Basis(int ports, IEnumerable<IEnumerable<int>> chains)
    {
        List<double[]> basis = [];
        foreach (IEnumerable<int> chain in chains)
        {
            double[] row = new double[ports];
            foreach (int port in chain) row[port] = 1;
            foreach (double[] earlier in basis)
            {
                double overlap = row.Zip(earlier, (a, b) => a * b).Sum();
                for (int port = 0; port < ports; port++) row[port] -= overlap * earlier[port];
            }

            double length = Math.Sqrt(row.Sum(entry => entry * entry));
            if (length > 1e-7) basis.Add([.. row.Select(entry => entry / length)]);
        }

        return basis;
    }

    private static double Power(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;
}
