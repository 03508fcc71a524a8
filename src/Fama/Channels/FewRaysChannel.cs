using System.Runtime.CompilerServices;
using Fama.Numerics;

namespace Fama.Channels;

/// <summary>Links of <see cref="FiniteScattering"/> with few rays on a large rectangular antenna, held as their rays.</summary>
/// <remarks>
/// A ray is a factor along the antenna's longer axis times a factor across it. The first is conjugate at ports that mirror each
/// other, so the sums against its cos and its sin serve both. The slots of a line are its first half, then its second half backwards.
/// </remarks>
internal sealed class FewRaysChannel : CompactChannel
{
    private const int MaxRays = 8, Remembered = 2 * FewPorts;

    private readonly FiniteScattering model;
    private readonly Layout layout;
    private readonly PlaneWaves waves;
    private readonly AlignedBuffer<float> factors;

    // Two rows for each user: its rays' amplitudes and phases, then their directions along x and along y.
    private readonly ComplexMatrix rays = new();

    // Selection and combining ask for the same ports, and so do the points of a sweep.
    private readonly ComplexMatrix atPorts = new();
    private readonly int[] rememberedPorts = new int[Remembered];

    public FewRaysChannel(FiniteScattering model)
        : this(model, new Layout(model.Antenna))
    {
    }

    private FewRaysChannel(FiniteScattering model, Layout layout)
        : base(model.Antenna.Ports, new RoundedGains(layout.PortsOfSlots(), error: 2 * (model.Rays + 4) * RoundedGains.Rounding))
    {
        (this.model, this.layout, waves) = (model, layout, new PlaneWaves(model.Antenna, model.Paths + 1));
        factors = new(model.Rays * layout.FloatsPerRay);
    }

    // With more chains the interference is all but cancelled, and what is left is too small for single precision.
    public override int ScreenedChains => Math.Clamp(Users - 2, 1, FewPorts);

    /// <summary>Whether this saves time. Ports that are closer than a tenth of a wavelength are too alike for it.</summary>
    public static bool Suits(FiniteScattering model) =>
        model.Paths < MaxRays && model.Antenna is { Ports: >= 128, Grid: { N1: >= 4, N2: >= 4 }, Spacing: { X: >= 0.1, Y: >= 0.1 } };

    public override ComplexRow GainsAt(int port)
    {
        int place = port % Remembered;
        if (rememberedPorts[place] != port) Simd.Run(new Summing(rays.Rows, model.Antenna.Position(port), atPorts[place]));
        rememberedPorts[place] = port;
        return atPorts[place];
    }

    protected override bool Reserve(int users)
    {
        atPorts.Resize(Remembered, users);
        Array.Fill(rememberedPorts, -1);
        return rays.Resize(2 * users, model.Rays);
    }

    [MethodImpl(Simd.Hot)]
    protected override void DrawLink(ref RandomStream random, Motion motion, double power, int user)
    {
        model.DrawRays(ref random, motion, power, waves);
        ComplexRow gain = rays[2 * user], direction = rays[2 * user + 1];
        for (int r = 0; r < gain.Length; r++)
        {
            (gain.Re[r], gain.Im[r]) = (waves.Amplitude[r], waves.Phase[r]);
            (direction.Re[r], direction.Im[r]) = (waves.AlongX[r], waves.AlongY[r]);
        }
    }

    [MethodImpl(Simd.Hot)]
    protected override void Expand(int user, ComplexRow link)
    {
        ComplexRow gain = rays[2 * user], direction = rays[2 * user + 1];
        for (int r = 0; r < gain.Length; r++)
        {
            (waves.Amplitude[r], waves.Phase[r]) = (gain.Re[r], gain.Im[r]);
            (waves.AlongX[r], waves.AlongY[r]) = (direction.Re[r], direction.Im[r]);
        }
        waves.Sum(gain.Length, link);
    }

    [MethodImpl(Simd.Hot)]
    protected override double Round(int user, in RoundedLink link)
    {
        Simd.Run(new Tabulating(rays[2 * user], rays[2 * user + 1], layout, factors.Row));
        Simd<float>.Run(new Synthesis(factors.Row, model.Rays, layout, link));
        double amplitude = 0;
        foreach (double ray in rays[2 * user].Re.Span) amplitude += ray;
        return amplitude * amplitude;
    }

    /// <summary>The antenna as lines of ports along its longer axis.</summary>
    private sealed class Layout(FluidAntenna antenna)
    {
        public bool AlongX { get; } = antenna.Grid.N1 >= antenna.Grid.N2;

