using System.Runtime.InteropServices;
using System.Text.Json;
using Fama.Components;
using Fama.Simulation;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Engine;
using Fama.Simulation.Plugins;
using Fama.Simulation.Samples;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Storage;
using Fama.Simulation.Text;

namespace Fama.Native;

/// <summary>
/// Runs a scenario into a folder. Workers never enter Python: they queue a request and wait,
/// and the calling thread serves the queue. So an exception or Ctrl-C there needs no way back through this library.
/// </summary>
internal sealed class RunJob(Options options) : Job(options.TakeThreads()), IProgress<double>
{
    private readonly JsonElement call = JsonElement.Parse(options.TakeText("call")!);
    private readonly Queue<Request> requests = new();
    private double progress = double.NaN;
    private bool ended;

    /// <summary>The share that is done, or NaN before the trials begin.</summary>
    public double Progress => Volatile.Read(ref progress);

    /// <summary>The request that <see cref="Next"/> took last.</summary>
    public Request Current { get; private set; } = new(Need.Nothing);

    public void Report(double value) => Volatile.Write(ref progress, value);

    /// <summary>Waits a while for a request. Returns false once the run has ended, or throws what it failed with.</summary>
    public bool Next(int milliseconds)
    {
        lock (requests)
        {
            if (requests.Count == 0 && !ended)
                Monitor.Wait(requests, milliseconds);
            if (requests.Count > 0 || !ended)
            {
                // Once a run fails, its workers wait for no answer.
                Current = requests.TryDequeue(out Request? next) && !next.Answered.Task.IsCanceled ? next : Idle();
                return true;
            }
        }

        return !Wait(Timeout.Infinite);
    }

    protected override void Run()
    {
        try
        {
            Simulate(ReadScenario());
        }
        catch (InputException refusal)
        {
            throw new InputException(refusal.Words.In(Wording with { OfScenario = true }), refusal);
        }
        finally
        {
            lock (requests)
            {
                ended = true;
                Monitor.Pulse(requests);
            }
        }
    }

    private static IEnumerable<Entry> Entries(JsonElement keys, string source) =>
        from key in keys.EnumerateArray()
        select new Entry(key[0].GetString()!, [.. key[1].EnumerateArray().Select(ItemOf)], source);

    private static Item ItemOf(JsonElement value)
    {
        string text = value[0].GetString()!;
        return value[1].GetBoolean() && NumberList.TryNumber(text, out double number)
            ? new Item(NumberList.Format(number), IsNumber: true) { Typed = text }
            : new Item(text, IsNumber: false, IsQuoted: true);
    }

    private Request Idle() =>
        Step is { Seconds: > 0.5 } step ? new(Need.Step) { Text = step.Label, Share = step.Share } : new(Need.Nothing);

    private string? Text(string name) => call.GetProperty(name).GetString();

    private void Simulate(Scenario scenario)
    {
        foreach (string summary in scenario.Files.Summaries)
            Tell(summary);
        foreach (string warning in scenario.Warnings)
            Warn(warning);

        var how = new RunOptions
        {
            Threads = Threads,
            Shard = Shard.Parse(Text("shard")),
            Fresh = call.GetProperty("fresh").GetBoolean(),
            AcceptChanges = call.GetProperty("accept_changes").GetBoolean(),
            Temporary = call.GetProperty("temporary").GetBoolean(),
            Progress = this,
            Note = Tell,
            Warning = Warn,
        };
        foreach (string note in RunFolder.Run(scenario, Text("folder")!, how, Cancellation).Notes)
            Tell(note);
    }

    private Scenario ReadScenario()
    {
        string? path = Text("path");
        List<Entry> entries = path is null
            ? [.. Entries(call.GetProperty("keys"), "scenario")]
            : TomlEntries.Parse(ScenarioText.Read(path), path);
        List<Entry> overrides = [.. Entries(call.GetProperty("overrides"), "overrides")];
        bool hasPositions = entries.Concat(overrides).Select(entry => Keys.Find(entry.Key)).Intersect([Keys.Preset, Keys.Size]).Any();

        var settings = new Settings(path ?? "scenario", entries, overrides, [.. Functions(hasPositions), .. OwnArrays()]);
        return new Scenario(settings, new ScenarioFiles(settings, Scenario.FolderOf(path ?? ""), Cancellation));
    }

    private IEnumerable<Plugin> Functions(bool hasPositions)
    {
        var memory = new BatchMemory();
        foreach ((int index, JsonElement function) in call.GetProperty("functions").EnumerateArray().Index())
        {
            bool isMethod = function[0].ValueEquals("method");
            string name = function[1].GetString()!, source = function[2].GetString()!, fingerprint = function[3].GetString()!;
            Need need = isMethod ? Need.Ports : Need.Gains;
            void Call(Batch batch, CancellationToken cancellation) =>
                Ask(new Request(need) { Function = index, Batch = batch, Answer = batch.Answer }, cancellation);

            yield return isMethod
                ? new Plugin(Keys.Method, BatchMethod.Declare(name, source, fingerprint, Call, memory))
                : new Plugin(Keys.Model, BatchChannelModel.Declare(name, source, fingerprint, Call, hasPositions));
        }
    }

    private IEnumerable<Plugin> OwnArrays() =>
        from array in call.GetProperty("arrays").EnumerateArray()
        let name = array.GetString()!
        select new Plugin(Keys.Model, ArrayModel.Declare(name, keys => SamplesOf(name, keys)));

    private MemorySamples SamplesOf(string name, Arguments keys)
    {
        string text = string.Join('\n', name, keys.Find(FileModel.Axes), keys.Find(FileModel.Columns)), words = $"the channel '{name}'";
        var request = new Request(Need.Array) { Text = text, Answer = new Answer() };
        Ask(request, Cancellation);
        var answer = MemoryMarshal.Cast<byte, long>(request.Answer[0]);
        var (address, shape) = (answer[0], MemorySamples.CheckShape(words, answer[1], answer[2], answer[3], answer[4]));
        var gains = GainsArray.InOrder((nint)address, shape);
        return new MemorySamples(words, shape, gains, new SampleOptions { Threads = Threads, Cancellation = Cancellation });
    }

    private void Tell(string note) => Post(new Request(Need.Note) { Text = note });

    private void Warn(string warning) => Post(new Request(Need.Warning) { Text = warning });

    private void Ask(Request request, CancellationToken cancellation)
    {
        Post(request);
        try
        {
            request.Answered.Task.Wait(cancellation);
        }
        finally
        {
            request.Answered.TrySetCanceled(cancellation);
        }
    }

    private void Post(Request request)
    {
        lock (requests)
        {
            requests.Enqueue(request);
            Monitor.Pulse(requests);
        }
    }
}
