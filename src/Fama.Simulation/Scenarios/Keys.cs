using Fama.Simulation.Trials;

namespace Fama.Simulation.Scenarios;

/// <summary>
/// Every scenario key. The order is that of the columns and rows of the results. Checkpoints name a point by the keys that
/// apply to it, so a key added later must have no default: its absence has to mean the old behaviour.
/// </summary>
internal static class Keys
{
    public const string MaxUsers = "max";
    public const double MostTrials = 1e12;

    private static readonly List<Key> Table = [];

    private static readonly Condition Synthetic = new("channels that are not from a file", p => !p.FromFile);
    private static readonly Condition Spatial = new("channels with correlated ports", p => p.Model is not ("file" or "independent" or "awgn"));
    private static readonly Condition Scattering = new("model = \"finite-scattering\"", p => p.Model == "finite-scattering");
    private static readonly Condition Tapped = new("the cdl and tdl models", p => p.IsTapped);
    private static readonly Condition Clustered = new("the cdl models", p => p.Model.StartsWith("cdl", StringComparison.Ordinal));
    private static readonly Condition File = new("model = \"file\"", p => p.FromFile);
    private static readonly Condition Coded = new("a coded link (link.mcs)", p => p.IsCoded);
    private static readonly Condition Carried = new("a coded link or a cdl or tdl model", p => p.IsCoded || p.IsTapped);
    private static readonly Condition Wideband = new("wideband channels", p => p.IsTapped || p.FromFile);
    private static readonly Condition Estimated = new("covariance = \"sample\" or \"residual\"", p => p.Text(Covariance!) != "perfect");
    private static readonly Condition Searched = new("users = \"max\"", p => p.SeeksMaxUsers);
    private static readonly Condition Counted = new("a given number of users", p => !p.SeeksMaxUsers);

    public static readonly Key Preset = Add(new("preset", Stage.None, new NameReader("preset", () => Presets.Names)));
    public static readonly Key Seed = Add(new("seed", Stage.Channel, Whole(0, 9e15)) { Default = Setting.Of(1) });

    public static readonly Key Model = Add(new("channel.model", Stage.Channel, new NameReader("channel model", () => Models.Names)) { RequiredExample = "\"finite-scattering\"" });
    public static readonly Key Ports = Add(new("antenna.ports", Stage.Channel, new GridReader(Whole(1, Limits.Ports, "Use fewer ports."))) { RequiredExample = "\"150x3\"", Only = Synthetic });
    public static readonly Key Size = Add(new("antenna.size", Stage.Channel, new GridReader(Real(0, 1e4, "The unit is wavelengths: divide a length by the carrier's wavelength."))) { RequiredExample = "\"3x1.6\"", Only = Spatial });
    public static readonly Key RiceFactor = Add(new("channel.rice_factor", Stage.Channel, Real(0, 1e12, "It is linear, not in dB.")) { Default = Setting.Of(0), Only = Scattering });
    public static readonly Key Paths = Add(new("channel.paths", Stage.Channel, Whole(1, 10_000, "Use model = \"rich-scattering\" for endless paths.")) { Default = Setting.Of(50), Only = Scattering });
    public static readonly Key DelaySpread = Add(new("channel.delay_spread_ns", Stage.Channel, Real(0.01, WidebandModel.MaxDelaySpreadNs, "The unit is nanoseconds: write 30 for 30e-9 s.") with { AllowsZero = true }) { RequiredExample = "30", Only = Tapped });
    public static readonly Key Azimuth = Add(new("channel.azimuth", Stage.Channel, Names("azimuth", "table", "random")) { Default = new("table"), Only = Clustered });
    public static readonly Key Path = Add(new("channel.path", Stage.Channel, new TextValueReader()) { RequiredExample = "\"channels.mat\"", Only = File });
    public static readonly Key Var = Add(new("channel.var", Stage.Channel, new TextValueReader()) { Only = File });
    public static readonly Key Axes = Add(new("channel.axes", Stage.Channel, new AxesReader()) { Only = File });

    public static readonly Key Users = Add(new("link.users", Stage.Users, Whole(1, Limits.Users, "Use fewer users, or \"max\" to search for the most.") with { Word = MaxUsers }) { RequiredExample = "10" });
    public static readonly Key Snr = Add(new("link.snr_db", Stage.Estimate, Real(Limits.MinSnrDb, Limits.MaxSnrDb, "The unit is dB; 300 leaves no noise to speak of.")) { Default = Setting.Of(35) });
    public static readonly Key Interferer = Add(new("link.interferer_db", Stage.Channel, Real(-100, 100, "The unit is dB over the wanted link.")) { Default = Setting.Of(0) });
    public static readonly Key Method = Add(new("receiver.method", Stage.Selection, new MethodReader()) { RequiredExample = "\"ips\"" });
    public static readonly Key RfChains = Add(new("receiver.rf_chains", Stage.Selection, Whole(1, Limits.Ports)) { RequiredExample = "4" });
    public static readonly Key Modulation = Add(new("link.modulation", Stage.Link, new NameReader("modulation", () => LinkSettings.Modulations, ("4qam", "qpsk"), ("qam16", "16qam"), ("qam64", "64qam"), ("qam256", "256qam"))));
    public static readonly Key Mcs = Add(new("link.mcs", Stage.Link, Whole(0, 28)));
    public static readonly Key McsTable = Add(new("link.mcs_table", Stage.Link, Whole(1, 3)) { Default = Setting.Of(1), Only = Coded });

