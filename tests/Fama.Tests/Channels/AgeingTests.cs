using System.Numerics;
using Fama.ChannelModels;
using Fama.Components;
using Fama.Propagation;
using Fama.Tests.Reference;

namespace Fama.Tests.Channels;

/// <summary>How every built-in model moves in time.</summary>
public class AgeingTests
{
    // J0 at 1.2 and at 3.5, from Abramowitz and Stegun's table 9.1.
    private static readonly (double Angle, double J0)[] Delays = [(1.2, 0.671132744264363), (3.5, -0.380127739987263)];

    public static TheoryData<string> Names => [.. Models.All.Select(model => model.Name)];

    // Nakagami's map changes the correlation of the Gaussian draw under it, except at m = 1.
    [Theory]
    [MemberData(nameof(Names))]
    public void The_correlation_in_time_is_J0_and_the_law_in_space_stays(string name)
    {
        var truth = new Realization(Model(name), new FixedPowers([1, 2]), compact: true);
        var (products, changes) = (new List<Complex>[] { [], [] }, new List<double>());
        for (int trial = 0; trial < 1200; trial++)
        {
            Channel initial = truth.Draw(3, trial, users: 2), aged = initial;
            foreach ((int delay, (double angle, _)) in Delays.Index())
            {
                aged = truth.At(new Instant(angle), staysCompact: true);
                products[delay].Add(aged[2, 1] * Complex.Conjugate(initial[2, 1]) / 2);
            }

            changes.Add((aged[1, 1] + aged[2, 1]).Magnitude - (initial[1, 1] + initial[2, 1]).Magnitude);
        }

        foreach ((int delay, (_, double j0)) in Delays.Index())
        {
            Sample.Of(products[delay].Select(z => z.Real)).AssertAgrees(new(j0, 0), "The correlation");
            Sample.Of(products[delay].Select(z => z.Imaginary)).AssertAgrees(new(0, 0), "Its imaginary part");
        }

        Sample.Of(changes).AssertAgrees(new(0, 1e-12), "The change in the sum of two ports");
    }

    [Fact]
    public void A_plane_wave_keeps_its_direction_and_its_power()
    {
        var model = new FiniteScattering(new FluidAntenna((5, 3), (2, 1)), riceFactor: 0, paths: 1);
        var truth = new Realization(model, new FixedPowers([1]), compact: true);
        Channel initial = truth.Draw(1, 0, users: 1), aged = truth.At(new Instant(2), staysCompact: true);
        Complex turn = aged[0, 0] / initial[0, 0];

        Assert.InRange(Math.Abs(turn.Phase), 1e-3, 2);
        Assert.Equal(1, turn.Magnitude, 1e-12);
        for (int port = 0; port < 15; port++) Assert.Equal(0, (aged[port, 0] - turn * initial[port, 0]).Magnitude, 1e-12);
    }

    private static ChannelModel Model(string name) => Models.All.Single(model => model.Name == name).Create(Arguments.Of(
        (ModelParameters.Ports, 5),
        (ModelParameters.Size, 0.6),
        (ModelParameters.RiceFactor, 2),
        (ModelParameters.Mu2, 0.5),
        (ModelParameters.DelaySpread, 100),
        (ModelParameters.Prbs, 1),
        (NakagamiFading.MParameter, 1)));
}
