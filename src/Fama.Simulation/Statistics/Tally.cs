namespace Fama.Simulation.Statistics;

/// <summary>All that is kept of one measurement's first <see cref="Done"/> trials. Each way of sampling has its own kind.</summary>
/// <remarks>It is stored as named parts, up to an empty name, so that a further kind of part needs no further format.</remarks>
internal abstract class Tally
{
    /// <summary>The components that made it, each with the revision that it had then.</summary>
    public IReadOnlyList<(string Component, int Revision)> Revisions { get; set; } = [];

    public abstract long Done { get; }

    /// <summary>Adds the tally of other trials of the same measurement.</summary>
    public abstract void Merge(Tally other);

    public Tally Copy()
    {
        var stored = new MemoryStream();
        Write(new BinaryWriter(stored));
        return Read(new BinaryReader(new MemoryStream(stored.ToArray())), Revisions);
    }

    public abstract void Write(BinaryWriter writer);

    public static Tally Read(BinaryReader reader, IReadOnlyList<(string Component, int Revision)> revisions)
    {
        string part = reader.ReadString();
        Tally tally = part == "rare" ? new RareTally { Revisions = revisions } : new PlainTally { Revisions = revisions };
        for (; part.Length > 0; part = reader.ReadString())
        {
            if (!tally.TryRead(part, reader))
                throw new InvalidDataException($"it holds a tally of a kind, {part}, that this Fama does not know");
        }

        return tally;
    }

    protected abstract bool TryRead(string part, BinaryReader reader);
}
