using Fama.Formats;
using Fama.Simulation.Storage;

namespace Fama.Simulation;

// This part of the class is for users alone. It builds on the storage, which needs only the other part.
public sealed partial class Results
{
    /// <summary>Reads the results that <c>fama run</c> or <see cref="WriteCsv"/> wrote.</summary>
    /// <param name="path">A run's folder, or a file such as its results.csv.</param>
    /// <exception cref="InputException">There are no results there, or they are damaged. The message names the line.</exception>
    public static Results Read(string path) => ResultsFile.Read(path);

    /// <summary>Writes the rows as <c>fama run</c> writes results.csv, which <c>fama plot</c> can draw.</summary>
    /// <param name="path">The file to write. Its folder must exist.</param>
    /// <exception cref="InputException">The path is that of the run's channel file.</exception>
    public void WriteCsv(string path)
    {
        RefuseInput(path);
        AtomicFile.Write(path, stream => ResultsFile.Write(this, stream));
    }
}
