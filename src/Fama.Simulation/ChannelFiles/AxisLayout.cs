using System.Numerics;
using Fama.Formats;
using Fama.Formats.Arrays;
using Fama.Formats.Text;
using Fama.Simulation.Text;

namespace Fama.Simulation.ChannelFiles;

/// <summary>What an axis of a user's array runs over. The order is that of a block in memory, slowest first.</summary>
internal enum AxisRole
{
    Sample,
    Subcarrier,
    User,
    Port,
    Reim,
}

/// <summary>The role of each axis of an array. Axes of one role merge, the later one running fastest.</summary>
internal sealed class AxisLayout
{
    /// <summary>Entries of one sample: 1 GiB of complex doubles.</summary>
    public const long MaxSampleEntries = 1 << 26;

    private static readonly string[] Names = ["sample", "subcarrier", "user", "port", "reim"];

    private readonly long[] shape;
    private readonly AxisRole[] roles;
    private readonly long[] strides, interleaved;

    public AxisLayout(ArrayChoice choice, ChannelSource source)
    {
        var first = choice.First;
        string subject = choice.Name.Length > 0 ? choice.Name : "the array";
        if (first.Entries == 0)
            throw new InvalidDataException($"{subject} is empty: its shape is {first.ShapeText}.");
        (string? given, AxisRole ofElements) = SplitElements(source.Axes);
        if (ofElements != AxisRole.Sample && choice.Layers == 1)
            throw new InvalidDataException($"{subject} is one array, and a name before a colon is for the elements of c{{:}}.");

        // Two words for the values, as in db,deg, speak of a last axis of length 2.
        bool endsInParts = !choice.IsComplex && first is { Columns: null, Shape: [_, .., 2] }
            && source.Options.Columns is { } words && Heading.Stated(words).Count == 2;
        string axes = given ?? choice.NamedAxes ?? (first.Shape.Length - (endsInParts ? 1 : 0)) switch
        {
            <= 1 => "port",
            2 => "port,user",
            _ => throw new InvalidDataException(
                first.AxesDoubt ?? $"{subject} is {first.ShapeText}, and its axes have no names. {HowToName(first, source)}"),
        };

        AxisRole[] named = Parse(axes);
        if (endsInParts && named.Length < first.Shape.Length && !named.Contains(AxisRole.Reim))
            named = [.. named, AxisRole.Reim];
        if (!named.Contains(AxisRole.Port) && ofElements != AxisRole.Port)
            throw new InvalidDataException($"the axes {axes} lack port. Name the axis along which ports are chosen.");
        roles = Align(first, named) ?? throw new InvalidDataException(
            $"{subject} is {first.ShapeText}, which is {first.Shape.Length} axes, and {axes} names {named.Length}. "
            + HowToName(first, source));
        if (named.Skip(first.Shape.Length).Contains(AxisRole.Reim)
            || named.Count(role => role == AxisRole.Reim) > 1
            || (HasParts && first.Shape[Array.IndexOf(roles, AxisRole.Reim)] != 2))
            throw new InvalidDataException($"{subject} is {first.ShapeText}, and reim must name one axis of length 2.");
        if (HasParts && choice.IsComplex)
            throw new InvalidDataException($"{subject} is complex already, so no axis holds real and imaginary parts. Leave reim out.");

        (shape, roles) = choice.Layers > 1 ? ([.. first.Shape, choice.Layers], [.. roles, ofElements]) : (first.Shape, roles);
        Samples = Length(AxisRole.Sample);
        string type = first.IsComplex == choice.IsComplex ? $" {first.Type}" : "";
        Description = $"{subject} ({(choice.Layers > 1 ? $"{choice.Layers} of " : "")}{first.ShapeText}{type}) as "
            + (choice.Layers > 1 ? $"{Names[(int)ofElements]}:" : "") + string.Join(',', named.Select(role => Names[(int)role]));
        if (given is null && choice.NamedAxes is null && ofElements == AxisRole.Sample)
            RefuseTransposed(first, source);
        CheckElements(choice, source, ofElements, given ?? choice.NamedAxes ?? "port");
        Check(Length(AxisRole.Port), Limits.Ports, "ports", source);
        Check(Length(AxisRole.User), Limits.Users, "users", source);
        Check(Length(AxisRole.Port) * Length(AxisRole.User) * Length(AxisRole.Subcarrier), MaxSampleEntries, "entries a sample", source);
        (Ports, Users, Subcarriers) = ((int)Length(AxisRole.Port), (int)Length(AxisRole.User), (int)Length(AxisRole.Subcarrier));

        int leading = ofElements == AxisRole.Sample ? -1 : first.Shape.Length;
        strides = Strides([AxisRole.Port, AxisRole.User, AxisRole.Subcarrier, AxisRole.Sample], leading, unit: 1);
        interleaved = Strides([AxisRole.Subcarrier, AxisRole.User, AxisRole.Port, AxisRole.Sample], leading, unit: 2);
    }

