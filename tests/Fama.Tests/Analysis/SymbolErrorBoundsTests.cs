using Fama.Analysis;

namespace Fama.Tests.Analysis;

public class SymbolErrorBoundsTests
{
    // By 40-digit quadrature.
    [Theory]
    [InlineData(15, 2, 5, 4, 0.3676741, 0.013238281)]
    [InlineData(15, 2, 10, 4, 0.52558549, 0.22930362)]
    [InlineData(15, 4, 10, 4, 0.36826111, 0.016467374)]
    [InlineData(15, 4, 10, 16, 0.77503497, 0.359968)]
    [InlineData(450, 2, 10, 4, 0.52558549, 0.030278878)]
    [InlineData(450, 4, 20, 4, 0.52373952, 0.028773784)]
    [InlineData(450, 8, 60, 4, 0.57551913, 0.16004378)]
    [InlineData(832, 8, 120, 16, 0.8971302, 0.77343371)]
    public void Both_bounds_match_to_six_digits(int ports, int chains, int users, int order, double upper, double lower)
    {
        var bounds = SymbolErrorBounds.Compute(ports, chains, users, order);
        Assert.Equal(1, bounds.Upper / upper, 1e-6);
        Assert.Equal(1, bounds.Lower / lower, 1e-6);
    }

    // From the density of the maximum, in mpmath with 30 digits more than C(N, n) has.
    [Theory]
    [InlineData(832, 8, 40, 4, 0.0208681921)]
    [InlineData(832, 16, 200, 4, 0.315728597)]
    [InlineData(16384, 40, 300, 16, 0.524773636)]
    [InlineData(450, 4, 8, 4, 2.98607903e-59)]
    public void The_lower_bound_holds_for_up_to_1e120_sets_and_far_into_the_tail(int ports, int chains, int users, int order, double lower) =>
        Assert.Equal(1, SymbolErrorBounds.Compute(ports, chains, users, order).Lower / lower, 1e-7);

    [Fact]
    public void The_bounds_meet_when_every_port_is_used()
    {
        var bounds = SymbolErrorBounds.Compute(ports: 6, rfChains: 6, users: 9, modulationOrder: 64);
        Assert.Equal(bounds.Upper, bounds.Lower);
    }

    [Theory]
    [InlineData(16384, 1, 1024)]
    [InlineData(16384, 500, 1024)]
    [InlineData(16384, 1023, 1024)]
    [InlineData(2, 1, 2)]
    public void The_bounds_stay_ordered_at_the_limits(int ports, int chains, int users)
    {
        var bounds = SymbolErrorBounds.Compute(ports, chains, users, 256);
        Assert.InRange(bounds.Upper, 1e-6, 255.0 / 256);
        Assert.InRange(bounds.Lower, 0, bounds.Upper * 0.9999);
    }

    [Fact]
    public void No_bounds_exist_for_as_many_chains_as_users() =>
        Assert.Contains("do not exist", Assert.Throws<InputException>(() => SymbolErrorBounds.Compute(15, 4, 4)).Message);
}
