using Fama.ChannelModels;
using Fama.Components;
using Fama.Csi;
using Fama.Selection;
using Fama.Simulation.Text;

namespace Fama.Simulation.Scenarios;

/// <summary>Why sounding or a least spacing does not fit the rest of a point.</summary>
internal sealed class ReceiverChecks(Scenario scenario)
{
    private static readonly Key Observed = Keys.Of(SoundingParameters.ObservedPorts), Spacing = Keys.Of(PortSpacing.Distance);

    private readonly Settings settings = scenario.Settings;

    /// <summary>Refuses a point that makes no sense.</summary>
    public void Refuse(Point point)
    {
        if (point.FromFile && point[Keys.Ports] is not null)
            RequireGeometry(point, Keys.Method, needsSize: point.Method.Has(Feature.UsesPlaces) && !point.Antenna().IsLine);
        else if (point.FromFile && point[Keys.Size] is not null && point.Method.Has(Feature.UsesPlaces))
            RequireGeometry(point, Keys.Method, needsSize: true);

        if (point.Has(Feature.Spacing))
            RequireGeometry(point, Spacing, needsSize: true);
        if (point.Sounding is not { } rule)
            return;
        const string WithoutSize = " On a line, sounding.pattern = \"even\" with sounding.prior = \"none\" needs no size.";
        RequireGeometry(point, Observed, rule.NeedsSize, WithoutSize);
        if (rule.IsEven && !point.Antenna().IsLine)
            throw settings.Refusal(Keys.Of(SoundingParameters.Pattern), PortInterpolator.EvenOnGrid(point.Antenna()));
    }

    /// <summary>Why a point cannot run though others of its sweep may; null if it can.</summary>
    public Obstacle? Obstacle(Point point)
    {
        if (point.Sounding is not { } rule)
            return null;
        int ports = scenario.PortsOf(point);
        string observed = $"{Observed} = {rule.ObservedPorts}";
        if (rule.ObservedPorts > ports)
            return new(Observed, $"{observed} is more than the {Plural.Of(ports, "port")}");
        if (rule.NeedsPosterior(ports) && (long)rule.ObservedPorts * ports > PortPosterior.MaxEntries)
            return new(Observed, $"{observed} is over the limit of {PortPosterior.MaxEntries / ports} among {ports} ports");
        if (rule.Prior is null && rule.ObservedPorts < point.RfChains)
        {
            return new(
                Observed,
                $"{observed} is fewer than the {point.RfChains} RF chains, and under the prior \"none\" only observed ports can be chosen",
                "Observe more ports, use fewer chains, or take another prior.");
        }

        Key pilots = Keys.Of(SoundingParameters.PilotSymbols);
        return point.SeeksMaxUsers || !(rule.PilotSymbols < point.Users) ? null : new(
            pilots,
            $"{pilots} = {point[pilots]} is fewer than the {point.Users} users, whose orthogonal pilots need a symbol each",
            "Raise it, or leave it out to have one for each user.");
    }

    /// <summary>Refuses, before any work, a spacing at which the chains may not fit.</summary>
    public void RefuseTightSpacings()
    {
        foreach (Point point in scenario.Points)
            settings.Blaming(Spacing, () => scenario.Plans.SpacingOf(point)?.Among(CandidatesOf(point)));
    }

    // The pattern goes by the pilots' error. Where that is not known yet, the trials check the spacing among the observed ports.
    private int[]? CandidatesOf(Point point) =>
        point.Sounding is { Prior: null } && !point.SeeksMaxUsers && !point.Has(Feature.PluginChannel)
            ? scenario.ObservedPortsOf(point)
            : null;

    /// <summary>Refuses a point whose ports' places are not known, or are those of other ports.</summary>
    /// <remarks>A file has no geometry, and neither has a model whose ports are alike wherever they are. None is made up.</remarks>
    private void RequireGeometry(Point point, Key asker, bool needsSize, string withoutSize = "")
    {
        int ports = scenario.PortsOf(point);
        (bool lacksPorts, bool lacksSize) = (point[Keys.Ports] is null, needsSize && point[Keys.Size] is null);
        if (lacksPorts || lacksSize)
        {
            Message grid = $"{Keys.Ports} ({ports} for a line, or a grid as \"N1xN2\" with N2 running fastest)";
            Message size = $"{Keys.Size} in wavelengths, such as 2 for a line or \"3x1.6\".{withoutSize}";
            Message missing = !lacksPorts ? size : lacksSize ? (Message)$"{grid} and {size}" : (Message)$"{grid}.";
            string silent = point.FromFile ? "the samples do" : $"the model {point.Model} does";
            throw settings.Refusal(asker, $"{point.Named(asker)} needs to know where the ports are, and {silent} not say. Add {missing}");
        }

        if (point.Antenna().Ports != ports)
        {
            throw settings.Refusal(
                Keys.Ports,
                $"{point.Named(Keys.Ports)} is {Plural.Of(point.Antenna().Ports, "port")}, and the samples have {ports}. "
                + $"Give the antenna on which they were taken.");
        }
    }
}
