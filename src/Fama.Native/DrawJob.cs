using System.Numerics;
using Fama.Channels;
using Fama.Combining;
using Fama.Numerics;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Trials;

namespace Fama.Native;

/// <summary>Draws the channels that a scenario's trials see, into one complex array (sample, port, user, subcarrier).</summary>
internal sealed unsafe class DrawJob : Job
{
    private readonly long seed, firstTrial;
    private readonly double[] linkPowers;
    private readonly ChannelModel model;

    public DrawJob(Options options)
        : base(options.TakeThreads())
    {
        long count = options.TakeWhole("count", 0, (long)Keys.MostTrials) ?? 1;
        firstTrial = options.TakeWhole("first_trial", 0, (long)Keys.MostTrials) ?? 0;
        if (options.Names("model", "file"))
            throw new InputException("There is nothing to draw from a file. Load its array and give that to fama.select.");
        Point point = options.ToPoint((Keys.Method, "ips"), (Keys.RfChains, "1"));
        if (point.SeeksMaxUsers)
            throw new InputException("users takes a number here.");
        if (point.PortGrid is ( > 1, > 1) && point[Keys.Size] is { IsGrid: false })
            throw new InputException("size is a line's, and the ports are a grid. Give both sides in wavelengths, such as (3, 1.6).");

        (seed, model) = ((long)point.Seed, Models.Create(point));
        linkPowers = [1, .. Enumerable.Repeat(Math.Pow(10, point.Number(Keys.Interferer) / 10), point.Users - 1)];
        Shape = (count, model.Antenna.Ports, point.Users, point.IsTapped ? model.Draw(1, seed).Subcarriers : 1);
    }

    public (long Samples, long Ports, long Users, long Subcarriers) Shape { get; }

    protected override void Run(nint[] arrays) => ForEachSample(Shape.Samples, () =>
    {
        var (sampler, port, gains) = (model.CreateSampler(), new FrontEnd(), new ChainGains());
        return sample =>
        {
            Channel channel = sampler.Draw(seed, firstTrial + sample, linkPowers);
            Complex* target = (Complex*)arrays[0] + sample * Shape.Ports * Shape.Users * Shape.Subcarriers;
            if (channel is DenseChannel { Subcarriers: 1 } flat)
                CopyFlat(flat, target);
            else
                CopyByPort(channel, target, port, gains);
        };
    });

    private static void CopyFlat(DenseChannel channel, Complex* target)
    {
        int ports = channel.Ports, users = channel.Users;
        for (int user = 0; user < users; user++)
        {
            ComplexRow link = channel.Link(0, user);
            for (int port = 0; port < ports; port++) target[port * users + user] = link[port];
        }
    }

    // A wideband channel holds taps, and works out a port's subcarriers only when a chain is wired to it.
    private void CopyByPort(Channel channel, Complex* target, FrontEnd frontEnd, ChainGains gains)
    {
        for (int port = 0; port < channel.Ports; port++)
        {
            Cancellation.ThrowIfCancellationRequested();
            frontEnd.SetPorts([port]);
            channel.Project(frontEnd, gains);
            for (int user = 0; user < channel.Users; user++)
            {
                ComplexRow band = gains[0, user];
                for (int f = 0; f < channel.Subcarriers; f++) *target++ = band[f];
            }
        }
    }
}
