using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Fama.Tests.Reference;

/// <summary>The SINR of a set of ports, as the paper writes it and in a form that keeps its digits at any SNR.</summary>
internal static class PaperSinr
{
    public static Matrix<Complex> Wanted(Problem problem, int[] ports, int subcarrier = 0) =>
        Matrix<Complex>.Build.Dense(ports.Length, 1, (k, _) => problem.Gains[ports[k], 0, subcarrier]);

    public static Matrix<Complex> Interferers(Problem problem, int[] ports, int subcarrier = 0) =>
        Matrix<Complex>.Build.Dense(ports.Length, Math.Max(problem.Users - 1, 1), (k, u) =>
            u + 1 < problem.Users ? problem.Gains[ports[k], u + 1, subcarrier] : 0);

    /// <summary>Φ = σ²I + GG†.</summary>
    public static Matrix<Complex> Covariance(Problem problem, int[] ports, int subcarrier = 0)
    {
        Matrix<Complex> g = Interferers(problem, ports, subcarrier);
        return g * g.ConjugateTranspose() + Matrix<Complex>.Build.DenseIdentity(ports.Length) * problem.NoisePower;
    }

    /// <summary>γ = h†Φ⁻¹h.</summary>
    public static double Direct(Problem problem, int[] ports, int subcarrier = 0)
    {
        Matrix<Complex> h = Wanted(problem, ports, subcarrier);
        return (h.ConjugateTranspose() * Covariance(problem, ports, subcarrier).Inverse() * h)[0, 0].Real;
    }

    /// <summary>γ = ‖h‖²/σ² − h†G·Uₙ·G†h/σ⁴, with Uₙ built port by port from the matrix inversion lemma.</summary>
    public static double Successive(Problem problem, int[] ports, int subcarrier = 0)
    {
        Matrix<Complex> h = Wanted(problem, ports, subcarrier), g = Interferers(problem, ports, subcarrier);
        Matrix<Complex> u = Matrix<Complex>.Build.DenseIdentity(g.ColumnCount);
        double noise = problem.NoisePower;
        foreach (Matrix<Complex> row in g.EnumerateRows().Select(row => row.ToRowMatrix()))
            u -= u * row.ConjugateTranspose() * row * u / (noise + (row * u * row.ConjugateTranspose())[0, 0]);
        Matrix<Complex> adjoint = h.ConjugateTranspose();
        return ((adjoint * h)[0, 0] / noise - (adjoint * g * u * g.ConjugateTranspose() * h)[0, 0] / (noise * noise)).Real;
    }

    /// <summary>γσ² is the squared last diagonal entry of R in the QR factorisation of [G h; σI 0], here by Givens rotations.</summary>
    public static double Stable(Problem problem, int[] ports, int subcarrier = 0)
    {
        int users = problem.Users;
        var r = new Complex[users, users];
        var row = new Complex[users];
        for (int u = 0; u < users - 1; u++) r[u, u] = Math.Sqrt(problem.NoisePower);
        foreach (int port in ports)
        {
            for (int u = 0; u < users; u++) row[u] = problem.Gains[port, (u + 1) % users, subcarrier];
            for (int i = 0; i < users; i++)
            {
                double length = Math.Sqrt(Power(r[i, i]) + Power(row[i]));
                if (length == 0) continue;
                Complex c = r[i, i] / length, s = row[i] / length;
                for (int j = i; j < users; j++)
                    (r[i, j], row[j]) = (Complex.Conjugate(c) * r[i, j] + Complex.Conjugate(s) * row[j], c * row[j] - s * r[i, j]);
            }
        }

        return Power(r[users - 1, users - 1]) / problem.NoisePower;
    }

    private static double Power(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;
}
