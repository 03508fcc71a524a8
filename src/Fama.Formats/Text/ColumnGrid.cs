namespace Fama.Formats.Text;

/// <summary>Columns that run over several axes, as rx1_tx1, rx1_tx2, rx2_tx1 and rx2_tx2 do. The values are in row-major order.</summary>
internal sealed record ColumnGrid(string[] Axes, long[] Shape, List<ValueColumns> Values)
{
    /// <summary>The grid, if the numbers in the headings make a full one.</summary>
    public static ColumnGrid? Find(List<ValueColumns> values, List<string> taken)
    {
        var members = values.Select(value => value.First.Heading.Members).ToList();
        if (members.Any(own => own.Length != members[0].Length))
            return null;
        long Length(int place) => members.DistinctBy(own => own[place].Number).Count();
        int[] places = [.. Enumerable.Range(0, members[0].Length).Where(place => Length(place) > 1)];
        if (places.Length < 2 || places.Aggregate(1.0, (product, place) => product * Length(place)) != values.Count
            || members.DistinctBy(own => string.Join(',', own.Select(member => member.Number))).Count() < values.Count)
        {
            return null;
        }

        string[] axes = [.. places.Where(place => members.All(own => own[place].Axis == members[0][place].Axis)).Select(place => members[0][place].Axis).OfType<string>().Except(taken)];
        if (axes.Length < places.Length)
            throw new InvalidDataException($"the numbers in headings such as that of {values[0].First.Name} run over {places.Length} axes. Name each once, as in Port1_User1.");
        var sorted = places.Aggregate(values.OrderBy(_ => 0), (order, place) => order.ThenBy(value => value.First.Heading.Members[place].Number));
        return new ColumnGrid(axes, [.. places.Select(Length)], [.. sorted]);
    }
}
