namespace Fama.Simulation.Storage;

/// <summary>What a folder knows of the version of a user's function that its work comes from.</summary>
/// <param name="Source">A hash of the function's own source; empty where that cannot be read.</param>
/// <param name="Fingerprint">The version that the user stated, if any. Format 2 has only this, as a hash of the function.</param>
/// <param name="Answers">Its answers to each <see cref="Question"/>, by the question's name.</param>
internal sealed record FunctionRecord(string Source, string Fingerprint, IReadOnlyDictionary<string, double[]> Answers)
{
    public static FunctionRecord Unknown { get; } = new("", "", new Dictionary<string, double[]>());

    /// <summary>Whether work of another version has been taken over on the user's word.</summary>
    public bool Accepted { get; init; }

    public static FunctionRecord Read(BinaryReader reader)
    {
        (string source, string fingerprint, bool accepted) = (reader.ReadString(), reader.ReadString(), reader.ReadBoolean());
        var answers = reader.ReadAll(() => (reader.ReadString(), reader.ReadAll(reader.ReadDouble).ToArray()));
        return new(source, fingerprint, answers.ToDictionary()) { Accepted = accepted };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Source);
        writer.Write(Fingerprint);
        writer.Write(Accepted);
        writer.WriteAll(Answers, question =>
        {
            writer.Write(question.Key);
            writer.WriteAll(question.Value, writer.Write);
        });
    }

    /// <summary>Why the other may be another version, as a clause; null if nothing says so.</summary>
    public string? Difference(FunctionRecord other)
    {
        if (Answers.Count == 0 != (other.Answers.Count == 0))
            return "no answers were stored to check it by";
        if (Fingerprint != other.Fingerprint)
            return "its fingerprint differs";
        if (Source != other.Source && Source.Length > 0 && other.Source.Length > 0)
            return "its source differs";
        bool agree = Answers.All(question => Question.Agree(question.Value, other.Answers.GetValueOrDefault(question.Key, [])));
        return agree ? null : "its answers differ";
    }

    /// <summary>This record, completed by what the other knows of the same version.</summary>
    public FunctionRecord Join(FunctionRecord other)
    {
        var answers = new Dictionary<string, double[]>(other.Answers);
        foreach ((string question, double[] own) in Answers)
        {
            if (answers.GetValueOrDefault(question) is not { } known || known.Length < own.Length || !Question.Agree(known, own))
                answers[question] = own;
        }

        return new(Source.Length > 0 ? Source : other.Source, Fingerprint, answers) { Accepted = Accepted || other.Accepted };
    }
}
