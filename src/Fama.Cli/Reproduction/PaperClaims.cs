using Fama.Cli.Plots;
using static Fama.Cli.Reproduction.Measured;
using static Fama.Cli.Reproduction.PaperFigures;
using Statement = (string Text, Fama.Cli.Reproduction.Band Paper, Fama.Cli.Reproduction.Measured Measured);

namespace Fama.Cli.Reproduction;

/// <summary>The paper's claims, figure by figure. A claim whose points were not simulated is left out.</summary>
internal static class PaperClaims
{
    private static readonly int[] Chains = [2, 4, 8];

    public static IEnumerable<Claim> Of(string figure, ResultTable table)
    {
        var all = new Findings(table.Rows);
        var claims = figure switch
        {
            "2" => TenUsers(all.With("snr_db", 35)),
            "3" => Bounds(all),
            "4" => ManyUsers(all),
            "5" => Efficiency(all),
            "6" => Gain(all.Metric("multiplexing_gain")),
            "7" => WidebandGain(all),
            "search" => Search(all.Metric("sinr_db_mean")),
            _ => [],
        };
        return claims.Where(claim => !double.IsNaN(claim.Measured.Value)).Select(claim => new Claim(figure, claim.Text, claim.Paper, claim.Measured));
    }

    private static IEnumerable<Statement> TenUsers(Findings at35)
    {
        Findings sparse = at35.Panel(Sparse6).Metric("ser"), compact = at35.Panel(Compact6).Metric("ser"), sinr = at35.Panel(Compact6).Metric("sinr_db_mean");
        static Measured Ratio(Findings ser, string better, string worse, params int[] chains) => Max(chains.Select(n => ser.Of(better, n).One / ser.Of(worse, n).One));

        yield return ("6 GHz sparse: EPS is best (largest ratio of its SER to another method's)", Band.Below(1),
            Max(((string[])["ips", "dps", "ss", "cuma"]).Select(other => Ratio(sparse, "eps", other, Chains))));
        yield return ("6 GHz sparse, 2 and 4 chains: IPS is ahead of DPS (larger SER ratio)", Band.Below(1), Ratio(sparse, "ips", "dps", 2, 4));
        yield return ("6 GHz sparse, 8 chains: DPS is ahead of IPS (SER ratio)", Band.Below(1), Ratio(sparse, "dps", "ips", 8));
        yield return ("6 GHz sparse: SS is ahead of CUMA (largest SER ratio)", Band.Below(1), Ratio(sparse, "ss", "cuma", Chains));
        yield return ("6 GHz compact: SS gains little from 2 to 8 chains (dB of mean SINR)", Band.Little, sinr.Of("ss", 8).One - sinr.Of("ss", 2).One);
        yield return ("6 GHz compact: IPS is ahead of CUMA (largest SER ratio)", Band.Below(1), Ratio(compact, "ips", "cuma", Chains));
        yield return ("6 GHz compact, 2 chains: SS about equals CUMA (SER ratio)", Band.About(1), Ratio(compact, "ss", "cuma", 2));
    }

    private static IEnumerable<Statement> Bounds(Findings all)
    {
        var points = all.Rows.Where(FormulaRows.HasBounds).Select(row => (Ser: Measured.Of(row), Bounds: FormulaRows.Bounds(row))).ToList();
        yield return ("Simulated SER lies under the upper bound (largest ratio to it)", Band.Below(1), Max(points.Select(point => point.Ser / Exact(point.Bounds.Upper))));

        // No run of this size can show that an SER lies above a bound of 1e-59.
        yield return ("Simulated SER lies over the lower bound, where that exceeds 0.001 (smallest ratio to it)", Band.Above(1),
            Min(points.Where(point => point.Bounds.Lower > 1e-3).Select(point => point.Ser / Exact(point.Bounds.Lower))));
    }

    private static IEnumerable<Statement> ManyUsers(Findings all)
    {
        Findings ser = all.Metric("ser"), sinr = all.Metric("sinr_db_mean").With("users", 20);
        foreach (var (n, users) in Chains.Zip([5, 9, 15]))
            yield return ($"6 GHz compact, IPS, {n} chains: users at SER 0.01", Band.About(users), Crossing(ser.Panel(Compact6).Of("ips", n).Along("users"), 0.01));

        yield return ("26 GHz, 20 users: denser ports change little (largest change in dB of mean SINR)", Band.Little,
            Max(from method in (string[])["ips", "ss", "cuma"] from n in Chains select (sinr.Panel(Compact26).Of(method, n).One - sinr.Panel(Sparse26).Of(method, n).One).Abs()));
        var many = ser.With("users", 60);
        yield return ("26 GHz, 60 users: CUMA is ahead of IPS (largest SER ratio)", Band.Below(1),
            Max(from panel in (string[])[Sparse26, Compact26] from n in Chains select many.Panel(panel).Of("cuma", n).One / many.Panel(panel).Of("ips", n).One));
    }

