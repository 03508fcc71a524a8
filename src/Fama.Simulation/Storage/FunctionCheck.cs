using Fama.Simulation.Engine;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Statistics;
using Fama.Threading;

namespace Fama.Simulation.Storage;

/// <summary>
/// Before a run, asks the user's own methods and channels what the folder has asked them before. The work of one that has changed is
/// dropped, and all other work stays.
/// </summary>
internal sealed class FunctionCheck(Scenario scenario, string folder, RunOptions options, CancellationToken cancellation)
{
    // A question covers a sixteenth of a point's trials, within these bounds. 64 trials show 19 of 20 changes that touch one in 20.
    private const int FewestTrials = 64, MostTrials = 256, TrialsForEach = 16;

    private const string UseSeeds = "Take its random numbers only from the seeds or the Random that it is given.";

    // Those whose answers do not repeat.
    private readonly List<PluginId> erratic = [];

    /// <summary>What the next checkpoint is to say of each function.</summary>
    public Dictionary<PluginId, FunctionRecord> Records { get; private set; } = [];

    /// <summary>Whether some of the folder's results are no longer true.</summary>
    public bool HasDropped { get; private set; }

    private IEnumerable<PluginId> InUse => options.Temporary ? [] : PluginId.InUse(scenario);

    private int Trials
    {
        get
        {
            StopRule stop = scenario.Stop;
            long wanted = stop.Precision is null ? stop.Trials / options.Shard.Count / TrialsForEach : stop.FirstLook;
            return (int)Math.Min(stop.Trials, Math.Clamp(wanted, FewestTrials, MostTrials));
        }
    }

    /// <summary>Returns the work that the run may go on from.</summary>
    public Checkpoint? Sift(Checkpoint? saved)
    {
        Records = new(saved?.Functions ?? Records);
        foreach (PluginId function in InUse)
        {
            Plugin own = scenario.Settings.Plugins.First(own => PluginId.Of(own) == function);
            List<Question> questions = Question.For(function, scenario, Continuation.Tallies(saved, scenario));
            var now = new FunctionRecord(own.Component.Source, own.Component.Fingerprint, Ask(questions));
            CheckRepeats(function, questions, now);

            FunctionRecord before = Records.GetValueOrDefault(function, FunctionRecord.Unknown);
            string? change = erratic.Contains(function) ? "its answers do not repeat" : before.Difference(now);
            bool hasWork = saved?.HoldsWorkOf(function) ?? false;
            if (change is null)
            {
                Records[function] = now.Join(before);
            }
            else if (hasWork && options.AcceptChanges)
            {
                options.Warning($"the work in {folder} is taken to be that of {function} as it is now, although {change}.");
                Records[function] = now.Join(before) with { Accepted = true };

                // Under format 2, a sounding took the power of a user's channel to be 1.
                if (!function.IsMethod && before.Answers.Count == 0)
                    saved = Drop(saved, name => function.Shapes(name) && name.Contains("\nsounding.", StringComparison.Ordinal));
            }
            else
            {
                if (hasWork)
                    options.Note?.Invoke($"The points of {function} in {folder} are redone, because {change}. The others are kept.");
                saved = Drop(saved, function.Shapes);
                Records[function] = now;
            }
        }

        return saved;
    }

    /// <summary>After a run, adds the answers at the numbers of users to which its searches have led.</summary>
    public void Complete(Dictionary<string, Tally> tallies)
    {
        foreach (PluginId function in InUse.Where(_ => scenario.Points.Any(point => point.SeeksMaxUsers)))
        {
            FunctionRecord known = Records[function];
            var open = Question.For(function, scenario, tallies).FindAll(question => !known.Answers.ContainsKey(question.Name));
            Records[function] = known.Join(known with { Answers = Ask(open) });
        }
    }

    private Checkpoint? Drop(Checkpoint? saved, Func<string, bool> isStale)
    {
        if (saved is null)
            return null;
        Checkpoint rest = (saved with { Functions = Records }).Without(isStale);
        Records = new(rest.Functions);
        HasDropped |= rest.Tallies.Count < saved.Tallies.Count;
        return rest;
    }

    // A generator of the function's own starts anew in each process, so a resumed run or a shard would count the same draws again.
    private void CheckRepeats(PluginId function, List<Question> questions, FunctionRecord first)
    {
        Question? question = questions.FindLast(question => !erratic.Exists(channel => channel.Shapes(question.Name)));
        if (question is null || Question.Agree(first.Answers[question.Name], Ask([question])[question.Name]))
            return;

        erratic.Add(function);
        string fault = $"{function} gives other answers each time that it is asked about the same trials";
        if (options.Shard.Count > 1)
            throw new InputException($"Shards of this run could not be merged: {fault}. {UseSeeds}");
        options.Warning($"{fault}, so a later run cannot go on from its points. {UseSeeds}");
    }

    private Dictionary<string, double[]> Ask(List<Question> questions)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var longSteps = new LongStepWatch(stop.Token);
        double[]?[] answers = new double[questions.Count][];
        int taken = -1;

        // A worker that runs out of memory leaves its question for when the others have ended.
        Workers.Run(Math.Clamp(questions.Count, 1, Scenario.ThreadCount(options.Threads)), _ =>
        {
            try
            {
                for (int next; (next = Interlocked.Increment(ref taken)) < questions.Count;)
                    answers[next] = questions[next].Ask(Trials, stop.Token);
            }
            catch (Exception fault) when (fault is OutOfMemoryException || stop.IsCancellationRequested)
            {
            }
            catch
            {
                stop.Cancel();
                throw;
            }
        });
        cancellation.ThrowIfCancellationRequested();
        return questions.Zip(answers, (question, answer) => (question.Name, answer ?? AskAlone(question))).ToDictionary();
    }

    private double[] AskAlone(Question question)
    {
        try
        {
            return question.Ask(Trials, cancellation);
        }
        catch (OutOfMemoryException noRoom)
        {
            throw OutOfMemory.Refusal(scenario, question.Point, noRoom);
        }
    }
}
