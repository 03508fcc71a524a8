namespace Fama.Numerics;

/// <summary>Names one slot of one trial. Every random number in it follows from this key.</summary>
/// <param name="Seed">The scenario's seed.</param>
/// <param name="Trial">The trial's number, from 0.</param>
/// <param name="Slot">From 0, and below 2²⁴. The channel's draw belongs to the whole trial, and takes no slot.</param>
internal readonly record struct TrialKey(long Seed, long Trial, int Slot = 0);
