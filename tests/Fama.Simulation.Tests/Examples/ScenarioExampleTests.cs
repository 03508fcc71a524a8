namespace Fama.Simulation.Tests.Examples;

public class ScenarioExampleTests
{
    [Fact]
    public void No_example_is_refused()
    {
        string[] files = Directory.GetFiles(Path.GetDirectoryName(Repository.File("examples/quickstart.toml"))!, "*.toml", SearchOption.AllDirectories);
        Assert.All(files, file => Assert.NotEmpty(Scenario.Load(file).Points));
    }
}
