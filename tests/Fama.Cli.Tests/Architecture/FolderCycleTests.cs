using System.Text.RegularExpressions;

namespace Fama.Cli.Tests.Architecture;

/// <summary>
/// No two folders use each other, directly or through others. The rule holds among the entries of every folder. A subfolder counts
/// as one entry, with all that lies in it. A file beside it counts by itself, so one file may be what the subfolders build on and
/// another may list them, but no file is both. Files may use each other as long as no subfolder is part of their cycle.
/// The members of a partial class count where they stand, and its name counts in its main file: Scenario.cs, not Scenario.Run.cs.
/// </summary>
public sealed class FolderCycleTests
{
    public static TheoryData<string> Projects =>
        [.. Directory.GetDirectories(Repository.File("src")).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_two_folders_use_each_other(string project)
    {
        string root = Repository.File($"src/{project}");
        var files = Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => ($"{project}/{Path.GetRelativePath(root, path).Replace('\\', '/')}", File.ReadAllText(path)));
        Use[] uses = SourceGraph.Uses(project, files);
        string report = string.Concat(SourceGraph.Cycles(uses).Select(cycle => $"\nIn src/{cycle.Key}{cycle.Value}"));

        Assert.NotEmpty(uses);
        Assert.True(report.Length == 0, report);
    }

    // Public names are the manual's, and stay where users know them. All of Fama.Numerics is one namespace, since kernels use all of it.
    [Fact]
    public void A_namespace_starts_with_its_project_and_its_top_folder()
    {
        string root = Repository.File("src");
        var strays =
            from path in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            let folders = Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar)[..^1]
            let text = "\n" + File.ReadAllText(path)
            where folders[0] != "Fama.Numerics" && !text.Contains("\npublic ") && text.Contains("\nnamespace Fama")
            where !Regex.IsMatch(text, $@"\nnamespace {string.Join(@"\.", folders.Take(2))}(;|\.{folders[^1]};)")
            select path;

        Assert.Empty(strays);
    }

    [Theory]
    [InlineData("A/Deep/X.cs", "B/Y.cs", "C/Z.cs", "P/")]
    [InlineData("A/One/X.cs", "A/Two/Y.cs", "A/Two/Z.cs", "P/A/")]
    [InlineData("X.cs", "Y.cs", "A/Z.cs", "P/")]
    [InlineData("A/X.cs", "A/Y.cs", "A/Z.cs", null)]
    public void A_cycle_is_found_through_a_constant_an_extension_and_a_type(string x, string y, string z, string? folder)
    {
        (string, string)[] files =
        [
            ($"P/{x}", "class X { int n = Y.N; }"),
            ($"P/{y}", "class Y { public const int N = 1; int m = 2.Twice(); }"),
            ($"P/{z}", "static class Z { public static int Twice(this int n) => new List<X>().Count; }"),
        ];

        Assert.Equal(folder, SourceGraph.Cycles(SourceGraph.Uses("P", files)).Keys.SingleOrDefault());
        Assert.Empty(SourceGraph.Cycles(SourceGraph.Uses("P", files[..2])));
    }
}
