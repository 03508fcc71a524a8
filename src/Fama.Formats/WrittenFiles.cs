using System.IO.Hashing;

namespace Fama.Formats;

/// <summary>Writes and removes files in a folder that the user shares. It touches only those that it wrote and nobody changed.</summary>
/// <remarks>
/// The record is a hidden folder with an empty file NAME.HASH for each content that was written. Such a mark is made before its file
/// takes the name, and the old mark goes afterwards. So a kill at any moment leaves the file known, and writers need no lock.
/// </remarks>
internal sealed class WrittenFiles(string folder)
{
    public const string RecordName = ".fama-written";

    private const string AsideName = "set-aside";

    private readonly string record = Path.Combine(folder, RecordName);

    public bool HasRecord => Directory.Exists(record);

    /// <summary>The names that were written, whatever has become of them since.</summary>
    public IEnumerable<string> Names => Marks().Select(mark => Path.GetFileNameWithoutExtension(mark)).Distinct();

    /// <summary>Refuses paths that must be written but are the user's. Does nothing if there are none.</summary>
    public static void Refuse(IEnumerable<string> paths, Message? otherwise = null)
    {
        if (paths.ToList() is not [_, .. var more] taken)
            return;
        otherwise ??= $"give another {Term.Out}";
        string them = more.Count > 0 ? "them" : "it";
        throw new InputException(
            $"{string.Join(", ", taken)} would be replaced, but Fama did not write {them} or someone has changed {them} since. "
            + $"Move or delete {them}, or {otherwise}.");
    }

    public string PathOf(string name) => Path.Combine(folder, name);

    /// <summary>Whether something of the user's has this name.</summary>
    public bool IsTaken(string name) => Exists(PathOf(name)) && !Owns(name);

    /// <summary>The paths of the user's that stand in the way of writing these names.</summary>
    public IEnumerable<string> Taken(IEnumerable<string> names) =>
        names.Where(IsTaken).Select(PathOf).Concat(File.Exists(record) ? [record] : []);

    /// <summary>As <see cref="AtomicFile.Write"/>, but refuses a name that is taken.</summary>
    public void Write(string name, Action<Stream> write)
    {
        Refuse(Taken([name]));
        Directory.CreateDirectory(Path.GetFullPath(folder.Length > 0 ? folder : "."));
        string mark = "";
        WriteUnrecorded(name, stream =>
        {
            write(stream);
            stream.Position = 0;
            Mark(mark = MarkOf(name, stream));
        });
        Forget(name, except: mark);
    }

    public void WriteText(string name, string text) => Write(name, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    /// <summary>Writes a file that the caller knows by its content. The name must be free or hold such a file.</summary>
    public void WriteUnrecorded(string name, Action<Stream> write) => AtomicFile.Write(PathOf(name), write, Vacancy(name));

    /// <summary>Removes a file, unless it is the user's.</summary>
    public void Remove(string name)
    {
        if (Owns(name))
            RemoveUnrecorded(name);
    }

    /// <summary>Removes a file that the caller knows by its content. A later file of that name gets its mode.</summary>
    public void RemoveUnrecorded(string name)
    {
        if (!File.Exists(PathOf(name)))
            return;
        AtomicFile.Delete(Vacancy(name));
        bool usualMode;
        using (var vacancy = File.Create(Vacancy(name)))
            usualMode = !AtomicFile.CopyMode(PathOf(name), vacancy);
        AtomicFile.Delete(PathOf(name));
        Forget(name, except: usualMode ? "" : Vacancy(name));
    }

    /// <summary>Removes the record if it says nothing.</summary>
    public void DropEmptyRecord()
    {
        if (HasRecord && Directory.GetFileSystemEntries(record).Length == 0)
            Directory.Delete(record);
    }

    /// <summary>The plain files among these, if the folder has no record: whether Fama wrote them cannot be told.</summary>
    public List<string> Unrecorded(IEnumerable<string> names) => HasRecord ? [] : [.. names.Where(name => IsPlainFile(PathOf(name)))];

    /// <summary>Starts the record, with some files that it lacks. Each is first copied to a new folder, of which the note tells.</summary>
    public void Start(IReadOnlyList<string> unrecorded, Action<string>? note)
    {
        if (unrecorded.Count == 0)
        {
            Directory.CreateDirectory(record);
            return;
        }

        string aside = PathOf(AsideName);
        for (int number = 2; Exists(aside); number++)
            aside = PathOf($"{AsideName}-{number}");
        Directory.CreateDirectory(aside);

        // The record appears whole or not at all.
        string draft = Directory.CreateDirectory(Path.Combine(aside, RecordName)).FullName;
        foreach (string name in unrecorded)
        {
            File.Copy(PathOf(name), Path.Combine(aside, name));
            File.Create(Path.Combine(draft, Path.GetFileName(MarkOf(name)))).Dispose();
        }
        Directory.Move(draft, record);
        note?.Invoke($"{folder} has no record of which files Fama wrote, so those that it may replace are kept in {aside}.");
    }

    private bool Owns(string name) => HasRecord && IsPlainFile(PathOf(name)) && File.Exists(MarkOf(name));

    private string MarkOf(string name)
    {
        using var content = new FileStream(PathOf(name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return MarkOf(name, content);
    }

    private string MarkOf(string name, Stream content)
    {
        var hash = new XxHash128();
        hash.Append(content);
        return Path.Combine(record, $"{name}.{Convert.ToHexStringLower(hash.GetCurrentHash())}");
    }

    // An empty file that keeps the mode of a removed one.
    private string Vacancy(string name) => Path.Combine(record, $"{name}.removed");

    private void Mark(string mark)
    {
        Directory.CreateDirectory(record);
        if (!File.Exists(mark))
            File.Create(mark).Dispose();
    }

    private IEnumerable<string> Marks() =>
        HasRecord ? Directory.GetFiles(record).Where(mark => new FileInfo(mark) is { Exists: true, Length: 0 }) : [];

    private void Forget(string name, string except)
    {
        foreach (string mark in Marks().Where(mark => mark != except && Path.GetFileNameWithoutExtension(mark) == name))
            AtomicFile.Delete(mark);
    }

    // Fama makes no links and no empty files.
    private static bool IsPlainFile(string path) => AtomicFile.HasContent(path) && new FileInfo(path).LinkTarget is null;

    private static bool Exists(string path) => Path.Exists(path) || new FileInfo(path).LinkTarget is not null;
}
