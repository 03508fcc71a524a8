using Fama.ChannelModels;
using Fama.Components;
using Fama.Csi;
using Fama.Episodes;
using Fama.Selection;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Links;
using Fama.Simulation.Measuring;

namespace Fama.Simulation.Scenarios;

/// <summary>
/// Fama's own scenario keys. The order is that of the results' columns and rows, so keys keep their places relative to each other.
/// A key comes after the key that chooses its component.
/// </summary>
internal static class Keys
{
    public const double MostTrials = 1e12;

    public static readonly Key Preset, Seed, Model, Users, Snr, Interferer, Method;
    public static readonly Key RfChains, Modulation, Mcs, Covariance, Objective, Target, Sampling;
    public static readonly Key Outage, Extra, Trials, Precision, MaxTrials, Floor;

    static Keys()
    {
        var table = Table = new KeyTable();
        Preset = table.Add(Presets.Parameter, Stage.None);
        Seed = table.Add(GeneralParameters.Seed, Stage.Channel);
        Model = table.Add(GeneralParameters.Model, Stage.Channel);
        table.AddParameters(Model, later: [ModelParameters.Prbs, ModelParameters.Spacing]);

        Users = table.Add(GeneralParameters.Users, Stage.Users);
        Snr = table.Add(GeneralParameters.Snr, Stage.Acquisition);
        Interferer = table.Add(GeneralParameters.Interferer, Stage.Channel);
        Method = table.Add(GeneralParameters.Method, Stage.Selection);
        RfChains = table.Add(MethodParameters.RfChains, Stage.Selection);

        Modulation = table.AddSwitch(UncodedModem.Declaration, Stage.Link);
        Mcs = table.AddSwitch(CodedModemSettings.Declaration, Stage.Link);
        table.AddParameters(Mcs, later: [CodedModemSettings.Decoder, CodedModemSettings.Iterations]);
        Covariance = table.Add(GeneralParameters.Covariance, Stage.Acquisition);
        table.AddParameters(Covariance);
        table.AddSwitched([SoundingParameters.Declaration, CsiError.Declaration, Ageing.Declaration], Stage.Acquisition);
        table.AddParameters(Mcs);

        var wideband = new Condition("wideband channels", point => point.Has(Feature.Wideband) || point.FromFile);
        Objective = table.Add(MethodParameters.BandObjective, Stage.Selection, wideband);
        table.AddParameters(Method);
        table.AddSwitch(PortSpacing.Declaration, Stage.Selection);
        table.Add(GeneralParameters.Combiner, Stage.Selection);
        Target = table.Add(GeneralParameters.Target, Stage.None, new("users = \"max\"", point => point.SeeksMaxUsers));
        table.AddSwitched(BuiltInMetrics.All, Stage.None);
        Sampling = table.Add(Simulation.Sampling.Parameter, Stage.None);
        table.Add(FastPath.Without, Stage.Channel);

        var counted = new Condition(
            "a given number of users, or a search without a link",
            point => !(point.SeeksMaxUsers && point.HasLink));
        Outage = table.AddOfScenario(OutageMetric.Threshold, counted);
        Extra = table.AddOfScenario(BuiltInMetrics.Extra);
        Trials = table.AddOfScenario(StopRule.TrialsParameter);
        Precision = table.AddOfScenario(StopRule.PrecisionParameter);
        MaxTrials = table.AddOfScenario(StopRule.MaxTrialsParameter);
        Floor = table.AddOfScenario(StopRule.FloorParameter);
    }

    /// <summary>The table of a scenario that has no keys of its own. Where it may have some, ask its settings or its points.</summary>
    public static KeyTable Table { get; }

    public static IReadOnlyList<Key> All => Table.All;

    public static IReadOnlyList<Key> OfPoints => Table.OfPoints;

    public static Key Ports => Of(ModelParameters.Ports);
    public static Key Size => Of(ModelParameters.Size);
    public static Key Path => Of(FileModel.Path);
    public static Key TrainingSymbols => Of(Estimators.TrainingSymbols);

    public static Key Of(Parameter parameter) => Table.Of(parameter);

    public static Key? Find(string name) => Table.Find(name);

    /// <summary>The key that a column of the results is named after.</summary>
    public static Key? OfColumn(string column) => All.FirstOrDefault(key => key.Column == column);
}
