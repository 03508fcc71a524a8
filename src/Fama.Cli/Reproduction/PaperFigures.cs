using Fama.Cli.Plots;

namespace Fama.Cli.Reproduction;

/// <summary>
/// The paper's seven figures and two of Fama's own. A quick run has fewer points and trials than a full one and nothing else
/// changed; its points are among the full run's, so that a full run goes on from it.
/// </summary>
internal sealed class PaperFigures(bool full)
{
    public const string Sparse6 = "6ghz-sparse", Compact6 = "6ghz-compact", Sparse26 = "26ghz-sparse", Compact26 = "26ghz-compact";

    /// <summary>The panel of the few draws on which exhaustive search goes beyond two chains.</summary>
    public const string Exact6 = "6ghz-compact (few draws)";

    private const string Qpsk = "link.modulation=qpsk", TenUsers = "link.users=10", MostUsers = "link.users=max";
    private const string AllMethods = "receiver.method=eps,ips,dps,ss,cuma", FastMethods = "receiver.method=ips,ss,cuma", Eps = "receiver.method=eps";
    private const string TwoChains = "receiver.rf_chains=2", AllChains = "receiver.rf_chains=2,4,8";

    private static readonly string[] MethodsAndChains = ["method", "rf_chains"], ByPanel = [Figure.PanelColumn];

    public IReadOnlyList<Figure> All => [Operations(), SerAgainstSnr(), Bounds(), SerAgainstUsers(), Bler(), Gain(), WidebandGain(), Search(), Training()];

    private static Figure Operations() => new(
        "1",
        "Multiplications in one selection against RF chains, by the paper's formulas, for 10 users.",
        [],
        new PlotChoice("multiplications") { X = "rf_chains", Panels = ["ports"] })
    {
        Complete = _ => FormulaRows.Operations(),
        Finish = chart => chart with { SharedY = false },
    };

    private Figure SerAgainstSnr()
    {
        string[] link = [TenUsers, Qpsk, Pick("link.snr_db=-10,-5,0,5,10,15,20,25,35", "link.snr_db=-10:2.5:40")];
        string[] stop = Stop(0.1, 2_500, 0.02, 20_000);
        return new(
            "2",
            "SER against SNR at 6 GHz, with 10 users and QPSK.",
            [
                Part(Sparse6, "", 10, 130, [AllMethods, AllChains, .. link, .. stop, "stop.floor=1e-5"]),

                // The claims compare the methods here, where they lie close together or make few errors.
                Part(Sparse6, "35db", 20, 100, [AllMethods, AllChains, TenUsers, Qpsk, .. Stop(0.01, 20_000, 0.005, 100_000)]),
                .. Compared(Compact6, (2, 30), (1, 10), [.. link, .. stop]),
            ],
            new PlotChoice("ser") { X = "snr_db", Series = MethodsAndChains, Panels = ByPanel })
        { Finish = Above(1e-5) };
    }

    private Figure Bounds()
    {
        string[] rest = [Qpsk, Pick("link.users=3:10,12,14,16,20", "link.users=3:20"), .. Stop(0.1, 4_000, 0.03, 30_000), "stop.floor=1e-4"];
        return new(
            "3",
            "The bounds on the average symbol error probability beside simulated SER, at 6 GHz with QPSK. The upper bound does not depend on the ports.",
            [
                Part(Sparse6, "", 2, 20, ["receiver.method=eps,ips,dps", "receiver.rf_chains=2,4", .. rest]),
                Part(Compact6, "", 1, 10, ["receiver.method=ips", "receiver.rf_chains=2,4", .. rest]),
                Part(Compact6, "eps", 3, 25, [Eps, TwoChains, .. rest]),
            ],
            new PlotChoice("ser") { X = "users", Series = ["method", "ports"], Panels = ["rf_chains"] })
        { ByPorts = true, Complete = FormulaRows.WithBounds, Finish = Above(1e-4) };
    }

    private Figure SerAgainstUsers()
    {
        string[] rest = [Qpsk, .. Stop(0.1, 3_000, 0.05, 20_000), "stop.floor=1e-4"];
        string low = Pick("link.users=3:10,12,14,15,16,20,24,30", "link.users=2:20,22:2:30");
        string high = Pick("link.users=4,6,8,12,16,20,30,40,60", "link.users=2:2:20,25:5:40,50,60");
        return new(
            "4",
            "SER against users for the four presets, with QPSK at 35 dB.",
            [
                Part(Sparse6, "", 10, 100, [AllMethods, AllChains, low, .. rest]),
                .. Compared(Compact6, (3, 30), (3, 25), [low, .. rest]),
                .. Compared(Sparse26, (2, 25), (1, 10), [high, .. rest]),
                .. Compared(Compact26, (4, 40), (9, 70), [high, .. rest]),
            ],
            new PlotChoice("ser") { X = "users", Series = MethodsAndChains, Panels = ByPanel })
        { Finish = Above(1e-4) };
    }

    private Figure Bler()
    {
        string[] keys = [TenUsers, Pick("link.mcs=0,1,2,3,4,6,8,11,14,18,22,24,26,28", "link.mcs=0:28"), .. Stop(0.3, 600, 0.15, 8_000), "stop.floor=1e-3"];
        return new(
            "5",
            "BLER against spectral efficiency from MCS 0 to 28, with 10 users.",
            [.. Compared(Compact6, (20, 200), (3, 25), keys), .. Compared(Compact26, (20, 240), (3, 35), keys)],
            new PlotChoice("bler") { X = ChartBuilder.Efficiency, Series = MethodsAndChains, Panels = ByPanel });
    }

