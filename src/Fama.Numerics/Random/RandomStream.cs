using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Fama.Numerics;

/// <summary>What a stream is for. The numbers are part of every stored result: never change one.</summary>
internal enum Purpose
{
    Channel = 1,
    Training = 2,
    Selection = 3,
    Symbols = 4,
    Noise = 5,
    Payload = 6,
    Sounding = 7,
    WeightSlot = 8,
    Ageing = 9,
    Retraining = 10,
    FastSymbols = 11,
    FastNoise = 12,
    SumStarts = 15,
    SumShakes = 16,
    PluginChannel = 17,
    OwnMethod = 18,
    SampleOrder = 20,
    RareMoves = 21,
    CsiError = 22,
    LaterCsiError = 23,
}

/// <summary>
/// The random numbers of one (seed, trial, slot, link, purpose). The key is hashed into the state of a <see cref="Xoshiro"/>
/// generator, so any trial can be drawn on any thread, in any order. Under rare-event sampling a
/// <see cref="VariateSource"/> stands in for the generator.
/// </summary>
internal struct RandomStream
{
    private readonly VariateSource? source;
    private readonly Purpose purpose;
    private readonly int link;
    private Xoshiro generator;

    [MethodImpl(Simd.Inline)]
    public RandomStream(TrialKey key, int link, Purpose purpose)
        : this(key.Seed, key.Trial, link, purpose, key.Slot)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RandomStream(long seed, long trial, int link, Purpose purpose, int slot = 0)
    {
        // A source holds the numbers of the first slot. Those of later ones are new at each step of a Markov chain.
        (source, this.purpose, this.link) = (slot == 0 ? VariateSource.Of(seed, trial) : null, purpose, link);
        if (source is not null)
        {
            source.Open(purpose, link);

            // Raw bits cannot be moved a little, so one variate stands for them all. No channel model reads any. One that did would
            // get new bits at each step of a chain, which mixes slowly but is still unbiased.
            if (purpose != Purpose.Channel) trial = BitConverter.DoubleToInt64Bits(Served(VariateKind.Bits));
        }

        generator = new Xoshiro(seed, trial, Xoshiro.StreamKey(link, purpose, slot));
    }

    [MethodImpl(Simd.Inline)]
    public ulong NextUInt64() => generator.Next();

    /// <summary>Uniform on (0, 1), never either end.</summary>
    [MethodImpl(Simd.Inline)]
    public double NextDouble() => source is null ? generator.NextUniform() : Served(VariateKind.Uniform);

    /// <summary>Uniform on 0 … bound − 1, with a bias below 2⁻³³.</summary>
    [MethodImpl(Simd.Inline)]
    public int NextBelow(int bound) => source is null ? generator.NextBelow(bound) : ServedBelow(bound);

    /// <summary>Brings a uniform choice of so many items to the front, whatever their order was: a partial Fisher–Yates shuffle.</summary>
    [MethodImpl(Simd.Hot)]
    public void Choose(Span<int> items, int count)
    {
        if (source is not null)
        {
            for (int i = 0; i < count; i++) Swap(items, i, i + ServedBelow(items.Length - i));
            return;
        }

        Xoshiro local = generator;
        for (int i = 0; i < count; i++) Swap(items, i, i + local.NextBelow(items.Length - i));
        generator = local;

        [MethodImpl(Simd.Inline)]
        static void Swap(Span<int> items, int a, int b) => (items[a], items[b]) = (items[b], items[a]);
    }

    [MethodImpl(Simd.Hot)]
    public void Fill(Span<ulong> target)
    {
        Xoshiro local = generator;
        foreach (ref ulong word in target) word = local.Next();
        generator = local;
    }

    [MethodImpl(Simd.Hot)]
    public void FillUniform(Row<double> target, int count)
    {
        if (source is not null)
        {
            ServeUniforms(target.First(count));
            return;
        }

        Xoshiro local = generator;
        foreach (ref double value in target.First(count)) value = local.NextUniform();
        generator = local;
    }

    /// <summary>Draws CN(0, power) entries and zeroes the padding.</summary>
    [MethodImpl(Simd.Inline)]
    public void FillGaussian(ComplexRow target, int count, double power = 1)
    {
        Bounds.CheckRange(0, Simd.Pad(count), Simd.Pad(target.Length));
        if (source is null) Simd.Run(new BoxMuller(ref generator, target, count, power));
        else ServeGaussians(target, count, Math.Sqrt(power));
    }

    [MethodImpl(Simd.Hot)]
    private readonly double Served(VariateKind kind) => source!.Next(purpose, link, kind, 1)[0];

    private readonly int ServedBelow(int bound) => (int)(Served(VariateKind.Choice) * bound);

    [MethodImpl(Simd.Hot)]
    private readonly void ServeUniforms(Span<double> target) =>
        source!.Next(purpose, link, VariateKind.Uniform, target.Length).CopyTo(target);

    [MethodImpl(Simd.Hot)]
    private readonly void ServeGaussians(ComplexRow target, int count, double amplitude)
    {
        ReadOnlySpan<double> parts = source!.Next(purpose, link, VariateKind.Gaussian, 2 * count);
        ReadOnlySpan<Complex> variates = MemoryMarshal.Cast<double, Complex>(parts);
        for (int i = 0; i < variates.Length; i++) target[i] = variates[i].Times(amplitude);
        for (int i = count; i < Simd.Pad(count); i++) target[i] = 0;
    }
}
