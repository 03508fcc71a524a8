using Fama.Simulation.Links;

namespace Fama.Simulation.Measuring;

/// <summary>What one trial gave for one point.</summary>
internal readonly record struct Outcome(double SinrDb, double Rate, LinkErrors Link = default)
{
    public static Outcome Of(double sinr, double rate) => new(10 * Math.Log10(sinr), rate);
}
