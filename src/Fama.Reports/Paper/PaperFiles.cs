using Fama.Formats;
using Fama.Simulation.Storage;

namespace Fama.Reports.Paper;

/// <summary>The names that a reproduction uses in its folder and in those of its figures.</summary>
internal static class PaperFiles
{
    /// <summary>Refuses a folder in which these figures would replace a file of the user's, and else starts its records.</summary>
    public static void Claim(string folder, IReadOnlyList<Figure> figures, Action<string>? note)
    {
        bool wasUsed = Request.IsSoundIn(folder);
        List<Place> places =
        [
            new(folder, [Request.FileName, Publisher.ClaimsFile, Publisher.ReportFile], wasUsed),
            .. figures.Select(figure => Of(figure, Path.Combine(folder, figure.Folder), wasUsed)),
        ];
        WrittenFiles.Refuse(places.SelectMany(place => place.Files.Taken(place.Names.Except(place.Unrecorded))));
        foreach (var figure in figures)
        {
            foreach (var part in figure.Parts)
                new RunFiles(Path.Combine(folder, figure.Folder, part.Name)).CheckRun([]);
        }
        foreach (var place in places.Where(place => place.Unrecorded.Count > 0))
            place.Files.Start(place.Unrecorded, note);
    }

    private static Place Of(Figure figure, string folder, bool inReproduction)
    {
        string[] scenarios = [.. figure.Parts.Select(part => part.FileName)];
        bool wasUsed = (inReproduction && ResultsFile.IsAt(Path.Combine(folder, ResultsFile.Name)))
            || scenarios.Any(name => PartScenario.IsAt(Path.Combine(folder, name)));
        return new(folder, [ResultsFile.Name, .. RunFiles.PlotNames(figure.Folder), .. scenarios], wasUsed);
    }

    // Where no reproduction has been, every file is the user's own.
    private sealed class Place(string folder, string[] names, bool wasUsed)
    {
        public WrittenFiles Files { get; } = new(folder);

        public string[] Names => names;

        public List<string> Unrecorded => wasUsed ? Files.Unrecorded(names) : [];
    }
}
