namespace Fama.Csi;

/// <summary>The sizes of one estimate.</summary>
/// <param name="Ports">N.</param>
/// <param name="Symbols">T.</param>
/// <param name="NoisePower">σ².</param>
internal readonly record struct TrainingSetup(int Ports, int Symbols, double NoisePower);
