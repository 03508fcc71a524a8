using System.Numerics;
using Fama.Combining;
using Fama.Components;
using Fama.Numerics;
using Fama.Simulation.Engine;
using Fama.Simulation.Measuring;
using Fama.Simulation.Plugins;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Simulation.Trials;

namespace Fama.Simulation.Storage;

/// <summary>
/// Asks a user's function about the first trials of one point. Each trial's answer is condensed to one number, and the numbers tell
/// one version of the function from another by what it does.
/// </summary>
internal sealed class Question
{
    // Answers that differ by less are the same. Ports give whole numbers. Gains, which another machine may round differently even
    // in single precision, give a number that moves by about their relative change.
    private const double Tolerance = 1e-3;

    private const double GoldenRatio = 1.618033988749895;

    private readonly Scenario scenario;

    private Question(Scenario scenario, PluginId function, Point point)
    {
        // A long training is simulated by a shortcut whose draws can depend on a machine's rounding. A short one has the same shapes.
        bool trainsLong = point[Keys.TrainingSymbols]?.Number > 2 * point.Users;
        Point = trainsLong ? point.With(Keys.TrainingSymbols, Setting.Of(2 * point.Users)) : point;
        (this.scenario, Function) = (scenario, function);

        // A corrected model or estimator shows the function other gains, so that is another question.
        Stage last = function.IsMethod ? Stage.Selection : Stage.Users;
        Name = Point.Identity(last) + string.Join(' ', Revisions.Of(Point, last, []).Select(entry => entry.Revision));
        if (function.IsMethod && scenario.TrialsForPower(Point) is > 0 and var draws)
            Name += $" powers of {draws}";
    }

    public PluginId Function { get; }

    /// <summary>Names all that the function is given.</summary>
    public string Name { get; }

    public Point Point { get; }

    /// <summary>
    /// A function's questions: one for each point of the whole scenario, so that any two shards have answers in common. A search
    /// for the most users has one for each number that it has tried on these tallies.
    /// </summary>
    public static List<Question> For(PluginId function, Scenario scenario, Dictionary<string, Tally> tallies)
    {
        Measurements measurements = new Plan(scenario, Shard.Whole, new(tallies)).Measurements;

        // A search begins with one user, where it does not show what the function makes of an interferer.
        bool TakesTwo(Point point) => scenario.FileOf(point) is not { Users: 1 } && point.Sounding is not { PilotSymbols: 1 };
        foreach (Point point in scenario.Points.Where(point => point.SeeksMaxUsers && TakesTwo(point)))
            PlainMeasurement.Find(measurements, new Quantity(Statistic.Guide), point.With(Keys.Users, Setting.Of(2)));

        var questions = measurements.InUse.Values.SelectMany(measurement => measurement.Recipes, (_, recipe) => recipe.Selection.Point)
            .Where(point => point[function.Key]?.Text == function.Name)
            .Select(point => new Question(scenario, function, point));
        return [.. questions.Where(question => function.IsMethod || !question.Point.Has(Feature.Samples)).DistinctBy(each => each.Name)];
    }

    /// <summary>Whether two lists of answers agree as far as both go.</summary>
    public static bool Agree(double[] one, double[] other) => one.Zip(other).All(pair => Math.Abs(pair.First - pair.Second) < Tolerance);

    public double[] Ask(int trials, CancellationToken cancellation) => Function.IsMethod
        ? AskMethod(trials, cancellation)
        : [.. PluginChannel.FirstDraws(scenario.ModelOf(Point), Point.Seed, Point.Users, trials, cancellation).Select(Condense)];

    private double[] AskMethod(int trials, CancellationToken cancellation)
    {
        var chunk = new PlainChunk(Shard.Whole) { Recipes = { new Recipes().For(Point, sends: false) } };
        chunk.Cover(0, trials);
        double[] answers = new double[trials];
        var worker = new Worker(scenario, cancellation: cancellation);
        new BatchRunner(worker) { AfterTrial = index => answers[index] = Condense(worker.Trial.Episode.FrontEnd) }.Run(chunk);
        return answers;
    }

    private static double Condense(FrontEnd chosen)
    {
        uint crc = 0;
        for (int chain = 0; chain < chosen.Chains; chain++)
        {
            crc = BitOperations.Crc32C(crc, uint.MaxValue);
            foreach (int port in chosen[chain])
                crc = BitOperations.Crc32C(crc, (uint)port);
        }

        return crc;
    }

    // Each link counts by its direction, along a chirp, and by the logarithm of its size. So no unit or strong link hides a change.
    private static double Condense(Channel drawn)
    {
        static double Scattered(double number) => number * GoldenRatio % 1;
        var turns = Enumerable.Range(1, drawn.Ports).Select(port => Scattered((double)port * port));
        Complex[] chirp = [.. turns.Select(turn => Complex.FromPolarCoordinates(1, Math.Tau * turn))];

        double sum = 0;
        for (int user = 0; user < drawn.Users; user++)
        {
            ComplexRow link = drawn.Dense.Link(0, user);
            double size = Math.Sqrt(RowMath.SquaredNorm(link, drawn.Ports)) + double.Epsilon, along = 0;
            for (int port = 0; port < drawn.Ports; port++)
                along += (chirp[port] * link[port]).Real;
            sum += (1 + Scattered(user)) * (along / size + Math.Log(size));
        }

        return sum;
    }
}
