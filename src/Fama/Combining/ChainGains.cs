namespace Fama.Combining;

/// <summary>A channel as the RF chains see it: one row along the subcarriers for each chain and user, padded with zeros.</summary>
internal sealed class ChainGains
{
    private readonly ComplexMatrix gains = new();

    public int Users { get; private set; }

    public int Subcarriers => gains.Length;

    /// <summary>Room for the channel that fills this, since threads may share a channel.</summary>
    public ComplexMatrix Scratch { get; } = new();

    public ComplexRow this[int chain, int user] => gains[chain * Users + user];

    /// <summary>One chain's rows, the wanted user's first.</summary>
    public ComplexRows Chain(int chain) => gains.Rows.Slice(chain * Users, Users);

    public void Resize(int chains, int users, int subcarriers)
    {
        Users = users;
        gains.Resize(chains * users, subcarriers);
    }
}
