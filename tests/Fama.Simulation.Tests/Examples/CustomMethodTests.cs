using System.Diagnostics;
using System.Globalization;

namespace Fama.Simulation.Tests.Examples;

public class CustomMethodTests
{
    // The example is a reference of this project, so it was built, against the public API alone, and copied here.
    [Fact]
    public async Task The_example_runs_its_own_method_beside_the_built_in_ones()
    {
        using var folder = new TempFolder();
        string csv = folder["results.csv"], host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string program = Path.Combine(AppContext.BaseDirectory, "CustomMethod.dll");
        using var process = Process.Start(new ProcessStartInfo(host, [program, csv]) { RedirectStandardOutput = true })!;
        string output = await process.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);

        Assert.Equal(0, process.ExitCode);
        Dictionary<string, double> sinrDb = output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .ToDictionary(words => words[0], words => double.Parse(words[1], CultureInfo.InvariantCulture));
        Assert.InRange(sinrDb["segments"], sinrDb["ss"] + 1, sinrDb["ips"] - 1);
        Assert.InRange(sinrDb["ips"], 6.9, 7.8);
        Assert.Contains(",segments,", File.ReadAllText(csv));
    }
}
