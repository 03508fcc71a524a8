using System.Numerics;
using Fama.ChannelModels;
using Fama.Combining;
using Fama.Components;
using Fama.Csi;
using Fama.Episodes;
using Fama.Numerics;
using Fama.Propagation;
using Fama.Receivers;
using Fama.Selection;
using Fama.Simulation.Links;
using Fama.Simulation.Tests.Links;

namespace Fama.Simulation.Tests.Trials;

/// <summary>The slots of an episode share their channel, and no other random numbers.</summary>
public class SlotTests
{
    private static readonly FluidAntenna Antenna = new(40, 3);

    private readonly Realization truth = new(new RichScattering(Antenna), new FixedPowers([1, 1, 1]), compact: true);
    private readonly Episode episode = new();

    [Fact]
    public void The_channel_is_the_same_in_every_slot()
    {
        Complex drawn = new RichScattering(Antenna).Draw(3, seed: 1, trial: 7)[5, 2];
        Assert.All(InSlots(() => episode.AtData[5, 2]), gain => Assert.Equal(drawn, gain));
    }

    [Fact]
    public void No_two_slots_trials_or_purposes_share_a_stream()
    {
        ulong[] firstWords =
        [
            .. from slot in (int[])[0, 1, 2, 256, (1 << 24) - 1]
               from trial in Enumerable.Range(0, 3)
               from link in Enumerable.Range(0, 3)
               from purpose in Enum.GetValues<Purpose>()
               select new RandomStream(new TrialKey(1, trial, slot), link, purpose).NextUInt64(),
        ];
        Assert.Distinct(firstWords);
    }

    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(1, 3, 0)]
    [InlineData(12, 3, 0)]
    public void Noise_and_interfering_symbols_differ(int subcarriers, int interferers, double noise)
    {
        var disturbance = new InterferencePlusNoise(new ResourceGrid(144, subcarriers), bitsPerSymbol: 2);
        Reception output = Outputs.Of(subcarriers, interferers, (user, _) => 0.1 * (1 + user), _ => noise);
        AssertDiffer(() =>
        {
            disturbance.Draw(output, episode.Key);
            return string.Join(' ', disturbance.Axis(0).First(144).ToArray());
        });
    }

    [Fact]
    public void Training_differs()
    {
        IAcquisition training = Estimators.All.Single(estimator => estimator.Name == "sample").Create(Arguments.Of());
        AssertDiffer(() => Acquire(training).Channel[5, 1]);
    }

    [Fact]
    public void The_pilots_of_a_sounding_differ()
    {
        var sounder = new Sounder(new SoundingPlan(new SoundingRule(6, IsEven: true, Prior: null, PilotSymbols: null), 40, Antenna));
        var (chain, gains) = (new FrontEnd(), new ChainGains());
        chain.SetPorts([0]);
        AssertDiffer(() => Acquire(sounder).Channel[2, 1]);
        AssertDiffer(() =>
        {
            Acquire(sounder).ForWeights.Project(chain, gains);
            return gains[0, 1][0];
        });
    }

    [Fact]
    public void Random_choices_differ_and_the_episode_holds_the_ports()
    {
        var receiver = new SlowFamaReceiver(new RandomSelector(6).CreateSearch(), new Combiner());
        AssertDiffer(() =>
        {
            receiver.Receive(episode, new(episode.AtChoice, 0.1), 0.1, CancellationToken.None);
            return string.Join(' ', episode.FrontEnd.AllPorts.ToArray());
        });
    }

    [Fact]
    public void The_symbols_of_fast_FAMA_differ() =>
        AssertDiffer(() => new FastFama(2).Receive(episode, default, 0.1, CancellationToken.None).EffectiveSinr);

    private ReceiverCsi Acquire(IAcquisition acquisition) => acquisition.Acquire(episode, 0.1, CancellationToken.None);

    private void AssertDiffer<T>(Func<T> look)
    {
        List<T> seen = InSlots(look);
        Assert.Distinct(seen);
        Assert.Equal(seen, InSlots(look));
    }

    private List<T> InSlots<T>(Func<T> look)
    {
        truth.Draw(seed: 1, trial: 7, users: 3);
        return [.. Enumerable.Range(0, 3).Select(slot =>
        {
            episode.StartSlot(slot, truth, delay: null);
            return look();
        })];
    }
}
