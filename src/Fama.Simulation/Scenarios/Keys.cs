using Fama.Acquisition;
using Fama.Channels;
using Fama.Components;
using Fama.Selection;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Links;
using Fama.Simulation.Metrics;

namespace Fama.Simulation.Scenarios;

/// <summary>
/// Every scenario key. The order is that of the results' columns and rows, so keys keep their places relative to each other.
/// A key comes after the key that chooses its component.
/// </summary>
internal static class Keys
{
    public const double MostTrials = 1e12;

    private static readonly Dictionary<Parameter, Key> ByParameter;

    static Keys()
    {
        var table = new KeyTable();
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
        OfPoints = [.. table.Keys];

        // The rest belong to the scenario, not to a point.
        var counted = new Condition(
            "a given number of users, or a search without a link",
            point => !(point.SeeksMaxUsers && point.HasLink));
        Outage = table.Add(OutageMetric.Threshold, Stage.None, counted);
        Extra = table.Add(BuiltInMetrics.Extra, Stage.None);
        Trials = table.Add(StopRule.TrialsParameter, Stage.None);
        Precision = table.Add(StopRule.PrecisionParameter, Stage.None);
        MaxTrials = table.Add(StopRule.MaxTrialsParameter, Stage.None);
        Floor = table.Add(StopRule.FloorParameter, Stage.None);

        All = table.Keys;
        ByName = [.. OfPoints.OrderBy(key => key.Name, StringComparer.Ordinal)];
        ByParameter = All.ToDictionary(key => key.Parameter);
    }

    public static IReadOnlyList<Key> All { get; }

    /// <summary>The keys that a point has a value for.</summary>
    public static IReadOnlyList<Key> OfPoints { get; }

    /// <summary>The same in an order that no later key can change, for the names of stored work.</summary>
    public static IReadOnlyList<Key> ByName { get; }

    public static Key Preset { get; }
    public static Key Seed { get; }
    public static Key Model { get; }
    public static Key Users { get; }
    public static Key Snr { get; }
    public static Key Interferer { get; }
    public static Key Method { get; }
    public static Key RfChains { get; }
    public static Key Modulation { get; }
    public static Key Mcs { get; }
    public static Key Covariance { get; }
    public static Key Objective { get; }
    public static Key Target { get; }
    public static Key Sampling { get; }
    public static Key Outage { get; }
    public static Key Extra { get; }
    public static Key Trials { get; }
    public static Key Precision { get; }
    public static Key MaxTrials { get; }
    public static Key Floor { get; }

    public static Key Ports => Of(ModelParameters.Ports);
    public static Key Size => Of(ModelParameters.Size);
    public static Key Prbs => Of(ModelParameters.Prbs);
    public static Key Path => Of(FileModel.Path);
    public static Key TrainingSymbols => Of(Estimators.TrainingSymbols);
    public static Key Decoder => Of(CodedModemSettings.Decoder);

    public static Key Of(Parameter parameter) => ByParameter[parameter];

    public static Key? Find(string name) => All.FirstOrDefault(key => key.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The key that a column of the results is named after.</summary>
    public static Key? OfColumn(string column) => All.FirstOrDefault(key => key.Column == column);
}
