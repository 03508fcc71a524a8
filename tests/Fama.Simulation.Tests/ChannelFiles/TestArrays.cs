using System.Numerics;
using Fama.Channels;
using Fama.Formats.Writing;
using Fama.Simulation.Samples;

namespace Fama.Simulation.Tests.ChannelFiles;

/// <summary>Writes arrays given by a formula, and reads a file's samples back as channels.</summary>
internal static class TestArrays
{
    public static (OutputArray Array, double[] Numbers) Make(string name, long[] shape, Func<int[], Complex> entry, bool complex = true)
    {
        IEnumerable<int[]> indices = [[]];
        foreach (long length in shape)
            indices = indices.SelectMany(index => Enumerable.Range(0, (int)length).Select(i => (int[])[.. index, i]));
        var numbers = indices.Select(entry).SelectMany(z => complex ? new[] { z.Real, z.Imaginary } : [z.Real]);
        return (new OutputArray(name, complex ? OutputArray.Complex : OutputArray.Real, shape), [.. numbers]);
    }

    public static string Save(this TempFolder folder, string name, params (OutputArray Array, double[] Numbers)[] arrays)
    {
        ArrayWriter.Write(folder[name], [.. arrays.Select(each => each.Array)], append =>
        {
            foreach (var (i, each) in arrays.Index())
                append(i, each.Numbers);
        });
        return folder[name];
    }

    /// <summary>An array of (sample, port, user, subcarrier) as Python hands it over.</summary>
    public static MemorySamples InMemory((OutputArray Array, double[] Numbers) array, SampleOptions options)
    {
        long[] lengths = array.Array.Shape;
        var shape = MemorySamples.CheckShape("H", lengths[0], lengths[1], lengths[2], lengths[3]);
        return new MemorySamples("H", shape, Samples.OwnArrays.Pinned(array.Numbers, shape), options);
    }

    /// <summary>A gain that looks random and depends only on the indices.</summary>
    public static Complex Gain(params int[] index)
    {
        var random = new Random(index.Aggregate(17, (seed, i) => unchecked(seed * 7919 + i * i * 31 + i) & int.MaxValue));
        random.Next();
        return Complex.FromPolarCoordinates(0.2 + random.NextDouble(), 1000 * random.NextDouble());
    }

    public static List<Channel> Channels(this SampleSet file)
    {
        var (survey, channels) = (file.Survey, new List<Channel>());
        double[] ones = [.. Enumerable.Repeat(1.0, file.Shape.Users)];

        Channel Copy(SampleBlock block, long sample)
        {
            var channel = new DenseChannel();
            block.CopyTo(channel, sample, ones);
            return channel;
        }

        IEnumerable<int> Usable(long first, int count) => Enumerable.Range((int)first, count).Where(sample => survey.IsUsable(sample));
        file.Scan<List<Channel>>(
            () => block => [.. Usable(block.First, block.Count).Select(sample => Copy(block, sample))], channels.AddRange);
        return channels;
    }
}
