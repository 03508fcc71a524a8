using System.Numerics;
using System.Runtime.InteropServices;
using Fama.Simulation.Plugins;
using Fama.Simulation.Samples;
using Fama.Simulation.Scenarios;
using MathNet.Numerics.Distributions;

namespace Fama.Simulation.Tests.Samples;

/// <summary>Arrays as a user brings them, and scenarios on them.</summary>
internal static class OwnArrays
{
    public delegate Complex Entry(int sample, int port, int user, int subcarrier);

    public static Complex Gaussian(this Random random) =>
        new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1)) / Math.Sqrt(2);

    /// <summary>The entries are asked for once each, in the order of the array.</summary>
    public static MemorySamples Of(SampleShape shape, Entry entry, SampleOptions? options = null)
    {
        int each = (int)shape.Entries, links = shape.Users * shape.Subcarriers;
        Complex[] gains = [.. Enumerable.Range(0, (int)shape.Samples * each)
            .Select(i => entry(i / each, i % each / links, i % links / shape.Subcarriers, i % shape.Subcarriers))];
        return new MemorySamples("H", shape, Pinned(gains, shape), options ?? new() { Threads = 1 });
    }

    /// <summary>Holds an array still until the tests end.</summary>
    public static GainsArray Pinned(Array gains, SampleShape shape) =>
        GainsArray.InOrder(GCHandle.Alloc(gains, GCHandleType.Pinned).AddrOfPinnedObject(), shape);

    /// <summary>Rayleigh fading in which each gain has this correlation with that so many samples before.</summary>
    public static MemorySamples Route(Random random, SampleShape shape, double correlation, int lag = 1)
    {
        var last = new Dictionary<(int, int, int, int), Complex>();
        return Of(shape, (sample, port, user, f) => last[(sample % lag, port, user, f)] = sample < lag ? random.Gaussian()
            : correlation * last[(sample % lag, port, user, f)] + Math.Sqrt(1 - correlation * correlation) * random.Gaussian());
    }

    /// <summary>A scenario of assignments, in which the arrays are the models a, b and so on. It starts from IPS on a.</summary>
    public static Scenario On(string assignments, params SampleSet[] arrays) => Scenario.Create(
        "channel.model = 'a'\nreceiver = { method = 'ips', rf_chains = 1 }",
        "s.toml",
        "",
        assignments.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        [.. arrays.Select((array, i) => new Plugin(Keys.Model, ArrayModel.Declare($"{(char)('a' + i)}", _ => array)))]);
}
