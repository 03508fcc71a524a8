using Fama.ChannelModels;
using Fama.Components;
using Fama.Simulation.Measuring;
using Fama.Simulation.Plugins;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;
using Fama.Threading;

namespace Fama.Simulation;

/// <summary>A checked sweep, as a scenario file describes it. It is immutable.</summary>
public sealed partial class Scenario
{
    internal const int MostThreads = 4096;

    private readonly SharedWhileHeld<string, ChannelModel> models = new();
    private readonly SharedWhileHeld<(string Channel, int Users, bool Rounded), double[]> measuredPowers = new();

    /// <summary>Expands and checks the settings. One from a checkpoint was checked when it ran, and cannot be refused now.</summary>
    internal Scenario(Settings settings, ScenarioFiles files, int? storedFormat = null)
    {
        bool stored = storedFormat is not null;
        settings = stored ? settings : FileNames.In(settings);
        (Settings, Files, Plans) = (settings, files, new ReceiverPlans(ModelOf));
        Stop = StopRule.Of(settings) with { FloorOfFormat1 = storedFormat == 1 };
        Extras = [.. BuiltInMetrics.All.Where(metric => settings[Keys.Extra]?.Values.Any(value => value.Component == metric) ?? false)];

        var checks = new Checks(this);
        List<Point> points = Sweep.Expand(settings, point => files.FactsOf(point).Users);
        var idle = new IdleKeys(settings, points);
        if (!stored)
        {
            points.ForEach(checks.Refuse);
            idle.Refuse();
        }

        var obstacles = points.Select(checks.Obstacle).OfType<Obstacle>().ToList();
        if (obstacles.Count == points.Count)
            throw settings.Refusal(obstacles[0].Key, $"{obstacles[0].Reason}. {obstacles[0].Fix}");

        Points = points.FindAll(point => checks.Obstacle(point) is null);
        ShardsByTrial = Stop is { Precision: null, Floor: null } && !Points.Any(point => point.SeeksMaxUsers);
        if (!stored)
        {
            checks.RefuseUnequalScales();
            checks.RefuseEndlessSearches();
        }

        var skips = obstacles.GroupBy(obstacle => obstacle.Reason.ToString()).Take(10)
            .Select(kind => settings.At(kind.First().Key, $"{kind.Key}: {Plural.Of(kind.Count(), "point")} skipped."));
        Slips = [.. files.Warnings.Select(Message.Of), .. skips, .. idle.Warnings(), .. new ScenarioWarnings(this).All()];
        Warnings = [.. Slips.Select(slip => FileNames.Within(slip.ToString(), settings))];
    }

    /// <summary>
    /// What looks like a slip, though the scenario can run: a doubtful unit, a key without effect, points that are skipped.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The same, for an interface that spells the keys in its own way.</summary>
    internal IReadOnlyList<Message> Slips { get; }

    internal Settings Settings { get; }

    internal IReadOnlyList<Point> Points { get; }

    internal StopRule Stop { get; }

    internal ScenarioFiles Files { get; }

    internal ReceiverPlans Plans { get; }

    internal PrefixCheck Prefix { get; } = new();

    /// <summary>The metrics that <c>measure.extra</c> asks for.</summary>
    internal IReadOnlyList<Metric> Extras { get; }

    /// <summary>The SINR thresholds of the outage, in dB.</summary>
    internal IEnumerable<double> ThresholdsDb => Values(Keys.Outage).Select(threshold => threshold.Number);

    /// <summary>The keys of the points that are given several values.</summary>
    internal IEnumerable<Key> Varying => Settings.Table.OfPoints.Where(key => Settings[key]?.Values.Count > 1);

    /// <summary>Whether the trials are known beforehand, so that shards can split each point's trials rather than the points.</summary>
    internal bool ShardsByTrial { get; }

    /// <summary>Reads and checks a scenario file.</summary>
    /// <param name="path">The TOML file. A relative <c>channel.path</c> starts from its folder.</param>
    /// <param name="overrides">Assignments such as <c>link.snr_db=20</c>, as for <c>fama run --set</c>.</param>
    /// <param name="methods">Your own methods, which <c>receiver.method</c> may then name.</param>
    /// <exception cref="InputException">The scenario is refused. The message names the line and the fix.</exception>
    public static Scenario Load(string path, IEnumerable<string>? overrides = null, IEnumerable<IPortSelector>? methods = null) =>
        Create(ScenarioText.Read(path), path, FolderOf(path), overrides, Declare(methods));

