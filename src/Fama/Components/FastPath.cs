namespace Fama.Components;

/// <summary>
/// A way through some stages of a trial that only saves time. It lists the keys that it understands, and declines a point at which
/// any other key of those stages is off its default. So a new key takes the plain way until somebody adds it here.
/// </summary>
/// <param name="name">What <c>measure.without</c> calls it.</param>
/// <param name="first">The first stage that it stands in for, or makes assumptions about.</param>
/// <param name="last">The last such stage.</param>
/// <param name="keys">The names of the keys that it understands.</param>
internal sealed class FastPath(string name, Stage first, Stage last, params string[] keys)
{
    private static readonly string[] IdealAntenna = ["seed", "channel.model", "antenna.ports", "antenna.size", "link.interferer_db"];
    private static readonly string[] Training = ["link.snr_db", "receiver.covariance", "receiver.training_symbols"];
    private static readonly string[] Ageing = ["receiver.delay_ms", "receiver.weights", "channel.doppler_hz"];
    private static readonly string[] Search =
        ["receiver.method", "receiver.rf_chains", "receiver.max_sets", "receiver.effort", "receiver.combiner"];

    /// <summary>A flat channel is held as the few numbers that define it, and expanded only at the ports that are used.</summary>
    public static FastPath CompactChannel { get; } =
        new("compact-channel", Stage.Channel, Stage.Channel, [.. IdealAntenna, "channel.rice_factor", "channel.paths"]);

    /// <summary>The same for that channel at a later time.</summary>
    public static FastPath CompactAgeing { get; } = new("compact-ageing", Stage.Acquisition, Stage.Acquisition,
        [.. Training, .. Ageing, "sounding.observed_ports", "sounding.pattern", "sounding.prior", "sounding.pilot_symbols",
            "antenna.ports", "antenna.size"]);

    /// <summary>The sample covariance of a long training is drawn from its distribution, without the samples.</summary>
    public static FastPath TrainingShortcut { get; } =
        new("training-shortcut", Stage.Acquisition, Stage.Acquisition, [.. Training, .. Ageing]) { DrawsOtherNumbers = true };

    /// <summary>On a band, that shortcut works on the few coordinates that plane waves have on the aperture.</summary>
    public static FastPath ApertureBasis { get; } = new("aperture-basis", Stage.Channel, Stage.Acquisition,
        [.. IdealAntenna, .. Training, .. Ageing, "link.users", "channel.delay_spread_ns", "channel.azimuth", "channel.bearing_deg",
            "carrier.prbs", "carrier.spacing_khz"]);

    /// <summary>The paper's updates score all candidates of a search's step at once.</summary>
    public static FastPath SinrUpdates { get; } = new("sinr-updates", Stage.Selection, Stage.Selection,
        [.. Search, "receiver.objective", "receiver.min_spacing", "antenna.ports", "antenna.size",
            "receiver.chain_ports", "cuma.rho", "cuma.max_ports"]);

    /// <summary>On a compact channel, single precision rules out all but a few ports in each step of IPS.</summary>
    public static FastPath PortScreen { get; } = new("port-screen", Stage.Selection, Stage.Selection, Search);

    /// <summary>On a large band, IPS and SS read the interferers' gains from a copy in single precision.</summary>
    public static FastPath RoundedComb { get; } = new("rounded-comb", Stage.Selection, Stage.Selection, [.. Search, "receiver.objective"]);

    /// <summary>Trials that want only the SINR of the best port run together, one in each lane of a vector.</summary>
    public static FastPath SideBySide { get; } = new("side-by-side", Stage.Channel, Stage.Selection,
        [.. IdealAntenna, "link.users", "link.snr_db", "receiver.method", "receiver.rf_chains"]);

    /// <summary>The gains that a user's function was shown serve as the true channel, which is then not drawn again.</summary>
    public static FastPath KeptDraws { get; } = new("kept-draws", Stage.Acquisition, Stage.Acquisition, "link.snr_db");

    /// <summary>Python's <c>select</c> runs SS or IPS on several narrowband samples at once. No scenario takes this path.</summary>
    public static FastPath GreedySamples { get; } = new("greedy-samples", Stage.Channel, Stage.Selection,
        ["seed", "channel.model", "antenna.ports", "link.users", "link.snr_db", "receiver.method", "receiver.rf_chains"]);

    /// <summary>Those that a scenario's trials can take.</summary>
    public static IReadOnlyList<FastPath> All { get; } =
        [CompactChannel, CompactAgeing, TrainingShortcut, ApertureBasis, SinrUpdates, PortScreen, RoundedComb, SideBySide, KeptDraws];

    /// <summary>The one switch that forces the plain way.</summary>
    public static ChoiceParameter Without { get; } = new(
        "measure.without",
        ["nothing", "fast-paths", .. All.Select(path => path.Name)],
        "Leaves out all fast paths or one of them, to check a result against the plain and much slower way.")
    {
        Default = "nothing",
        Noun = "fast path",
        Phrase = "without {0}",
    };

    public string Name => name;

    public Stage First => first;

    public Stage Last => last;

    public IReadOnlyList<string> Keys => keys;

    /// <summary>Whether it agrees with the plain way in distribution only, and not draw by draw.</summary>
    public bool DrawsOtherNumbers { get; init; }

    /// <summary>Whether it has done any work since this was cleared. The tests need that, since no result shows it.</summary>
    public bool HasRun { get; set; }

    public bool Admits(Arguments arguments) =>
        arguments.Find(Without) is var without && without != "fast-paths" && without != name
        && arguments.Departures(first, last).All(parameter => parameter == Without || keys.Contains(parameter.Name));

    // Threads share the flag, so it is written only once.
    public void NoteRun()
    {
        if (!HasRun) HasRun = true;
    }
}