    // On a cdl or tdl channel the next two shape the draw as well: see Point.Identity.
    public static readonly Key Prbs = Add(new("carrier.prbs", Stage.Link, Whole(1, 275)) { RequiredExample = "52", Only = Carried });
    public static readonly Key Spacing = Add(new("carrier.spacing_khz", Stage.Link, Real(1, 1920, "The unit is kHz: 15, 30, 60 or 120 in 5G NR.")) { Default = Setting.Of(15), Only = Carried });
    public static readonly Key Bandwidth = Add(new("carrier.bandwidth_mhz", Stage.None, Real(0.01, 10_000, "The unit is MHz.")) { Only = Coded });
    public static readonly Key RePerPrb = Add(new("carrier.re_per_prb", Stage.Link, Whole(1, 168)) { Default = Setting.Of(156), Only = Coded });

    public static readonly Key Covariance = Add(new("receiver.covariance", Stage.Estimate, Names("covariance", "perfect", "sample", "residual")) { Default = new("perfect") });
    public static readonly Key TrainingSymbols = Add(new("receiver.training_symbols", Stage.Estimate, Whole(1, Training.MaxSymbols, "Use covariance = \"perfect\" for endless training.")) { Default = Setting.Of(1000), Only = Estimated });
    public static readonly Key Decoder = Add(new("receiver.decoder", Stage.Link, new NameReader("decoder", () => LinkSettings.Decoders, ("normalised-min-sum", "normalized-min-sum"))) { Default = new("min-sum"), Only = Coded });
    public static readonly Key Iterations = Add(new("receiver.iterations", Stage.Link, Whole(1, 1000)) { Default = Setting.Of(50), Only = Coded });
    public static readonly Key Objective = Add(new("receiver.objective", Stage.Selection, Names("objective", "rate", "sinr")) { Default = new("rate"), Only = Wideband });
    public static readonly Key Effort = Add(new("receiver.effort", Stage.Selection, Real(0.01, 10_000, "It is a multiple of the usual effort.")) { Default = Setting.Of(1), Only = ForMethod("multistart") });
    public static readonly Key MaxSets = Add(new("receiver.max_sets", Stage.None, Real(1, 1e18) with { Single = true }) { Default = Setting.Of(Limits.ExhaustiveSets), Only = ForMethod("eps") });
    public static readonly Key Rho = Add(new("cuma.rho", Stage.Selection, Real(0, 1)) { Default = Setting.Of(0.2), Only = ForMethod("cuma") });
    public static readonly Key MaxPorts = Add(new("cuma.max_ports", Stage.Selection, Whole(1, Limits.Ports)) { Default = Setting.Of(80), Only = ForMethod("cuma") });

    public static readonly Key Target = Add(new("measure.target", Stage.None, Real(1e-9, 0.999, "It is a fraction: 0.1 for 10%.")) { Default = Setting.Of(0.1), Only = Searched });

    // The rest belong to the scenario, not to a point.
    public static readonly Key Outage = Add(new("measure.outage_db", Stage.None, Real(-400, 400, "The unit is dB.")) { Only = Counted });
    public static readonly Key Trials = Add(new("stop.trials", Stage.None, Whole(1, MostTrials) with { Single = true }));
    public static readonly Key Precision = Add(new("stop.precision", Stage.None, Real(1e-6, 0.999, "It is a fraction: 0.1 for 10%.") with { Single = true }));
    public static readonly Key MaxTrials = Add(new("stop.max_trials", Stage.None, Whole(1, MostTrials) with { Single = true }));
    public static readonly Key Floor = Add(new("stop.floor", Stage.None, Real(1e-15, 0.999, "It is an error rate, such as 1e-4.") with { Single = true }));

    public static IReadOnlyList<Key> All => Table;

    /// <summary>The keys that a point has a value for.</summary>
    public static IReadOnlyList<Key> OfPoints { get; } = Table[..Outage.Index];

    public static Key? Find(string name) => Table.Find(key => key.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static Key Add(Key key)
    {
        key.Index = Table.Count;
        Table.Add(key);
        return key;
    }

    private static NumberReader Whole(double min, double max, string hint = "") => new(min, max, Whole: true, hint);

    private static NumberReader Real(double min, double max, string hint = "") => new(min, max, Whole: false, hint);

    private static NameReader Names(string what, params string[] names) => new(what, () => names);

    private static Condition ForMethod(string name) => new($"method = \"{name}\"", p => p.Method == name);
}
