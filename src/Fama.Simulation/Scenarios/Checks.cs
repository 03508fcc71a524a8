using Fama.ChannelModels;
using Fama.Components;
using Fama.Nr.Transport;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Links;
using Fama.Simulation.Samples;
using Fama.Simulation.Statistics;
using Fama.Simulation.Text;
using Fama.Threading;
using static System.FormattableString;

namespace Fama.Simulation.Scenarios;

/// <summary>Why one point of a sweep cannot run, the key at fault, and what to do where no point can.</summary>
internal sealed record Obstacle(Key Key, Message Reason, string Fix = "Lower it.");

/// <summary>Why a scenario cannot run although each of its values is right.</summary>
internal sealed class Checks(Scenario scenario)
{
    private const double EqualScalesDb = 1;

    private readonly Settings settings = scenario.Settings;
    private readonly ReceiverChecks receiver = new(scenario);

    /// <summary>Refuses a point that makes no sense.</summary>
    public void Refuse(Point point)
    {
        LongStep.AllowStop();
        RefuseGrid(point);
        foreach ((Key key, Component component) in point.Uses.Where(use => !use.Component.IsIdle(point)))
        {
            if (Compatibility.Refusal(scenario, point, key, component) is { } clash)
                throw settings.Refusal(key, clash);
            if (component.Refusal(point) is ({ } parameter, { } message))
                throw settings.Refusal(point.Table.Of(parameter), message);
        }

        if (point.IsRare && !point.HasLink && !scenario.ThresholdsDb.Any())
        {
            throw settings.Refusal(
                Keys.Sampling,
                "rare-event sampling estimates an outage or an error rate, and none is asked for. "
                + "Add measure.outage_db, link.modulation or link.mcs.");
        }

        if (point.SeeksMaxUsers && !point.HasLink && scenario.OutageTargetDb(point) is null)
        {
            throw settings.Refusal(
                Keys.Users,
                "users = \"max\" needs an error rate to keep below measure.target. "
                + "Add link.modulation, link.mcs or one measure.outage_db.");
        }

        if (scenario.FileOf(point) is { } file && (file.SizesOnly || StatedValues.AreSizes(point.Find(FileModel.Columns))))
            RefuseCombining(point);
        receiver.Refuse(point);
        if (!settings.IsCall && scenario.Prefix.Refusal(point) is { } leak)
            throw settings.Refusal(Keys.Of(ModelParameters.DelaySpread), leak);
        if (point.SeeksMaxUsers)
            RefuseUnreachableTarget(point);
    }

    /// <summary>Why a point cannot run though others of its sweep may, and the key at fault; null if it can.</summary>
    public Obstacle? Obstacle(Point point)
    {
        LongStep.AllowStop();
        int ports = scenario.PortsOf(point);
        if (point.RfChains > ports)
            return new(Keys.RfChains, $"{point.Named(Keys.RfChains)} is more than the {Plural.Of(ports, "port")}", $"Use at most {ports}.");
        if (point.RfChains > 1 && point.Method.Has(Feature.OneChain))
            return new(Keys.RfChains, $"{point.Named(Keys.RfChains)} is more than the one chain of {point.Named(Keys.Method)}");
        if (!point.SeeksMaxUsers && scenario.FileOf(point) is { } file && point.Users > file.Users)
            return new(Keys.Users,
                $"link.users = {point.Users} is more than the {Plural.Of(file.Users, "user")} in {FileFacts.Source(point)}");
        if (receiver.Obstacle(point) is { } obstacle)
            return obstacle;
        if (!point.IsCoded)
            return null;

        int table = point.Whole(CodedModemSettings.McsTable), last = Mcs.MaxIndex(table);
        return point.Whole(Keys.Mcs) > last
            ? new(Keys.Mcs, $"link.mcs = {point[Keys.Mcs]} is beyond MCS table {table}, which ends at {last}")
            : null;
    }