    /// <summary>Checks a scenario that is given as text.</summary>
    /// <param name="toml">The scenario. A relative <c>channel.path</c> starts from the current folder.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="overrides">Assignments such as <c>link.snr_db=20</c>, as for <c>fama run --set</c>.</param>
    /// <param name="methods">Your own methods, which <c>receiver.method</c> may then name.</param>
    /// <exception cref="InputException">The scenario is refused. The message names the line and the fix.</exception>
    public static Scenario Parse(
        string toml, string name = "scenario", IEnumerable<string>? overrides = null, IEnumerable<IPortSelector>? methods = null)
    {
        ArgumentNullException.ThrowIfNull(toml);
        return Create(toml, name, "", overrides, Declare(methods));
    }

    /// <summary>Checks a scenario. Channel files are looked for from <paramref name="folder"/>, and read through once.</summary>
    internal static Scenario Create(
        string toml,
        string name,
        string folder,
        IEnumerable<string>? overrides,
        IReadOnlyList<Plugin>? own,
        CancellationToken cancellation = default)
    {
        var settings = new Settings(name, TomlEntries.Parse(toml, name), (overrides ?? []).Select(TomlEntries.ParseOverride), own ?? []);
        return new Scenario(settings, new ScenarioFiles(settings, folder, cancellation));
    }

    /// <summary>Where a scenario file's relative paths start.</summary>
    internal static string FolderOf(string path) => Path.GetDirectoryName(path) ?? "";

    internal static int ThreadCount(int threads) => threads switch
    {
        0 => Environment.ProcessorCount,
        > 0 and <= MostThreads => threads,
        _ => throw new InputException(
            $"{threads} threads is outside the limits. Give 1 to {MostThreads}, or leave it out to use all cores."),
    };

    internal FileFacts? FileOf(Point point) => point.FromFile ? Files.FactsOf(point) : null;

    internal int PortsOf(Point point) => FileOf(point)?.Ports ?? point.Antenna().Ports;

    /// <summary>The ports that a method chooses among: only the observed ones under a sounding without a prior.</summary>
    internal int CandidatesOf(Point point) => point.Sounding is { Prior: null } rule ? rule.ObservedPorts : PortsOf(point);

    /// <summary>The ports that a point with a given number of users observes. Null where it knows every port.</summary>
    internal int[]? ObservedPortsOf(Point point) => Plans.SoundingOf(point) is { } plan
        ? plan.Pattern(Noise.FromSnrDb(point.SnrDb).Power / plan.Rule.PilotsFor(point.Users) / ModelOf(point).MeanPower)
        : null;

    /// <summary>A point's model. Points and threads share it while any holds it, and with it whatever it works out once.</summary>
    internal ChannelModel ModelOf(Point point) =>
        point.FromFile ? Files.ModelOf(point) : models.Get(ModelName(point), point.Create<ChannelModel>);

    /// <summary>The same for points that have the same model.</summary>
    internal static string ModelName(Point point) => point.With(Keys.Seed, null).With(Keys.Interferer, null).Identity(Stage.Channel);

    /// <summary>The mean power of each link of a user's channel function. All threads share one measurement.</summary>
    internal double[] MeasuredPowers(Point point, int users, bool rounded, CancellationToken cancellation) => measuredPowers.Get(
        (point.Identity(Stage.Channel), users, rounded),
        () => PluginChannel.MeanPowers(ModelOf(point), users, Stop.Trials, rounded, cancellation));

    /// <summary>The draws on which a point measures those powers, or 0 if it needs none.</summary>
    internal int TrialsForPower(Point point) => point.HasPluginChannel && (point.Sounding is not null || point.Has(Feature.CsiError))
        ? PluginChannel.TrialsForPower(Stop.Trials, rounded: point.Sounding is not null)
        : 0;

    /// <summary>The threshold whose outage stands in for a point's error rate: the only one, where the point has no link.</summary>
    internal double? OutageTargetDb(Point point) => !point.HasLink && Values(Keys.Outage) is [var only] ? only.Number : null;

    /// <summary>The metrics that a point reports, in the order of their rows.</summary>
    internal List<Metric> MetricsOf(Point point) =>
    [
        .. BuiltInMetrics.All.Where(metric =>
            (!metric.IsExtra || Extras.Contains(metric)) && metric.ObstacleAt(point, ThresholdsDb.Any()) is null),
    ];

    /// <summary>The values that a key takes in the sweep, with presets and defaults filled in.</summary>
    internal IReadOnlyList<Setting> Values(Key key)
    {
        if (!key.IsOfScenario)
            return [.. Points.Select(point => point[key]).OfType<Setting>().Distinct()];
        if (key == Keys.Precision)
            return Stop.Precision is { } precision ? [Setting.Of(precision)] : [];
        if (key == (Stop.Precision is null ? Keys.Trials : Keys.MaxTrials))
            return [Setting.Of(Stop.Trials)];
        return Settings[key]?.Values ?? [];
    }

    private static Plugin[] Declare(IEnumerable<IPortSelector>? methods) =>
        [.. (methods ?? []).Select(method => new Plugin(Keys.Method, CustomSelector.Declare(method)))];
}