    private static IEnumerable<Statement> Efficiency(Findings all) =>
        from pair in Chains.Zip([0.4, 1.0, 3.8])
        select ($"6 GHz compact, IPS, {pair.First} chains: bit/s/Hz at BLER 0.01", Band.About(pair.Second), Crossing(AgainstEfficiency(all.Panel(Compact6).Of("ips", pair.First), "bler"), 0.01));

    private static IEnumerable<Statement> Gain(Findings gain)
    {
        Findings low = gain.Panel(Compact6).With("mcs", 0), high = gain.Panel(Compact26).With("mcs", 0);
        yield return ("6 GHz compact, IPS, 8 chains, MCS 0: gain", Band.Above(40), low.Of("ips", 8).One);
        yield return ("6 GHz compact, IPS, 2 chains, MCS 0: gain", Band.Above(10), low.Of("ips", 2).One);
        foreach (var (n, paper) in Chains.Zip([20, 34, 64]))
            yield return ($"26 GHz compact, IPS, {n} chains, MCS 0: gain", Band.About(paper), high.Of("ips", n).One);
        foreach (var (n, paper) in Chains.Zip([Band.Above(60), Band.About(72), Band.About(77)]))
            yield return ($"26 GHz compact, CUMA, {n} chains, MCS 0: gain", paper, high.Of("cuma", n).One);
    }

    private static IEnumerable<Statement> WidebandGain(Findings all)
    {
        var gain = all.Metric("multiplexing_gain");
        foreach (var (n, paper) in (IEnumerable<(int, int)>)[(2, 20), (8, 80)])
            yield return ($"CDL, 26 GHz, IPS, {n} chains, MCS 0: gain", Band.Above(paper), gain.Panel(Compact26).With("mcs", 0).Of("ips", n).One);

        // Users, not gain: where two methods carry the same users, their gains differ only by chance.
        foreach (string panel in (string[])[Compact6, Compact26])
        {
            var users = all.Metric("max_users").Panel(panel);
            yield return ($"CDL, {Labels.Name(panel)}: IPS and EPS are nowhere behind CUMA (smallest lead in users)", Band.AtLeast(0), Min(
                from row in users.Rows
                where row["method"] is "ips" or "eps"
                select Measured.Of(row) - users.Of("cuma", (int)row.Number("rf_chains")).With("mcs", row["mcs"]).One));
        }

        yield return ("CDL, IPS, beyond 2 bit/s/Hz: largest gain", Band.Below(2), Max(
            from panel in (string[])[Compact6, Compact26]
            from n in Chains
            from point in AgainstEfficiency(all.Panel(panel).Of("ips", n), "multiplexing_gain")
            where point.X > 2
            select point.Y));
    }

    private static IEnumerable<Statement> Search(Findings sinr)
    {
        var compact = sinr.Panel(Compact6);
        yield return ("450 ports, 2 chains: IPS is close to optimal (dB behind EPS)", Band.Close, compact.Of("eps", 2).One - compact.Of("ips", 2).One);

        // The optimum may lie any distance above multistart, so these can differ but never agree.
        foreach (int n in (int[])[4, 8])
            yield return ($"450 ports, {n} chains: IPS is close to optimal (dB behind multistart, so at least this)", Band.Close, (compact.Of("multistart", n).One - compact.Of("ips", n).One) with { High = double.PositiveInfinity });

        yield return ("450 ports: exhaustive search is out of reach beyond 2 chains (most chains searched in this run)", Band.AtMost(2),
            Max(sinr.Panel(Exact6).With("method", "eps").Values("rf_chains").Select(Exact)));
    }

    private static IEnumerable<(double X, Measured Y)> AgainstEfficiency(Findings curve, string metric) =>
        curve.Metric(metric).Along("mcs").Select(point => (curve.Metric(ChartBuilder.Efficiency).With("mcs", point.X).One.Value, point.Y));
}
