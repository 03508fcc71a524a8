using System.Numerics;
using System.Runtime.InteropServices;
using Fama.Simulation.Plugins;
using Fama.Simulation.Scenarios;

namespace Fama.Simulation.Tests.Plugins;

/// <summary>Stands in for Python: methods and channels that are called on batches.</summary>
internal static class Functions
{
    public static Scenario Scenario(string assignments, params Plugin[] own) =>
        Simulation.Scenario.Create(Runs.Small, "s.toml", "", assignments.Split(' ', StringSplitOptions.RemoveEmptyEntries), own);

    public static Plugin Method(string name, Func<Batch, int, IEnumerable<int>> choose) => OnBatches(name, batch =>
    {
        long[] ports = [.. Enumerable.Range(0, batch.Trials.Length).SelectMany(sample => choose(batch, sample)).Select(port => (long)port)];
        batch.Answer.Set(MemoryMarshal.AsBytes(ports.AsSpan()), batch.Trials.Length);
    });

    public static Plugin OnBatches(string name, Action<Batch> answer) =>
        new(Keys.Method, BatchMethod.Declare(name, source: "", fingerprint: "", (batch, _) => answer(batch), new BatchMemory()));

    public static Plugin Channel(string name, Func<Batch, int, Channel> draw)
    {
        return new(Keys.Model, BatchChannelModel.Declare(name, source: "", fingerprint: "", Call, hasPositions: true));

        void Call(Batch batch, CancellationToken _)
        {
            Complex[] gains =
            [
                .. from sample in Enumerable.Range(0, batch.Trials.Length)
                   let channel = draw(batch, sample)
                   from port in Enumerable.Range(0, channel.Ports)
                   from user in Enumerable.Range(0, channel.Users)
                   select channel[port, user],
            ];
            batch.Answer.Set(MemoryMarshal.AsBytes(gains.AsSpan()), batch.Trials.Length);
        }
    }

    /// <summary>The ports with the highest rate of their own, from the definition.</summary>
    public static IEnumerable<int> BestSingle(Batch batch, int sample)
    {
        (_, int ports, int users, int subcarriers) = batch.Shape;
        double Power(int f, int user, int port) =>
            Math.Pow(batch.Known![((sample * subcarriers + f) * users + user) * ports + port].Magnitude, 2);
        double Sinr(int f, int port) =>
            Power(f, 0, port) / (batch.NoisePower + Enumerable.Range(1, users - 1).Sum(user => Power(f, user, port)));
        double Rate(int port) => Enumerable.Range(0, subcarriers).Sum(f => Math.Log2(1 + Sinr(f, port)));
        return Enumerable.Range(0, ports).OrderByDescending(Rate).Take(batch.RfChains);
    }

    public static string[] Of(this Results results, string column, string value) =>
        results.Rows.Where(row => row[column] == value).Numbers() is [_, ..] rows ? rows : throw new KeyNotFoundException(value);
}
