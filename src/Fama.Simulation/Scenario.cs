using System.Collections.Concurrent;
using System.Text;
using Fama.Selection;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;
using Fama.Simulation.Trials;

namespace Fama.Simulation;

/// <summary>A checked sweep, as a scenario file describes it. It is immutable.</summary>
public sealed class Scenario
{
    private const int LargestFile = 4 << 20, MostThreads = 4096;

    private readonly ConcurrentDictionary<string, Lazy<ChannelModel>> models = [];
    private readonly Method[] methods;

    private Scenario(Settings settings, IEnumerable<IPortSelector> ownMethods, ScenarioFiles files)
    {
        (Settings, Files, Stop) = (settings, files, StopRule.Of(settings));
        methods = [.. Methods.All, .. ownMethods.Select(Method.From)];
        var checks = new Checks(this);
        var points = Sweep.Expand(settings, point => files.FactsOf(point).Users);
        points.ForEach(checks.Refuse);

        var skipped = points.Select(checks.Obstacle).Where(obstacle => obstacle is not null).Select(obstacle => obstacle!.Value).ToList();
        if (skipped.Count == points.Count)
            throw settings.Refusal(skipped[0].Key, $"{skipped[0].Reason}. Lower it.");
        var skips = skipped.CountBy(obstacle => obstacle).Take(10).Select(kind => settings.At(kind.Key.Key, $"{kind.Key.Reason}: {Plural.Of(kind.Value, "point")} skipped."));
        Points = points.FindAll(point => checks.Obstacle(point) is null);
        ShardsByTrial = Stop is { Precision: null, Floor: null } && !Points.Any(point => point.SeeksMaxUsers);
        checks.RefuseEndlessSearches();
        Warnings = [.. files.Warnings, .. skips, .. checks.Warnings()];
    }

    /// <summary>What looks like a slip, though the scenario can run: a doubtful unit, a key without effect, points that are skipped.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Settings Settings { get; }

    internal IReadOnlyList<Point> Points { get; }

    internal StopRule Stop { get; }

    internal ScenarioFiles Files { get; }

    /// <summary>The keys of the points that are given several values.</summary>
    internal IEnumerable<Key> Varying => Keys.OfPoints.Where(key => Settings[key]?.Values.Count > 1);

    /// <summary>Whether the trials are known beforehand, so that shards can split each point's trials rather than the points.</summary>
    internal bool ShardsByTrial { get; }

    /// <summary>Reads and checks a scenario file.</summary>
    /// <param name="path">The TOML file. A relative <c>channel.path</c> starts from its folder.</param>
    /// <param name="overrides">Assignments such as <c>link.snr_db=20</c>, as for <c>fama run --set</c>.</param>
    /// <param name="methods">Your own methods, which <c>receiver.method</c> may then name.</param>
    /// <exception cref="InputException">The scenario is refused. The message names the line and the fix.</exception>
    public static Scenario Load(string path, IEnumerable<string>? overrides = null, IEnumerable<IPortSelector>? methods = null) =>
        Create(ReadText(path), path, FolderOf(path), overrides, methods);

    /// <summary>Checks a scenario that is given as text.</summary>
    /// <param name="toml">The scenario. A relative <c>channel.path</c> starts from the current folder.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="overrides">Assignments such as <c>link.snr_db=20</c>, as for <c>fama run --set</c>.</param>
    /// <param name="methods">Your own methods, which <c>receiver.method</c> may then name.</param>
    /// <exception cref="InputException">The scenario is refused. The message names the line and the fix.</exception>
    public static Scenario Parse(string toml, string name = "scenario", IEnumerable<string>? overrides = null, IEnumerable<IPortSelector>? methods = null)
    {
        ArgumentNullException.ThrowIfNull(toml);
        return Create(toml, name, "", overrides, methods);
    }

    /// <summary>Simulates the sweep in memory. The rows are those that <c>fama run</c> writes.</summary>
    /// <param name="threads">0 for all cores. The results do not depend on it.</param>
    /// <param name="progress">Told the share that is done, from 0 to 1, on the calling thread.</param>
    /// <param name="cancellation">Ends the run with an <see cref="OperationCanceledException"/>.</param>
    public Results Run(int threads = 0, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var plan = new Plan(this, Shard.Whole, []);
        new Scheduler(plan, ThreadCount(threads)).Run(progress, null, cancellation);
        return plan.Finished ? plan.Results() : throw new OperationCanceledException(cancellation);
    }

