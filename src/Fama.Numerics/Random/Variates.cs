using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Fama.Numerics;

/// <summary>The law of a random number.</summary>
internal enum VariateKind
{
    /// <summary>CN(0, 1), held as its two parts.</summary>
    Gaussian,

    /// <summary>Uniform on (0, 1), such as a phase or an angle.</summary>
    Uniform,

    /// <summary>Uniform too, but it picks one of several things, so a small change of it means nothing.</summary>
    Choice,

    /// <summary>Uniform too. It is the key of all the raw bits that a stream hands out.</summary>
    Bits,
}

/// <summary>What a random number shapes.</summary>
internal enum VariateRole
{
    WantedLink,
    Interferers,

    /// <summary>Training, sounding, ageing and a method's own choices.</summary>
    Receiver,
}

/// <summary>The random numbers of one kind that one stream has handed out, in their order.</summary>
internal sealed class Track(int index, VariateRole role, VariateKind kind)
{
    private double[] values = [];

    /// <summary>The same for the same stream and kind in every draw.</summary>
    public int Index => index;

    public VariateRole Role => role;

    public VariateKind Kind => kind;

    public int Count { get; set; }

    /// <summary>The place of the next number that the stream reads.</summary>
    public int Cursor { get; set; }

    public Span<double> Values => values.AsSpan(0, Count);

    /// <summary>Makes room for further numbers, and returns it.</summary>
    public Span<double> Append(int count)
    {
        if (values.Length < Count + count) Array.Resize(ref values, Math.Max(Count + count, 2 * values.Length));
        Count += count;
        return values.AsSpan(Count - count, count);
    }
}

/// <summary>All the random numbers behind one draw. The draw, and so its SINR, is a function of them.</summary>
internal sealed class Variates
{
    private const int Kinds = 4, Purposes = 32;

    private readonly List<Track> used = [];
    private Track?[] tracks = [];

    /// <summary>The tracks that hold anything.</summary>
    public ReadOnlySpan<Track> Tracks => CollectionsMarshal.AsSpan(used);

    /// <summary>The numbers of the track with this index; none if the draw did not use it.</summary>
    public Span<double> this[int index] => Existing(index) is { } track ? track.Values : [];

    [MethodImpl(Simd.Inline)]
    public Track Find(Purpose purpose, int link, VariateKind kind)
    {
        int index = IndexOf(purpose, link, kind);
        if (Existing(index) is { } track) return track;
        var role = purpose != Purpose.Channel ? VariateRole.Receiver : link == 0 ? VariateRole.WantedLink : VariateRole.Interferers;
        return Find(index, role, kind);
    }

    /// <summary>Sets the cursors of a stream's tracks to their beginnings.</summary>
    [MethodImpl(Simd.Inline)]
    public void Rewind(Purpose purpose, int link)
    {
        for (VariateKind kind = 0; kind <= VariateKind.Bits; kind++) Existing(IndexOf(purpose, link, kind))?.Cursor = 0;
    }

    /// <summary>Room for further numbers at the end of one of this draw's tracks.</summary>
    public Span<double> Append(Track track, int count)
    {
        if (track.Count == 0) used.Add(track);
        return track.Append(count);
    }

    /// <summary>This draw's track for the stream and kind of another's.</summary>
    public Track Like(Track other) => Find(other.Index, other.Role, other.Kind);

    public void Clear()
    {
        foreach (Track track in used) track.Count = 0;
        used.Clear();
    }

    [MethodImpl(Simd.Hot)]
    public void CopyFrom(Variates other)
    {
        if (!HasShapeOf(other))
        {
            Clear();
            foreach (Track track in other.used) Append(Like(track), track.Count);
        }

        ReadOnlySpan<Track> sources = other.Tracks, targets = Tracks;
        for (int i = 0; i < sources.Length; i++) sources[i].Values.CopyTo(targets[i].Values);
    }

    private static int IndexOf(Purpose purpose, int link, VariateKind kind) => (link * Purposes + (int)purpose) * Kinds + (int)kind;

    [MethodImpl(Simd.Inline)]
    private Track? Existing(int index) => (uint)index < (uint)tracks.Length ? tracks[index] : null;

    [MethodImpl(Simd.Inline)]
    private bool HasShapeOf(Variates other)
    {
        ReadOnlySpan<Track> own = Tracks, others = other.Tracks;
        bool same = own.Length == others.Length;
        for (int i = 0; same && i < own.Length; i++) same = own[i].Index == others[i].Index && own[i].Count == others[i].Count;
        return same;
    }

    private Track Find(int index, VariateRole role, VariateKind kind)
    {
        if (index >= tracks.Length) Array.Resize(ref tracks, 2 * index + 1);
        return tracks[index] ??= new Track(index, role, kind);
    }
}
