using Fama.Nr.Ldpc;

namespace Fama.Nr.Tests;

/// <summary>The three decoders as a textbook gives them: double precision, one check at a time, nothing clipped or skipped.</summary>
internal static class PlainDecoder
{
    /// <summary>The iterations until all the core columns are right, or null.</summary>
    public static int? Iterations(
        LdpcCode code, int rows, ReadOnlySpan<float> llrs, ReadOnlySpan<byte> sent, LdpcAlgorithm algorithm, int most, bool roundMessages = false)
    {
        int z = code.LiftingSize;
        double[] channel = Array.ConvertAll(llrs.ToArray(), llr => (double)llr);
        channel.AsSpan(code.MessageBits..code.SystematicBits).Fill(1e100);
        int[][] checks = [.. code.Rows[..rows].SelectMany(row =>
            Enumerable.Range(0, z).Select(i => Array.ConvertAll(row, edge => edge.Column * z + (i + edge.Shift) % z)))];
        double[][] messages = Array.ConvertAll(checks, check => new double[check.Length]);
        double[] totals = [.. channel], received = new double[32];

        for (int iteration = 1; iteration <= most; iteration++)
        {
            bool flooding = algorithm == LdpcAlgorithm.MinSum;
            double[] next = flooding ? [.. channel] : totals;
            foreach (var (bits, said) in checks.Zip(messages))
            {
                for (int j = 0; j < bits.Length; j++)
                    received[j] = totals[bits[j]] - said[j];
                for (int j = 0; j < bits.Length; j++)
                {
                    said[j] = Message(received.AsSpan(0, bits.Length), j, algorithm);
                    if (roundMessages)
                        said[j] = Math.Round(said[j], MidpointRounding.AwayFromZero);
                    next[bits[j]] = (flooding ? next[bits[j]] : received[j]) + said[j];
                }
            }

            totals = next;
            int right = 0;
            while (right < code.Graph.CoreColumns * z && totals[right] * (1 - 2 * sent[right]) > 0)
                right++;
            if (right >= (iteration == most ? code.MessageBits : code.Graph.CoreColumns * z))
                return iteration;
        }

        return null;
    }

    private static double Message(ReadOnlySpan<double> received, int to, LdpcAlgorithm algorithm)
    {
        double sign = 1, least = double.MaxValue, product = 1 - 1e-15;
        for (int i = 0; i < received.Length; i++)
        {
            if (i == to)
                continue;
            sign *= double.CopySign(1, received[i]);
            least = double.MinNative(least, Math.Abs(received[i]));
            if (algorithm == LdpcAlgorithm.SumProduct)
                product *= Math.Tanh(received[i] / 2);
        }

        return algorithm switch
        {
            LdpcAlgorithm.MinSum => sign * least,
            LdpcAlgorithm.NormalizedMinSum => 0.75 * sign * least,
            _ => 2 * Math.Atanh(product),
        };
    }
}
