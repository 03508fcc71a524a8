using Fama.Components;

namespace Fama.Selection;

/// <summary>The settings that several selection methods share.</summary>
internal static class MethodParameters
{
    public static NumberParameter RfChains { get; } = new("receiver.rf_chains", 1, Limits.Ports, "n, the number of RF chains.")
    {
        Whole = true,
        Required = true,
        Example = "4",
        Label = "RF chains",
        Phrase = "{0} RF chains",
        PhraseOfOne = "1 RF chain",
    };

    public static ChoiceParameter BandObjective { get; } =
        new("receiver.objective", ["rate", "sinr"], "What one set of ports maximises over the subcarriers.") { Default = "rate" };

    public static NumberParameter Effort { get; } = new(
        "receiver.effort", 0.01, 10_000, "How hard a search tries, as a multiple of the usual.")
    {
        Default = "1",
        Hint = "It is a multiple of the usual effort.",
    };

    /// <summary>An effort that a library user gave.</summary>
    public static double CheckedEffort(double effort, string method) => effort >= Effort.Min && effort <= Effort.Max
        ? effort
        : throw new InputException(
            FormattableString.Invariant($"The effort of {method} is {effort}. Use 0.01 to 10000; the default is 1."));

    public static int Chains(this Arguments arguments) => arguments.Whole(RfChains);

    public static Objective Objective(this Arguments arguments) =>
        arguments.Find(BandObjective) == "sinr" ? Fama.Objective.Sinr : Fama.Objective.Rate;

    public static Criterion Criterion(this Arguments arguments) => FastPath.SinrUpdates.Admits(arguments)
        ? new UpdatedSinrCriterion(arguments.Objective(), FastPath.PortScreen.Admits(arguments), FastPath.RoundedComb.Admits(arguments))
        : new SinrCriterion(arguments.Objective());
}
