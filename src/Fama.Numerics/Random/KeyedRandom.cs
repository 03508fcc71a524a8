namespace Fama.Numerics;

/// <summary>A <see cref="RandomStream"/> in the form that a user's code expects. It overrides all that the base draws by itself.</summary>
internal sealed class KeyedRandom() : Random(0)
{
    private RandomStream stream;

    public KeyedRandom Start(TrialKey key, Purpose purpose)
    {
        stream = new RandomStream(key, link: 0, purpose);
        return this;
    }

    public override int Next() => stream.NextBelow(int.MaxValue);

    public override int Next(int minValue, int maxValue) => (int)NextInt64(minValue, maxValue);

    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    protected override double Sample() => stream.NextDouble();
}
