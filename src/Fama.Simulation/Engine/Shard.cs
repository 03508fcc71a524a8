using System.Globalization;

namespace Fama.Simulation.Engine;

/// <summary>One of <paramref name="Count"/> parts of a run. <paramref name="Number"/> counts from 1.</summary>
internal readonly record struct Shard(int Number, int Count)
{
    public static Shard Whole => new(1, 1);

    public static Shard Parse(string? text) => text is null ? Whole
        : text.Split('/') is [var first, var second]
            && int.TryParse(first, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number)
            && int.TryParse(second, NumberStyles.Integer, CultureInfo.InvariantCulture, out int count)
            && number >= 1 && number <= count
        ? new(number, count)
        : throw new InputException($"{new Term("--shard").Set(text)}: write I/N with I from 1 to N, such as 1/4.");

    /// <summary>Whether an item falls to this shard when items are dealt out in turn.</summary>
    public bool Owns(long item) => item % Count == Number - 1;

    /// <summary>How many of the first <paramref name="items"/> fall to this shard.</summary>
    public long Share(long items) => (items + Count - Number) / Count;

    /// <summary>The item that is this shard's <paramref name="index"/>-th.</summary>
    public long Item(long index) => index * Count + Number - 1;

    public override string ToString() => $"{Number}/{Count}";
}
