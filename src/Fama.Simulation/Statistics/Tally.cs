namespace Fama.Simulation.Statistics;

/// <summary>All that is kept of one measurement's first <see cref="Done"/> trials.</summary>
internal sealed class Tally
{
    public ErrorTally Errors;

    public SinrTally Sinr { get; set; } = new();

    /// <summary>The errors as they stood at earlier counts, for a search that decided on them.</summary>
    public List<ErrorTally> Marks { get; } = [];

    /// <summary>
    /// Under rare-event sampling this stands in place of the rest.
    /// Its pilot is the first trial, and each replicate a further one.
    /// </summary>
    public RareTally? Rare { get; set; }

    /// <summary>The components that made it, each with the revision that it had then.</summary>
    public IReadOnlyList<(string Component, int Revision)> Revisions { get; set; } = [];

    public long Done => Rare is null ? Math.Max(Sinr.Draws, Errors.Draws) : 1 + Rare.Replicates;

    /// <summary>Adds the tally of other trials of the same measurement.</summary>
    public void Merge(Tally other)
    {
        Sinr.Merge(other.Sinr);
        Errors.Merge(other.Errors);
        Rare = other.Rare?.Plus(Rare) ?? Rare;
    }

    public Tally Copy()
    {
        var copy = new Tally { Revisions = Revisions };
        copy.Merge(this);
        copy.Marks.AddRange(Marks);
        return copy;
    }

    /// <summary>Writes each part that holds anything under its name, so that a further kind of part needs no further format.</summary>
    public void Write(BinaryWriter writer)
    {
        if (Sinr.Draws > 0)
        {
            writer.Write("sinr");
            Sinr.Write(writer);
        }

        if (Errors.Draws > 0)
        {
            writer.Write("errors");
            Errors.Write(writer);
        }

        foreach (ErrorTally mark in Marks)
        {
            writer.Write("mark");
            mark.Write(writer);
        }

        if (Rare is not null)
        {
            writer.Write("rare");
            Rare.Write(writer);
        }

        foreach (int rate in Rare?.OutOfReach ?? [])
        {
            writer.Write("out of reach");
            writer.Write7BitEncodedInt(rate);
        }

        writer.Write("");
    }

    public static Tally Read(BinaryReader reader)
    {
        var tally = new Tally();
        while (reader.ReadString() is { Length: > 0 } part)
        {
            switch (part)
            {
                case "sinr": tally.Sinr = SinrTally.Read(reader); break;
                case "errors": tally.Errors = ErrorTally.Read(reader); break;
                case "mark": tally.Marks.Add(ErrorTally.Read(reader)); break;
                case "rare": tally.Rare = RareTally.Read(reader); break;
                case "out of reach" when tally.Rare is { } rare: rare.OutOfReach = [.. rare.OutOfReach, reader.Read7BitEncodedInt()]; break;
                default: throw new InvalidDataException($"it holds a tally of a kind, {part}, that this Fama does not know");
            }
        }

        return tally;
    }
}
