namespace Fama.Combining;

/// <summary>Gives the gains of RF chains: a channel, or a measurement of one.</summary>
internal interface IChainSource
{
    /// <summary>The ports that a chain may be wired to.</summary>
    int Ports { get; }

    /// <summary>Writes what each chain receives of each user, on every subcarrier.</summary>
    void Project(FrontEnd frontEnd, ChainGains gains);
}
