using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Fama.Cli.Tests.Architecture;

/// <summary>One file names a type or a member that another declares. The paths start at their project.</summary>
internal sealed record Use(string From, string To);

/// <summary>Finds which files of a project use which, as the compiler sees it, and the cycles that this makes among folders.</summary>
internal static class SourceGraph
{
    private const string ImplicitUsings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Threading; global using System.Threading.Tasks;
        """;

    private static readonly MetadataReference[] Assemblies =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static Use[] Uses(string project, IEnumerable<(string Path, string Text)> files)
    {
        var trees = files.Append((Path: "", Text: ImplicitUsings)).Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path));
        var compilation = CSharpCompilation.Create(
            project,
            trees,
            Assemblies.Where(assembly => Path.GetFileNameWithoutExtension(assembly.Display) != project),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
        return [.. compilation.SyntaxTrees.AsParallel().SelectMany(tree => UsesIn(compilation.GetSemanticModel(tree))).Distinct()];
    }

    /// <summary>The folders whose entries use each other, directly or round a longer cycle, each with the uses that take part.</summary>
    public static Dictionary<string, string> Cycles(IEnumerable<Use> uses) =>
        uses.GroupBy(CommonFolder)
            .Select(folder => (folder.Key, Report: string.Concat(CyclesIn(folder.Key, folder))))
            .Where(folder => folder.Report.Length > 0)
            .ToDictionary();

    private static IEnumerable<Use> UsesIn(SemanticModel model) =>
        from name in model.SyntaxTree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
        let symbol = model.GetSymbolInfo(name).Symbol
        where symbol is not (null or INamespaceSymbol)
        let file = symbol.Locations.Select(place => place.SourceTree?.FilePath).MinBy(path => Path.GetFileName(path)?.Length)
        where file is not null && file != model.SyntaxTree.FilePath
        select new Use(model.SyntaxTree.FilePath, file);

    private static string CommonFolder(Use use) =>
        use.From[..(use.From.LastIndexOf('/', use.From.AsSpan().CommonPrefixLength(use.To)) + 1)];

    private static IEnumerable<string> CyclesIn(string folder, IEnumerable<Use> uses)
    {
        // An entry of the folder is a subfolder with all that lies in it, as "Engine/", or a single file.
        string Entry(string path) =>
            path.IndexOf('/', folder.Length) is >= 0 and var end ? path[folder.Length..(end + 1)] : path[folder.Length..];
        var arrows = uses.ToLookup(use => (From: Entry(use.From), To: Entry(use.To)));
        var next = arrows.ToLookup(arrow => arrow.Key.From, arrow => arrow.Key.To);
        var reach = next.ToDictionary(entry => entry.Key, entry => Reached(entry.Key, next));

        return
            from subfolder in reach.Keys.Where(entry => entry.EndsWith('/')).Order()
            from arrow in arrows
            where arrow.Key.From == subfolder || (arrow.Key.To == subfolder && !arrow.Key.From.EndsWith('/'))
            where reach.GetValueOrDefault(arrow.Key.To)?.Contains(arrow.Key.From) ?? false
            let users = arrow.GroupBy(use => Path.GetFileNameWithoutExtension(use.From), use => Path.GetFileNameWithoutExtension(use.To))
            select $"\n  {arrow.Key.From} uses {arrow.Key.To}: "
                + string.Join("; ", users.Select(user => $"{user.Key} ({string.Join(", ", user.Distinct())})").Order());
    }

    private static HashSet<string> Reached(string start, ILookup<string, string> next)
    {
        HashSet<string> reached = [];
        for (var open = new Stack<string>([start]); open.TryPop(out string? entry);)
        {
            foreach (string further in next[entry].Where(reached.Add))
                open.Push(further);
        }

        return reached;
    }
}
