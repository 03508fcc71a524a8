namespace Fama.Selection;

/// <summary>Every setting that some method takes.</summary>
internal sealed record MethodOptions(int RfChains)
{
    public Objective Objective { get; init; }

    public double CumaRho { get; init; } = 0.2;

    public int CumaMaxPorts { get; init; } = 80;

    /// <summary>How hard multistart tries, as a multiple of its default.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>The most port sets that one exhaustive search may cover.</summary>
    public double MaxSets { get; init; } = Limits.ExhaustiveSets;
}

/// <summary>A method as scenarios and the command line name it.</summary>
internal sealed record Method(string Name, Func<MethodOptions, PortSelector> Create)
{
    public static Method From(IPortSelector custom) => new(custom.Name, o => new CustomSelector(custom, o.RfChains));
}

/// <summary>The built-in methods.</summary>
internal static class Methods
{
    public static IReadOnlyList<Method> All { get; } =
    [
        new("eps", o => new ExhaustiveSelector(o.RfChains) { Objective = o.Objective, MaxSets = o.MaxSets }),
        new("ips", o => new IncrementalSelector(o.RfChains) { Objective = o.Objective }),
        new("dps", o => new DecrementalSelector(o.RfChains) { Objective = o.Objective }),
        new("ss", o => new SinglePortSelector(o.RfChains) { Objective = o.Objective }),
        new("cuma", o => new CumaSelector(o.RfChains, o.CumaRho, o.CumaMaxPorts)),
        new("geport", o => new GePortSelector(o.RfChains)),
        new("swap", o => new SwapSelector(o.RfChains) { Objective = o.Objective }),
        new("multistart", o => new MultistartSelector(o.RfChains) { Objective = o.Objective, Effort = o.Effort }),
    ];

    public static Method? Find(string name) => All.FirstOrDefault(method => method.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
