using Fama.Numerics;

namespace Fama.Channels;

/// <summary>One thread's means of drawing the taps of a <see cref="WidebandModel"/>.</summary>
internal abstract class TapSampler
{
    /// <summary>Writes one link: a row along the ports for each tap, its padding left zero.</summary>
    public abstract void DrawLink(ref RandomStream random, Motion motion, double power, ComplexRows taps);
}
