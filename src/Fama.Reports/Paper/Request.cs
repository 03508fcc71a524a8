using System.Text.Json;
using Fama.Formats;
using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Storage;

namespace Fama.Reports.Paper;

/// <summary>What <c>fama reproduce</c> was asked for. It is kept in the folder, where <c>fama merge</c> finds it.</summary>
internal sealed record Request(string[] Figures, string Effort, string[] Set, string Shard)
{
    public const string FileName = RunFiles.Request;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        WriteIndented = true,
        NewLine = "\n",
    };

    public static bool IsIn(string folder) => File.Exists(Path.Combine(folder, FileName));

    public static Request Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        try
        {
            var request = JsonSerializer.Deserialize<Request>(File.ReadAllText(path), Json);
            return request is not null && !request.Set.Any(string.IsNullOrEmpty)
                ? request.WithPaths(file => Path.GetFullPath(Path.Combine(folder, file)))
                : throw new JsonException();
        }
        catch (JsonException exception)
        {
            throw new InputException($"{path} is damaged. Delete it and repeat fama reproduce: the trials are kept.", exception);
        }
    }

    /// <summary>Whether the folder's file of this name is a request, and not something of the user's.</summary>
    public static bool IsSoundIn(string folder)
    {
        try
        {
            return AtomicFile.HasContent(Path.Combine(folder, FileName)) && Read(folder) is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Stores the request, with the paths of channel files starting from the folder.</summary>
    public void Write(string folder)
    {
        Request stored = WithPaths(file => Path.GetRelativePath(folder, file));
        new WrittenFiles(folder).WriteText(FileName, JsonSerializer.Serialize(stored, Json) + "\n");
    }

    public Shard ParseShard() => Simulation.Engine.Shard.Parse(Shard);

    /// <summary>Whether both ask for the same scenarios of any figure that they share.</summary>
    public bool IsLike(Request other) =>
        Effort == other.Effort && WithPaths(Path.GetFullPath).Set.Order().SequenceEqual(other.WithPaths(Path.GetFullPath).Set.Order());

    public IReadOnlyList<Figure> Resolve() => [.. Catalogue.All(new(Effort == "full")).Where(figure => Figures.Contains(figure.Name))];

    public string CommandLine()
    {
        string[] named = WithFiles(files => string.Join(',', FileNames.Of(files).Values)).Set;
        return string.Join(' ', ["fama reproduce", .. Figures, "--effort", Effort, .. named.Select(assignment => $"--set {assignment}")]);
    }

    private Request WithPaths(Func<string, string> respell) => WithFiles(files => JsonSerializer.Serialize(files.Select(respell)));

    private Request WithFiles(Func<IEnumerable<string>, string> write)
    {
        string Rewritten(string assignment) => TomlEntries.ParseOverride(assignment) is var entry && Keys.Find(entry.Key) == Keys.Path
            ? $"{Keys.Path}={write(entry.Items.Select(item => item.Typed))}"
            : assignment;
        return this with { Set = [.. Set.Select(Rewritten)] };
    }
}