    /// <summary>Refuses to compare channels whose difference in power the scaling would take away, unless the user has chosen it.</summary>
    public void RefuseUnequalScales()
    {
        if (settings[Keys.Of(FileModel.PowerScaling)] is not null || scenario.Points.Count == 1)
            return;
        double FactorDb(Point point) => 20 * Math.Log10(scenario.FileOf(point)?.Factor ?? 1);
        (Point least, Point most) = (scenario.Points.MinBy(FactorDb)!, scenario.Points.MaxBy(FactorDb)!);
        if (FactorDb(most) - FactorDb(least) <= EqualScalesDb)
            return;

        string Named(Point point) => point.FromFile ? FileFacts.Label(FileFacts.Name(point)) : $"the model {point.Model}";
        throw settings.Refusal(
            Keys.Model,
            Invariant($"the wanted link of {Named(most)} is {FactorDb(most) - FactorDb(least):F1} dB weaker than that of {Named(least)}. ")
            + $"Set {FileModel.PowerScaling} = \"none\" to keep that difference, or \"unit-power\" to compare them at the same mean SNR.");
    }

    /// <summary>Lets each method refuse, before any work, an antenna that it cannot serve.</summary>
    public void RefuseEndlessSearches()
    {
        foreach (Point point in scenario.Points.DistinctBy(point => $"{point.Method} {scenario.CandidatesOf(point)} {point.RfChains}"))
            settings.Blaming(Keys.RfChains, () => MethodOf(point)?.CheckPorts(scenario.CandidatesOf(point)));
        receiver.RefuseTightSpacings();

        static PortSelector? MethodOf(Point point) => point.ComponentFor<PortSelector>()?.Create(point);
    }

    // Without interferers, the chains' powers just add up.
    private void RefuseCombining(Point point)
    {
        if (point.Has(Feature.SummedPorts) || (point.RfChains > 1 && (point.SeeksMaxUsers || point.Users > 1)))
            throw settings.Refusal(Keys.RfChains, SampleWarnings.NeedsPhases);
    }

    // Where even a run without errors leaves the target inside its interval, the search would report the users who met no error.
    private void RefuseUnreachableTarget(Point point)
    {
        long needed = ErrorTally.LeastDraws(point.Number(Keys.Target));
        string target = $"{Keys.Target} = {point[Keys.Target]}, which takes at least {needed}";
        if (scenario.FileOf(point) is { } file && file.Samples / file.SamplesAsOne < needed)
        {
            string worth = file.SamplesAsOne > 1 ? Invariant($", worth {file.Samples / file.SamplesAsOne:F0} independent ones,") : "";
            throw settings.Refusal(
                Keys.Target,
                $"the {Plural.Of(file.Samples, "sample")} in {FileFacts.Source(point)}{worth} cannot show an error rate below {target}. "
                + "Raise the target, or give more samples.");
        }

        if (scenario.Stop.Trials < needed)
        {
            string stop = scenario.Stop.Precision is { } precision
                ? $"{Keys.Precision} = {NumberList.Format(precision)} and {Keys.MaxTrials}"
                : Keys.Trials.Name;
            throw settings.Refusal(
                Keys.Target,
                $"{Plural.Of(scenario.Stop.Trials, "trial")} cannot show an error rate below {target}. Raise the target, or set {stop} = "
                + $"{10 * needed}. For a rare outage, sweep {Keys.Users} with {Keys.Sampling} = \"rare\".");
        }
    }

    private void RefuseGrid(Point point)
    {
        if (point[Keys.Ports] is not { IsGrid: true } ports)
            return;
        if (ports.Number * ports.Second > Limits.Ports)
            throw settings.Refusal(Keys.Ports, $"{point.Named(Keys.Ports)} is over the limit of {Limits.Ports} ports. Use fewer ports.");
        if (ports is { Number: > 1, Second: > 1 } && point[Keys.Size] is { IsGrid: false })
        {
            throw settings.Refusal(
                Keys.Size,
                $"{point.Named(Keys.Size)} is a line's, and the ports are a grid of {ports}. "
                + $"Give both sides in wavelengths, such as \"3x1.6\".");
        }
    }
}
