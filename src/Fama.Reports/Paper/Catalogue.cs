using Fama.Reports.Paper.Figures;

namespace Fama.Reports.Paper;

/// <summary>The paper's seven figures, then Fama's own. A new one is a file in Figures and a line here.</summary>
internal static class Catalogue
{
    public static IReadOnlyList<Figure> All(Effort effort) =>
    [
        Operations.Create(),
        SerAgainstSnr.Create(effort),
        Bounds.Create(effort),
        SerAgainstUsers.Create(effort),
        BlerAgainstEfficiency.Create(effort),
        Gain.Create(effort),
        WidebandGain.Create(effort),
        BetterSearch.Create(effort),
        TrainingLength.Create(effort),
        BuildableReceiver.Create(effort),
        ChosenSums.Create(effort),
    ];
}
