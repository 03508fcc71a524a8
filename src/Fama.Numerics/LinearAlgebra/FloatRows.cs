using System.Runtime.CompilerServices;

namespace Fama.Numerics;

/// <summary>Arithmetic on rows in single precision, which carry the links' symbols and LLRs. They need no padding.</summary>
internal static class FloatRows
{
    /// <summary>Adds a term to each of the sums. Any further terms are ignored.</summary>
    [MethodImpl(Simd.Inline)]
    public static void Add(ReadOnlySpan<float> terms, Span<float> sums) => Simd<float>.Run(new Accumulate(terms[..sums.Length], sums));

    private readonly unsafe ref struct Accumulate(ReadOnlySpan<float> terms, Span<float> sums) : IKernel<float>
    {
        private readonly ReadOnlySpan<float> terms = terms;
        private readonly Span<float> sums = sums;

        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            fixed (float* term = terms, sum = sums)
            {
                nint i = 0, end = sums.Length;
                for (; i <= end - TVec.Count; i += TVec.Count)
                    (TVec.Load(sum + i) + TVec.Load(term + i)).Store(sum + i);
                for (; i < end; i++)
                    sum[i] += term[i];
            }
        }
    }
}
