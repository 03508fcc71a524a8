using Fama.Formats;
using Fama.Formats.Arrays;

namespace Fama.Simulation.ChannelFiles;

/// <summary>Users that are stored apart, such as a wanted user's h and the interferers' G, side by side as in MATLAB's [h,G].</summary>
internal static class JoinedUsers
{
    /// <summary>The array that a list in square brackets names. Null if the path is no such list.</summary>
    public static Variable? Find(ArrayFile file, string path, string? axes)
    {
        if (path.Trim() is not ['[', .. var list, ']'])
            return null;
        List<Variable> parts = [.. VariablePath.Split(list).SelectMany(file.Find)];
        if (parts.Find(part => !part.IsNumeric) is { } other)
            throw other.NotNumbers();
        if (parts.Exists(part => part.IsComplex != parts[0].IsComplex))
            throw new InvalidDataException($"{path} would join real arrays to complex ones. Save them all as complex.");

        // Vectors are columns, whichever way they lie.
        long[] widest = parts.MaxBy(part => LongAxes(part.Shape).Length)!.Shape;
        widest = LongAxes(widest) is [var ports] ? [ports, 1] : widest;
        int axis = axes is null ? 1 : AxisLayout.PlaceOfUsers(axes);
        if (axis == widest.Length || parts.TrueForAll(part => part.Shape.Length + 1 == axes?.Split(',').Length))
            widest = [.. widest.Take(axis), 1, .. widest.Skip(axis)];

        List<long[]> shapes = [.. parts.Select(part => ShapeBeside(part.Shape, widest, axis) ?? throw new InvalidDataException(
            $"{string.Join(", ", parts.Take(5).Select(each => $"{each.Name} is {each.ShapeText}"))}, so {path} cannot join them as users. "
            + "They may differ only along the axis that is named user, which is the second unless the axes are given."))];
        long[] shape = [.. widest];
        shape[axis] = shapes.Sum(each => each[axis]);
        return new Variable(path, parts[0].Type, shape)
        {
            IsComplex = parts[0].IsComplex,
            DropsTrailingAxes = parts[0].DropsTrailingAxes,
            Numbers = () => new JoinedArray([.. parts.Select(part => part.Open()).Zip(shapes)], axis, shape),
        };
    }

    /// <summary>Whether one array has the kind and shape of a single user of another.</summary>
    public static bool IsOneUser(Variable one, Variable several) =>
        one is { IsNumeric: true, Entries: > 1 } && one.Entries < several.Entries
        && (several.IsComplex ? one.IsComplex : one.Type == several.Type)
        && Enumerable.Range(0, several.Shape.Length).Any(axis => ShapeBeside(one.Shape, several.Shape, axis)?[axis] == 1);

    // The shape that an array is taken to have beside another, or null if it does not fit. One user needs no axis of users.
    private static long[]? ShapeBeside(long[] own, long[] other, int axis)
    {
        if (axis < 0 || axis >= other.Length)
            return null;
        long[] With(long users) => [.. other.Select((length, i) => i == axis ? users : length)];
        return LongAxes(own).SequenceEqual(LongAxes(With(1))) ? With(1)
            : own.Length == other.Length && own.SequenceEqual(With(own[axis])) ? own
            : null;
    }

    private static long[] LongAxes(long[] shape) => [.. shape.Where(length => length != 1)];
}