        public int Lines { get; } = Math.Min(antenna.Grid.N1, antenna.Grid.N2);

        public int Length { get; } = Math.Max(antenna.Grid.N1, antenna.Grid.N2);

        public (double X, double Y) Spacing { get; } = antenna.Spacing;

        /// <summary>The slots of half a line.</summary>
        public int Half => RoundedGains.Pad((Length + 1) / 2);

        /// <summary>The cos and the sin along half a line, then the real and the imaginary factor of each line.</summary>
        public int FloatsPerRay => 2 * (Half + RoundedGains.Pad(Lines));

        public int[] PortsOfSlots()
        {
            int[] ports = new int[2 * Half * Lines];
            Array.Fill(ports, -1);
            for (int line = 0; line < Lines; line++)
            {
                for (int k = 0; k < Length; k++)
                    ports[2 * Half * line + (2 * k < Length ? k : Half + Length - 1 - k)] = AlongX ? k * Lines + line : line * Length + k;
            }

            return ports;
        }
    }

    private readonly struct Summing(ComplexRows rays, (double X, double Y) position, ComplexRow gains) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            TVec x = TVec.All(position.X), y = TVec.All(position.Y);
            for (int user = 0; user < gains.Length; user++)
            {
                ComplexVec<TVec> sum = default;
                for (int r = 0; r < rays.Length; r += TVec.Count)
                {
                    ComplexVec<TVec> gain = rays[2 * user].Load<TVec>(r), direction = rays[2 * user + 1].Load<TVec>(r);
                    TVec turns = TVec.MulSub(y, direction.Im, TVec.MulSub(x, direction.Re, gain.Im));
                    sum = sum.PlusProduct(ComplexVec.FromTurns(turns), gain.Re);
                }

                gains[user] = sum.Sum();
            }
        }
    }

    private readonly unsafe struct Tabulating(ComplexRow gain, ComplexRow direction, Layout layout, Row<float> factors) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            (int half, int lines, double middle) = (layout.Half, layout.Lines, (layout.Length - 1) / 2.0);
            for (int r = 0; r < gain.Length; r++)
            {
                // Turns from one port to the next.
                (double x, double y) = (-layout.Spacing.X * direction.Re[r], -layout.Spacing.Y * direction.Im[r]);
                (double along, double across) = layout.AlongX ? (x, y) : (y, x);
                float* table = factors + r * layout.FloatsPerRay;
                Write<TVec>(1, along * middle, -along, (layout.Length + 1) / 2, table, half);
                Write<TVec>(gain.Re[r], gain.Im[r] + along * middle, across, lines, table + 2 * half, RoundedGains.Pad(lines));
            }
        }

        // amplitude·exp(j2π(first + k·step)), each vector from the one before it.
        [MethodImpl(Simd.Hot)]
        private static void Write<TVec>(double amplitude, double first, double step, int count, float* re, int plane)
            where TVec : unmanaged, IVec<TVec, double>
        {
            ComplexVec<TVec> wave = ComplexVec.FromTurns(TVec.MulAdd(TVec.Lanes, TVec.All(step), TVec.All(first))) * TVec.All(amplitude);
            ComplexVec<TVec> turn = ComplexVec.FromTurns(TVec.All(step * TVec.Count));
            for (int k = 0; k < count; k += TVec.Count, wave *= turn)
            {
                wave.Re.StoreAsFloats(re + k);
                wave.Im.StoreAsFloats(re + plane + k);
            }
        }
    }

    private readonly unsafe struct Synthesis(Row<float> factors, int rays, Layout layout, RoundedLink target) : IKernel<float>
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IBitVec<TVec, float>
        {
            RoundedLink link = target;
            nint half = layout.Half, lines = layout.Lines, plane = RoundedGains.Pad(layout.Lines), step = layout.FloatsPerRay;
            float* start = factors, end = start + rays * step;
            for (nint line = 0; line < lines; line++)
            {
                for (nint k = 0; k < half; k += TVec.Count)
                {
                    ProductSum<TVec> sum = default;
                    for (float* along = start + k, across = start + 2 * half + line; along < end; along += step, across += step)
                        sum.Add(new(TVec.All(*across), TVec.All(across[plane])), new(TVec.Load(along), TVec.Load(along + half)));
                    link.Store(2 * half * line + k, sum.SecondConjugated);
                    link.Store(2 * half * line + half + k, sum.Plain);
                }
            }
        }
    }
}
