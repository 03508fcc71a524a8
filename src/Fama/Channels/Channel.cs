using System.Numerics;
using Fama.Channels;
using Fama.Combining;

namespace Fama;

/// <summary>
/// The gains from every user's transmitter to every port of one receiver. User 0 is the wanted one, h, and the others
/// are the interferers, G. A narrowband channel has one subcarrier.
/// </summary>
public abstract class Channel : IChainSource
{
    [ThreadStatic]
    private static (Combiner Combiner, FrontEnd FrontEnd)? scratch;

    private protected Channel()
    {
    }

    /// <summary>N.</summary>
    public int Ports { get; private protected set; }

    /// <summary>U: the wanted transmitter and the interferers.</summary>
    public int Users { get; private protected set; }

    /// <summary>1 for a narrowband channel.</summary>
    public int Subcarriers { get; private protected set; }

    /// <summary>The gains of all ports, on the subcarriers that selection looks at. On a band those are a comb.</summary>
    internal abstract DenseChannel Dense { get; }

    /// <summary>One complex gain.</summary>
    public Complex this[int port, int user, int subcarrier = 0]
    {
        get
        {
            if ((uint)port >= Ports || (uint)user >= Users || (uint)subcarrier >= Subcarriers)
                throw new InputException(
                    $"Port {port}, user {user}, subcarrier {subcarrier} is outside a channel of {Ports}x{Users}x{Subcarriers}. "
                    + "Indices count from 0.");
            return Gain(port, user, subcarrier);
        }
    }

    /// <summary>Copies a narrowband channel of shape (port, user).</summary>
    /// <param name="gains">Finite complex gains.</param>
    /// <param name="wantedUser">The wanted transmitter's column. It becomes user 0, and the others keep their order.</param>
    public static Channel FromArray(Complex[,] gains, int wantedUser = 0)
    {
        ArgumentNullException.ThrowIfNull(gains);
        return DenseChannel.Copy(gains, subcarriers: 1, wantedUser);
    }

    /// <summary>Copies a wideband channel of shape (port, user, subcarrier).</summary>
    /// <inheritdoc cref="FromArray"/>
    public static Channel FromWidebandArray(Complex[,,] gains, int wantedUser = 0)
    {
        ArgumentNullException.ThrowIfNull(gains);
        return DenseChannel.Copy(gains, gains.GetLength(2), wantedUser);
    }

    /// <summary>The mean of |gain|² over ports, users and the subcarriers that selection looks at.</summary>
    public double MeanPower()
    {
        DenseChannel dense = Dense;
        double sum = 0;
        for (int f = 0; f < dense.Subcarriers; f++)
        {
            for (int user = 0; user < Users; user++) sum += RowMath.SquaredNorm(dense.Link(f, user), Ports);
        }

        return sum / ((double)dense.Ports * dense.Users * dense.Subcarriers);
    }

    /// <summary>The linear SINR of these ports under IRC, h†Φ⁻¹h. Over many subcarriers it is the effective one, 2^rate − 1.</summary>
    public double Sinr(ReadOnlySpan<int> ports, Noise noise)
    {
        (Combiner combiner, FrontEnd frontEnd) = scratch ??= (new Combiner(), new FrontEnd());
        frontEnd.SetCheckedPorts(ports, Ports);
        return combiner.Combine(this, this, frontEnd, noise.CheckedPower).EffectiveSinr;
    }

    void IChainSource.Project(FrontEnd frontEnd, ChainGains gains) => Project(frontEnd, gains);

    /// <summary>The same as <see cref="Dense"/>, or as many subcarriers as a selection for these chains needs.</summary>
    internal virtual DenseChannel DenseFor(int chains, Objective objective) => Dense;

    /// <summary>Writes what each chain receives of each user, on every subcarrier.</summary>
    internal abstract void Project(FrontEnd frontEnd, ChainGains gains);

    /// <summary>Writes h averaged over the band, with zero padding.</summary>
    internal abstract void MeanWanted(ComplexRow target);

    private protected abstract Complex Gain(int port, int user, int subcarrier);
}
