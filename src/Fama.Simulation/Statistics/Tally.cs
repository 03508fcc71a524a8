namespace Fama.Simulation.Statistics;

/// <summary>All that is kept of one measurement's first <see cref="Done"/> trials.</summary>
internal sealed class Tally
{
    public ErrorTally Errors;

    public SinrTally Sinr { get; private init; } = new();

    /// <summary>The errors as they stood at earlier counts, for a search that decided on them.</summary>
    public List<ErrorTally> Marks { get; } = [];

    public long Done => Math.Max(Sinr.Draws, Errors.Draws);

    /// <summary>Adds the tally of other trials of the same measurement.</summary>
    public void Merge(Tally other)
    {
        Sinr.Merge(other.Sinr);
        Errors.Merge(other.Errors);
    }

    public void Write(BinaryWriter writer)
    {
        Sinr.Write(writer);
        Errors.Write(writer);
        writer.Write7BitEncodedInt(Marks.Count);
        foreach (var mark in Marks)
            mark.Write(writer);
    }

    public static Tally Read(BinaryReader reader)
    {
        var tally = new Tally { Sinr = SinrTally.Read(reader), Errors = ErrorTally.Read(reader) };
        for (int marks = reader.Read7BitEncodedInt(); marks > 0; marks--)
            tally.Marks.Add(ErrorTally.Read(reader));
        return tally;
    }
}
