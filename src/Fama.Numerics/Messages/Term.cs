namespace Fama;

/// <summary>Something that a user can set, and so a message can name.</summary>
/// <param name="name">A scenario's key, such as <c>link.snr_db</c>, or an option that is no key, such as <c>--out</c>.</param>
internal class Term(string name) : IWorded
{
    public static Term Out { get; } = new("--out");

    public static IWorded Fresh { get; } = new Term("--fresh").Set(true);

    public string Name => name;

    public bool IsKey => !name.StartsWith('-');

    /// <summary>The name's last part, which heads a key's column and is Python's argument.</summary>
    public string Column { get; init; } = name[(name.IndexOf('.') + 1)..].TrimStart('-').Replace('-', '_');

    /// <summary>The command's flag without its dashes. MATLAB's name is the same, with _ for -.</summary>
    public string Flag { get => field ?? Column.Replace('_', '-'); init; }

    /// <summary>It with a value, as the user would type them.</summary>
    public IWorded Set(object value) => new Worded(wording => wording.Spell(this, value));

    public string In(Wording wording) => wording.Spell(this);

    public override string ToString() => name;
}
