namespace Fama.Simulation.Statistics;

/// <summary>The SINRs and the errors of independent draws.</summary>
internal sealed class PlainTally : Tally
{
    public ErrorTally Errors;

    public SinrTally Sinr { get; set; } = new();

    /// <summary>The errors as they stood at earlier counts, for a search that decided on them.</summary>
    public List<ErrorTally> Marks { get; } = [];

    public override long Done => Math.Max(Sinr.Draws, Errors.Draws);

    public override void Merge(Tally other)
    {
        Sinr.Merge(((PlainTally)other).Sinr);
        Errors.Merge(((PlainTally)other).Errors);
    }

    public override void Write(BinaryWriter writer)
    {
        writer.Write("sinr");
        Sinr.Write(writer);
        writer.Write("error sums");
        Errors.Write(writer);
        foreach (ErrorTally mark in Marks)
        {
            writer.Write("marked sums");
            mark.Write(writer);
        }

        writer.Write("");
    }

    protected override bool TryRead(string part, BinaryReader reader)
    {
        switch (part)
        {
            case "sinr": Sinr = SinrTally.Read(reader); return true;
            case "error sums": Errors = ErrorTally.Read(reader); return true;
            case "marked sums": Marks.Add(ErrorTally.Read(reader)); return true;
            case "errors": Errors = ErrorTally.ReadFormat2(reader); return true;
            case "mark": Marks.Add(ErrorTally.ReadFormat2(reader)); return true;
            default: return false;
        }
    }
}
