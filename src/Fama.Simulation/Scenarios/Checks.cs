using Fama.Nr.Transport;
using Fama.Simulation.Text;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Scenarios;

/// <summary>What can be wrong with a scenario although each of its values is right.</summary>
internal sealed class Checks(Scenario scenario)
{
    private readonly Settings settings = scenario.Settings;

    /// <summary>Refuses a point that makes no sense.</summary>
    public void Refuse(Point point)
    {
        if (!point.FromFile)
        {
            var (first, second) = point.PortGrid;
            if ((long)first * second > Limits.Ports)
                throw settings.Refusal(Keys.Ports, $"antenna.ports = {point[Keys.Ports]} is over the limit of {Limits.Ports} ports. Use fewer ports.");
            if (first > 1 && second > 1 && point[Keys.Size] is { IsGrid: false } size)
                throw settings.Refusal(Keys.Size, $"antenna.size = {size} is a line's, and the ports are a grid of {point[Keys.Ports]}. Give both sides in wavelengths, such as \"3x1.6\".");
        }
        if (point.SeeksMaxUsers && !point.HasLink)
            throw settings.Refusal(Keys.Users, "users = \"max\" needs an error rate to keep below measure.target. Add link.modulation or link.mcs.");
    }

    /// <summary>Why a point cannot run though others of its sweep may, and the key at fault; null if it can.</summary>
    public (Key Key, string Reason)? Obstacle(Point point)
    {
        var file = scenario.FileOf(point);
        int ports = scenario.PortsOf(point);
        if (point.RfChains > ports)
            return (Keys.RfChains, $"receiver.rf_chains = {point.RfChains} is more than the {Plural.Of(ports, "port")}");
        if (!point.SeeksMaxUsers && point.Users > file?.Users)
            return (Keys.Users, $"link.users = {point.Users} is more than the {Plural.Of(file.Users, "user")} in {point[Keys.Path]}");
        if (point.IsCoded && Mcs.MaxIndex(point.Whole(Keys.McsTable)) is var last && point.Whole(Keys.Mcs) > last)
            return (Keys.Mcs, $"link.mcs = {point[Keys.Mcs]} is beyond MCS table {point[Keys.McsTable]}, which ends at {last}");
        return null;
    }

    /// <summary>Lets each method refuse, before any work, an antenna that it cannot serve.</summary>
    public void RefuseEndlessSearches()
    {
        foreach (var point in scenario.Points.DistinctBy(point => (point.Method, scenario.PortsOf(point), point.RfChains)))
        {
            try
            {
                scenario.SelectorOf(point).CheckPorts(scenario.PortsOf(point));
            }
            catch (InputException refusal)
            {
                throw settings.Refusal(Keys.RfChains, refusal.Message);
            }
        }
    }

    public IEnumerable<string> Warnings()
    {
        var points = scenario.Points;
        foreach (var axis in settings.Given.Where(axis => axis.Key.Only is { } only && !points.Any(only.Holds)))
            yield return settings.At(axis.Key, $"{axis.Key} has no effect: it is for {axis.Key.Only!.Words}.");

        if (settings[Keys.Size] is not null && points.Where(point => point[Keys.Size] is not null).Select(point => new FluidAntenna(point.PortGrid, point.Wavelengths)).ToList() is [_, ..] antennas)
        {
            if (antennas.TrueForAll(antenna => Math.Max(antenna.Spacing.X, antenna.Spacing.Y) > 1.5))
                yield return settings.At(Keys.Size, "antenna.size puts the ports more than 1.5 wavelengths apart. It is in wavelengths, not centimetres: 15 cm is 3 at 6 GHz.");
            if (antennas.TrueForAll(antenna => antenna.Ports > 1 && Math.Max(antenna.Wavelengths.W1, antenna.Wavelengths.W2) < 0.2))
                yield return settings.At(Keys.Size, "antenna.size is under 0.2 wavelengths. It is in wavelengths, not metres: 0.15 m is 3 at 6 GHz.");
        }

        if (points.FirstOrDefault(point => point[Keys.Bandwidth] is { } bandwidth && bandwidth.Number < LinkSettings.OccupiedMhz(point)) is { } wide)
            yield return settings.At(Keys.Prbs, $"{wide[Keys.Prbs]} PRBs at {wide[Keys.Spacing]} kHz do not fit in {wide[Keys.Bandwidth]} MHz, so the spectral efficiency is overstated. Set carrier.bandwidth_mhz.");

        var delayed = points.Where(point => point.IsTapped).DistinctBy(point => (point.Model, point[Keys.DelaySpread], point[Keys.Spacing]));
        if (delayed.Select(point => (Point: point, Model: (WidebandModel)Models.Create(point))).FirstOrDefault(entry => entry.Model.OverrunsCyclicPrefix) is ({ } late, { } model))
        {
            yield return settings.At(Keys.DelaySpread, FormattableString.Invariant(
                $"{late.Model} with a delay spread of {late[Keys.DelaySpread]} ns has delays up to {model.LongestDelayNs:0} ns, beyond the cyclic prefix of {model.Carrier.CyclicPrefixNs:0} ns. The results leave out the interference between symbols. Use a smaller spacing or spread."));
        }

        foreach (var point in points.Where(point => point.FromFile).DistinctBy(FileFacts.Name))
        {
            if (scenario.FileOf(point)!.Samples is var samples && samples > scenario.Stop.Trials)
                yield return settings.At(Keys.Path, $"the trials reach only the first {scenario.Stop.Trials} of the {samples} samples in {point[Keys.Path]}. Allow more trials to use them all.");
        }

        if (scenario.Stop.Floor is not null && !points.Any(point => point.HasLink && !point.SeeksMaxUsers))
            yield return settings.At(Keys.Floor, "stop.floor has no effect: it is for curves of SER or BLER.");

        // Even with no error at all, n draws cannot show a rate below about 4/n.
        if (points.FirstOrDefault(point => point[Keys.Target]?.Number * scenario.Stop.Trials < 4) is { } strict)
            yield return settings.At(Keys.Target, $"{Plural.Of(scenario.Stop.Trials, "trial")} cannot show an error rate below {strict[Keys.Target]}, so the interval of max_users may reach down to 0. Allow more trials.");
    }
}
