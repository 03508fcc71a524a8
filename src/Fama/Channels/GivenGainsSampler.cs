using System.Numerics;

namespace Fama.Channels;

/// <summary>Checks the gains that a user's code draws, and gives each link its power.</summary>
/// <param name="source">What messages call that code.</param>
/// <param name="ports">N.</param>
internal abstract class GivenGainsSampler(string source, int ports) : ChannelSampler
{
    private readonly DenseChannel channel = new();

    protected int Ports => ports;

    public sealed override Channel Draw(long seed, long trial, ReadOnlySpan<double> linkPowers)
    {
        ReadOnlySpan<Complex> gains = Gains(seed, trial, linkPowers.Length);
        try
        {
            channel.Load(gains, ports, linkPowers.Length, subcarriers: 1, wantedUser: 0);
        }
        catch (InputException error)
        {
            throw new InputException($"{source} drew badly in trial {trial} (counting from 0). {error.Message}", error);
        }

        for (int user = 0; user < linkPowers.Length; user++) RowMath.Scale(channel.Link(0, user), Math.Sqrt(linkPowers[user]), ports);
        return channel;
    }

    /// <summary>One trial's gains as (port, user), the last running fastest.</summary>
    protected abstract ReadOnlySpan<Complex> Gains(long seed, long trial, int users);
}