    private Figure Gain()
    {
        string[] keys = [MostUsers, Pick("link.mcs=0,2,4,9,14,20,28", "link.mcs=0:9,12:2:28"), .. Stop(0.15, 160, 0.06, 600)];

        // The claims are about MCS 0, where CUMA's BLER rises so slowly with the users that its gain needs many trials.
        string[] lowest = [FastMethods, AllChains, MostUsers, "link.mcs=0", .. Stop(0.08, 500, 0.03, 4_000)];
        return GainFigure("6", "finite scattering",
        [
            .. Compared(Compact6, (13, 160), (3, 30), keys), Part(Compact6, "mcs-0", 8, 60, lowest),
            .. Compared(Compact26, (27, 300), (4, 45), keys), Part(Compact26, "mcs-0", 15, 140, lowest),
        ]);
    }

    private Figure WidebandGain()
    {
        string[] keys = [MostUsers, Pick("link.mcs=0,4,14,28", "link.mcs=0,1,2,4,6,9,14,20,28"), .. Stop(0.2, 48, 0.05, 300)];
        string[] fewer = Stop(0.2, 48, 0.08, 96);
        return GainFigure("7", "CDL-C at 6 GHz and CDL-E at 26 GHz",
        [
            .. Compared(Compact6, (33, 400), (18, 80), ["channel.model=cdl-c", "channel.delay_spread_ns=30", .. keys], fewer),
            .. Compared(Compact26, (63, 760), (78, 330), ["channel.model=cdl-e", "channel.delay_spread_ns=20", .. keys], fewer),
        ]);
    }

    private static Figure GainFigure(string name, string channels, FigurePart[] parts) => new(
        name,
        $"Multiplexing gain against spectral efficiency, under {channels}.",
        parts,
        new PlotChoice("multiplexing_gain") { X = ChartBuilder.Efficiency, Series = ["method"], Panels = [Figure.PanelColumn, "rf_chains"] })
    { Finish = chart => chart with { SharedY = false, Note = $"Under {channels}. {chart.Note}" } };

    private Figure Search()
    {
        const string methods = "receiver.method=ips,swap,multistart";
        string trials = Pick("stop.trials=200", "stop.trials=2000");
        return new(
            "search",
            "What swap, multistart and exhaustive search add to IPS, with 10 users. Within a panel every method sees the same draws; where multistart seems absent, EPS covers it.",
            [
                Part(Sparse6, "", 4, 40, [methods + ",eps", "receiver.rf_chains=1:8", TenUsers, trials]),
                Part(Compact6, "", 15, 150, [methods, "receiver.rf_chains=1:8", TenUsers, trials]),
                Part(Compact6, "eps", 1, 2, [Eps, "receiver.rf_chains=1:2", TenUsers, trials]),
                Part(Compact6, "few-draws", 17, 100, [methods + ",eps", "receiver.rf_chains=1:4", TenUsers, Pick("stop.trials=10", "stop.trials=60")]) with { Panel = Exact6 },
            ],
            new PlotChoice("sinr_db_mean") { X = "rf_chains", Series = ["method"], Panels = ByPanel })
        { Finish = chart => chart with { SharedY = false } };
    }

    private Figure Training()
    {
        string[] keys =
        [
            "receiver.method=ips", AllChains, TenUsers, "receiver.covariance=perfect,residual,sample",
            Pick("stop.trials=300", "stop.trials=2000"),
            Pick("receiver.training_symbols=20,50,100,200,1000,10000,100000", "receiver.training_symbols=20,50,100,200,500,1000,3000,10000,30000,100000"),
        ];
        return new(
            "training",
            "Mean SINR of IPS against the length of training, with 10 users: the paper's sample estimator, and the residual one that first subtracts the wanted pilots.",
            [Part(Sparse6, "", 1, 10, keys), Part(Compact6, "", 3, 30, keys)],
            new PlotChoice("sinr_db_mean") { X = "training_symbols", Series = ["covariance", "rf_chains"], Panels = ByPanel });
    }

    // The paper's usual comparison: IPS, SS and CUMA with 2, 4 and 8 chains, and EPS with 2.
    private FigurePart[] Compared(string preset, (double Quick, double Full) seconds, (double Quick, double Full) epsSeconds, string[] keys, params string[] epsKeys) =>
    [
        Part(preset, "", seconds.Quick, seconds.Full, [FastMethods, AllChains, .. keys]),
        Part(preset, "eps", epsSeconds.Quick, epsSeconds.Full, [Eps, TwoChains, .. keys, .. epsKeys]),
    ];

    private FigurePart Part(string preset, string suffix, double quickSeconds, double fullSeconds, string[] keys) =>
        new($"{preset}-{suffix}".TrimEnd('-'), preset, Pick(quickSeconds, fullSeconds), [$"preset={preset}", .. keys]);

    private string[] Stop(double quickPrecision, int quickTrials, double fullPrecision, int fullTrials) =>
        [FormattableString.Invariant($"stop.precision={Pick(quickPrecision, fullPrecision)}"), FormattableString.Invariant($"stop.max_trials={Pick(quickTrials, fullTrials)}")];

    private T Pick<T>(T ifQuick, T ifFull) => full ? ifFull : ifQuick;

    private static Func<Chart, Chart> Above(double floor) => chart => chart with { Y = chart.Y with { Min = floor, Max = 1 } };
}