    /// <summary>The scenario of a checkpoint. It opens no channel file, so it gives results but cannot run.</summary>
    internal static Scenario Restore(string name, IEnumerable<Entry> entries, Dictionary<string, FileFacts> files) => new(new Settings(name, entries, [], []), [], new ScenarioFiles(files));

    internal static int ThreadCount(int threads) => threads switch
    {
        0 => Environment.ProcessorCount,
        > 0 and <= MostThreads => threads,
        _ => throw new InputException($"{threads} threads is outside the limits. Give 1 to {MostThreads}, or leave it out to use all cores."),
    };

    internal FileFacts? FileOf(Point point) => point.FromFile ? Files.FactsOf(point) : null;

    internal int PortsOf(Point point) => FileOf(point)?.Ports ?? point.PortGrid.Item1 * point.PortGrid.Item2;

    internal ChannelModel ModelOf(Point point) => point.FromFile ? Files.ModelOf(point) : models.GetOrAdd(ModelName(point), _ => new(() => Models.Create(point))).Value;

    internal PortSelector SelectorOf(Point point) => Array.Find(methods, method => method.Name == point.Method)!.Create(Models.MethodOptions(point));

    /// <summary>The values that a key takes in the sweep, with presets and defaults filled in.</summary>
    internal IReadOnlyList<Setting> Values(Key key)
    {
        if (key.Index < Keys.OfPoints.Count)
            return [.. Points.Select(point => point[key]).OfType<Setting>().DistinctBy(value => value.Text)];
        if (key == Keys.Outage)
            return Settings[key]?.Values ?? [];
        double? value = key == Keys.Precision ? Stop.Precision : key == Keys.Floor ? Stop.Floor : (key == Keys.Trials) == Stop.Precision is null ? Stop.Trials : null;
        return value is { } number ? [Setting.Of(number)] : [];
    }

    private static string ModelName(Point point) => point.With(Keys.Seed, null).With(Keys.Interferer, null).Identity(Stage.Channel);

    /// <summary>Checks a scenario. Channel files are looked for from <paramref name="folder"/>, and read through once.</summary>
    internal static Scenario Create(string toml, string name, string folder, IEnumerable<string>? overrides, IEnumerable<IPortSelector>? methods, CancellationToken cancellation = default)
    {
        IPortSelector[] own = [.. methods ?? []];
        var names = Methods.All.Select(method => method.Name).ToList();
        foreach (var method in own)
        {
            if (Spelling.Fold(method.Name).Length == 0 || method.Name.Contains(',') || Spelling.Match(method.Name, names) is not null)
                throw new InputException($"A method of your own cannot be called '{method.Name}'. Give it a name of its own, without a comma.");
            names.Add(method.Name);
        }
        var settings = new Settings(name, TomlEntries.Parse(toml, name), (overrides ?? []).Select(TomlEntries.ParseOverride), [.. own.Select(method => method.Name)]);
        return new Scenario(settings, own, new ScenarioFiles(point => Open(point, settings, folder, cancellation)));
    }

    /// <summary>Where a scenario file's relative paths start.</summary>
    internal static string FolderOf(string path) => Path.GetDirectoryName(path) ?? "";

    private static FileChannelModel Open(Point point, Settings settings, string folder, CancellationToken cancellation)
    {
        try
        {
            return FileChannelModel.Open(Path.Combine(folder, point.Text(Keys.Path)), point[Keys.Var]?.Text, point[Keys.Axes]?.Text, cancellation);
        }
        catch (InputException refusal)
        {
            throw settings.Refusal(Keys.Path, refusal.Message);
        }
    }

    internal static string ReadText(string path)
    {
        if (!File.Exists(path))
            throw new InputException($"{path}: {(Directory.Exists(path) ? "this is a folder, not a scenario file" : "no such file")}. fama init writes a scenario to start from.");
        try
        {
            // The reader follows a byte-order mark, so UTF-16 from PowerShell or Notepad works too.
            using var reader = new StreamReader(path);
            var text = new StringBuilder();
            Span<char> block = stackalloc char[4096];
            while (reader.Read(block) is > 0 and var count)
            {
                if (text.Append(block[..count]).Length > LargestFile || block[..count].Contains('\0'))
                    throw new InputException($"{path}: this is not a scenario, which is a short TOML text. For a file of channels, use fama select.");
            }

            // Windows' own code page, which has × too, shows as characters that UTF-8 cannot read.
            return text.ToString() is var utf8 && utf8.Contains('\ufffd') && new FileInfo(path).Length > 0 ? File.ReadAllText(path, Encoding.Latin1) : utf8;
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new InputException($"{path}: you may not read this file. Change its permissions.", denied);
        }
    }
}