    public long Samples { get; }

    public int Ports { get; }

    public int Users { get; }

    public int Subcarriers { get; }

    public int SampleEntries => Ports * Users * Subcarriers;

    /// <summary>Whether an axis holds the real and the imaginary part.</summary>
    public bool HasParts => roles.Contains(AxisRole.Reim);

    /// <summary>N2, where two axes of ports make an N1 × N2 grid; otherwise 1.</summary>
    public int GridRows =>
        shape.Where((length, axis) => roles[axis] == AxisRole.Port && length > 1).ToArray() is [_, var rows] ? (int)rows : 1;

    /// <summary>The array and the names of its axes, for the user to check.</summary>
    public string Description { get; }

    public static bool Fits(Variable variable, string axes) => Align(variable, Parse(SplitElements(axes).Own ?? "")) is not null;

    /// <summary>Which of the axes runs over the users, or −1.</summary>
    public static int PlaceOfUsers(string axes) => Array.IndexOf(Parse(axes), AxisRole.User);

    /// <summary>
    /// The samples that one box can cover from <paramref name="first"/> on:
    /// at most <paramref name="most"/>, and at least one.
    /// </summary>
    public int Reach(long first, int most) => (int)Step(first, most).Samples;

    /// <summary>Reads samples that <see cref="Reach"/> allows, as [sample][subcarrier][user][port].</summary>
    public void Read(NumericArray array, long first, int samples, double[] real, double[] imaginary)
    {
        if (array is StackedArray)
            Array.Clear(imaginary);
        WithParts(array).Read(BoxOf(first, samples, strides), real, imaginary);
    }

    /// <summary>Reads samples that <see cref="Reach"/> allows, as [sample][port][user][subcarrier].</summary>
    public void Read(NumericArray array, long first, Span<Complex> target, CancellationToken cancellation) =>
        Pieces.Read(WithParts(array), BoxOf(first, target.Length / SampleEntries, interleaved), target, cancellation);

    /// <summary>What reading one sample on its own costs, in bytes.</summary>
    public double SampleCost(NumericArray array) =>
        (HasParts ? 2 : 1) * array.Cost([.. shape.Select((length, axis) => roles[axis] is AxisRole.Sample or AxisRole.Reim ? 1 : length)]);

    // Programs differ too much for a guess at the order. Only Sionna gives seven axes.
    private static string HowToName(Variable variable, ChannelSource source) =>
        $"Give {FileModel.Axes.In(source.Wording)}, with one of {string.Join(", ", Names)} for each, in the order of that shape."
        + (variable.Shape.Length != 7 ? ""
            : $" For Sionna's OFDM channels that is {source.Spell("axes", "sample,sample,port,user,user,sample,subcarrier")}.");

    // An antenna nearly always has more ports than there are users, so such a matrix is likely to lie another way.
    private void RefuseTransposed(Variable first, ChannelSource source)
    {
        bool headedAsUsers = first.UserNames.Count > 0 && first.UserNames.All(name => new Heading(name).NumberOf == "user");
        if (Length(AxisRole.User) <= Length(AxisRole.Port) || headedAsUsers)
            return;
        string Axes(string order) => source.Spell("axes", order);
        throw new InvalidDataException($"{Description} would have more users than ports. Give {Axes("user,port")} if its rows are users, "
            + $"{Axes("sample,port")} if they are samples, or {Axes("port,user")} if they are the ports.");
    }

    private void CheckElements(ArrayChoice choice, ChannelSource source, AxisRole ofElements, string axes)
    {
        if (choice.Layers > 1 && Length(AxisRole.User) == 1 && source.Axes?.Contains(':') != true)
        {
            throw new InvalidDataException($"{choice.Name} names {choice.Layers} arrays of one user each. Give "
                + $"{source.Spell("axes", $"user:{axes}")} if they are the users, or {source.Spell("axes", $"sample:{axes}")} if samples.");
        }
        if (ofElements != AxisRole.Sample && choice.HasGap)
        {
            throw new InvalidDataException(
                $"{choice.Empty[0]} is empty, so the next element would take its place as a {Names[(int)ofElements]}. Fill or remove it.");
        }
    }

