using System.Runtime.CompilerServices;
using Fama.Antennas;
using Fama.Propagation;

namespace Fama.FastPaths;

/// <summary>Links of a few <see cref="ScatteredPaths"/> on a large rectangular antenna, held as their rays.</summary>
/// <remarks>
/// A ray is a factor along the antenna's longer axis times a factor across it. The first is conjugate at ports that mirror each
/// other, so the sums against its cos and its sin serve both. The slots of a line are its first half, then its second half backwards.
/// </remarks>
internal sealed class FewRaysChannel : CompactChannel
{
    private const int MaxRays = 8, Remembered = 2 * FewPorts;

    private readonly ScatteredPaths paths;
    private readonly FluidAntenna grid;
    private readonly Layout layout;
    private readonly GridResponse response;
    private readonly AlignedBuffer<float> factors;

    // The waves of each user's one tap.
    private readonly List<PlaneWaves[]> rays = [];

    // Selection and combining ask for the same ports, and so do the points of a sweep.
    private readonly ComplexMatrix atPorts = new();
    private readonly int[] rememberedPorts = new int[Remembered];

    public FewRaysChannel(ScatteredPaths paths, FluidAntenna grid)
        : this(paths, grid, new Layout(grid))
    {
    }

    private FewRaysChannel(ScatteredPaths paths, FluidAntenna grid, Layout layout)
        : base(grid.Ports, new RoundedGains(layout.PortsOfSlots(), error: 2 * (paths.Rays + 4) * RoundedGains.Rounding))
    {
        (this.paths, this.grid, this.layout) = (paths, grid, layout);
        (response, factors) = (new(grid), new(paths.Rays * layout.FloatsPerRay));
    }

    // With more chains the interference is all but cancelled, and what is left is too small for single precision.
    public override int ScreenedChains => Math.Clamp(Users - 2, 1, FewPorts);

    /// <summary>Whether this saves time. Ports that are closer than a tenth of a wavelength are too alike for it.</summary>
    public static bool Suits(ScatteredPaths paths, FluidAntenna grid) =>
        paths.Paths < MaxRays && grid is { Ports: >= 128, Grid: { N1: >= 4, N2: >= 4 }, Spacing: { X: >= 0.1, Y: >= 0.1 } };

    public override ComplexRow GainsAt(int port)
    {
        int place = port % Remembered;
        if (rememberedPorts[place] != port) Simd.Run(new Summing(rays, grid.Position(port), atPorts[place]));
        rememberedPorts[place] = port;
        return atPorts[place];
    }

    protected override bool Reserve(int users)
    {
        atPorts.Resize(Remembered, users);
        Array.Fill(rememberedPorts, -1);
        while (rays.Count < users) rays.Add(paths.CreateWaves());
        return true;
    }

    protected override void DrawLink(ref RandomStream random, Doppler motion, double power, int user) =>
        paths.Draw(ref random, motion, power, rays[user]);

    protected override void Expand(int user, ComplexRow link) => response.Sum(rays[user][0], link);

    [MethodImpl(Simd.Hot)]
    protected override double Round(int user, in RoundedLink link)
    {
        PlaneWaves waves = rays[user][0];
        Simd.Run(new Tabulating(waves, layout, factors.Row));
        Simd<float>.Run(new Synthesis(factors.Row, waves.Count, layout, link));
        double amplitude = 0;
        foreach (double ray in waves.Amplitude.First(waves.Count)) amplitude += ray;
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

    // The padding of the waves has no amplitude.
    private readonly struct Summing(List<PlaneWaves[]> rays, (double X, double Y) position, ComplexRow gains) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            TVec x = TVec.All(position.X), z = TVec.All(position.Y);
            for (int user = 0; user < gains.Length; user++)
            {
                ComplexVec<TVec> sum = default;
                PlaneWaves waves = rays[user][0];
                for (int r = 0; r < waves.Count; r += TVec.Count)
                {
                    TVec turns = TVec.MulSub(z, waves.Z.Load<TVec>(r), TVec.MulSub(x, waves.X.Load<TVec>(r), waves.Phase.Load<TVec>(r)));
                    sum = sum.PlusProduct(ComplexVec.FromTurns(turns), waves.Amplitude.Load<TVec>(r));
                }

                gains[user] = sum.Sum();
            }
        }
    }

    private readonly unsafe struct Tabulating(PlaneWaves waves, Layout layout, Row<float> factors) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TVec>()
            where TVec : unmanaged, IVec<TVec, double>
        {
            (int half, int lines, double middle) = (layout.Half, layout.Lines, (layout.Length - 1) / 2.0);
            for (int r = 0; r < waves.Count; r++)
            {
                // Turns from one port to the next.
                (double x, double y) = (-layout.Spacing.X * waves.X[r], -layout.Spacing.Y * waves.Z[r]);
                (double along, double across) = layout.AlongX ? (x, y) : (y, x);
                float* table = factors + r * layout.FloatsPerRay;
                Write<TVec>(1, along * middle, -along, (layout.Length + 1) / 2, table, half);
                Write<TVec>(waves.Amplitude[r], waves.Phase[r] + along * middle, across, lines, table + 2 * half, RoundedGains.Pad(lines));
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
