namespace Fama.Simulation.Scenarios;

/// <summary>The curves that <see cref="StopRule.Floor"/> ends: points that differ in one key, along which an error rate falls.</summary>
internal static class Curves
{
    /// <summary>The key along which a point's curve runs, or null if the point is on none.</summary>
    public static Key? AxisOf(Scenario scenario, Point point)
    {
        bool byOutage = scenario.OutageTargetDb(point) is not null && !scenario.Stop.FloorOfFormat1;
        if (scenario.Stop.Floor is null || point.SeeksMaxUsers || !(point.HasLink || byOutage))
            return null;
        Key[] axes = point.HasLink ? [Keys.Snr, Keys.Mcs, Keys.Users] : [Keys.Snr, Keys.Users, Keys.Ports];
        return Array.Find(axes, key => point[key] is not null && scenario.Settings[key]?.Values.Count > 1);
    }

    /// <summary>A number that rises along the curve, as the error rate falls.</summary>
    public static double Position(Scenario scenario, Point point, Key axis) =>
        axis == Keys.Ports ? scenario.PortsOf(point) : axis == Keys.Snr ? point.SnrDb : -point.Number(axis);
}