    // The leading axis runs slowest among those of its role.
    private long[] Strides(ReadOnlySpan<AxisRole> fastestFirst, int leading, long unit)
    {
        long[] result = new long[shape.Length];
        foreach (var role in fastestFirst)
        {
            for (int axis = shape.Length - 1; axis >= 0; axis--)
            {
                if (roles[axis] == role && axis != leading)
                    (result[axis], unit) = (unit, unit * shape[axis]);
            }
            if (leading >= 0 && roles[leading] == role)
                (result[leading], unit) = (unit, unit * shape[leading]);
        }
        return result;
    }

    private Box BoxOf(long first, int samples, long[] target)
    {
        long[] start = new long[shape.Length], count = [.. shape];
        long unit = Step(first, samples).Unit;
        for (int axis = 0; axis < shape.Length; axis++)
        {
            long inner = strides[axis] / SampleEntries;
            if (roles[axis] == AxisRole.Sample && inner >= unit)
                (start[axis], count[axis]) = (first / inner % shape[axis], inner == unit && shape[axis] > 1 ? samples / unit : 1);
            else if (roles[axis] == AxisRole.Reim)
                count[axis] = 1;
        }
        return new Box(start, count, target);
    }

    // The axis of the parts is left with a length of 1.
    private NumericArray WithParts(NumericArray array)
    {
        PartArray Part(long index) => new(array, [.. roles.Select(role => role == AxisRole.Reim ? index : 0)],
            [.. shape.Select((length, axis) => roles[axis] == AxisRole.Reim ? 1 : length)]);
        return HasParts ? new PairedArray(Part(0), Part(1)) : array;
    }

    // The slowest axis of samples along which whole steps fit, and the samples in one such step.
    private (long Unit, long Samples) Step(long first, int most)
    {
        for (int axis = 0; axis < shape.Length; axis++)
        {
            long unit = strides[axis] / SampleEntries;
            if (roles[axis] == AxisRole.Sample && shape[axis] > 1 && unit <= most && first % unit == 0)
                return (unit, unit * Math.Min(most / unit, shape[axis] - first / unit % shape[axis]));
        }
        return (1, 1);
    }

    // In "user:port" each element of a cell is a user, and its own axis runs over the ports.
    private static (string? Own, AxisRole Elements) SplitElements(string? axes) =>
        axes?.Split(':', 2, StringSplitOptions.TrimEntries) is not [var before, var own] ? (axes, AxisRole.Sample)
        : Parse(before) is [var role and not AxisRole.Reim] ? (own == "" ? null : own, role)
        : throw new InvalidDataException($"'{before}' does not say what the elements are. Put one axis there, as in user:port.");

    private static AxisRole[] Parse(string axes) => [.. axes.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).Select(RoleOf)];

    private static AxisRole RoleOf(string typed)
    {
        string name = Spelling.Match(typed.TrimEnd('s', 'S'), Names)
            ?? throw new InvalidDataException($"'{typed}' is not an axis. {Spelling.Choices(typed, Names)}");
        return (AxisRole)Array.IndexOf(Names, name);
    }

    // An axis of length 1 may go unnamed, and MATLAB does not store those at the end.
    private static AxisRole[]? Align(Variable variable, AxisRole[] named)
    {
        long[] lengths = variable.Shape;
        if (named.Length == lengths.Length || (named.Length > lengths.Length && (variable.DropsTrailingAxes || lengths.Length == 0)))
            return named[..lengths.Length];
        if (lengths.Count(length => length > 1) != named.Length)
            return null;
        var rest = new Queue<AxisRole>(named);
        return [.. lengths.Select(length => length > 1 ? rest.Dequeue() : AxisRole.Sample)];
    }

    private long Length(AxisRole role) =>
        shape.Where((_, axis) => roles[axis] == role).Aggregate(1L, (product, length) => product * length);

    private void Check(long count, long limit, string what, ChannelSource source)
    {
        if (count > limit)
            throw new InvalidDataException(
                $"{Description} has {count} {what}, and the limit is {limit}. "
                + $"Check the order of the axes, and name it as in {source.Spell("axes", "sample,port")}.");
    }
}
