using System.Text.Json;

namespace Fama.Nr.Tests;

/// <summary>Test vectors, and noisy blocks made by definitions that share nothing with the modem.</summary>
internal static class Samples
{
    public static readonly int[] Widths = [128, 256, 512];

    public static string Fixture(string name) => Repository.File($"tests/Fama.Nr.Tests/Fixtures/{name}");

    public static JsonElement[] Rows(string path)
    {
        JsonElement[] rows = [.. File.ReadLines(path).Select(line => JsonSerializer.Deserialize<JsonElement>(line))];
        Assert.NotEmpty(rows);
        return rows;
    }

    public static int Int(this JsonElement row, string name) => row.GetProperty(name).GetInt32();

    public static byte[] Hex(this JsonElement row, string name) => Convert.FromHexString(row.GetProperty(name).GetString()!);

    public static int Bit(ReadOnlySpan<byte> packed, int index) => (packed[index / 8] >> (7 - index % 8)) & 1;

    public static byte[] Bytes(this Random random, int count)
    {
        var bytes = new byte[count];
        random.NextBytes(bytes);
        return bytes;
    }

    public static double Normal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    /// <summary>The LLR of a bit sent on one axis of QPSK at the given Es/N0.</summary>
    public static float Llr(this Random random, int bit, double snrDb)
    {
        double snr = Math.Pow(10, snrDb / 10);
        return (float)(2 * snr * (1 - 2 * bit) + 2 * Math.Sqrt(snr) * random.Normal());
    }

    /// <summary>A random block, and its LLRs when coded bit i sees snrDb(i).</summary>
    public static (byte[] Payload, float[] Llrs) Send(TransportFormat format, Random random, Func<int, double> snrDb)
    {
        byte[] payload = random.Bytes(format.Size / 8), coded = new byte[(format.CodedBits + 7) / 8];
        new TransportEncoder(format).Encode(payload, coded);
        return (payload, [.. Enumerable.Range(0, format.CodedBits).Select(i => random.Llr(Bit(coded, i), snrDb(i)))]);
    }

    public static bool Recovers(this TransportDecoder decoder, byte[] payload, float[] llrs)
    {
        var decoded = new byte[payload.Length];
        return decoder.Decode(llrs, decoded) && decoded.AsSpan().SequenceEqual(payload);
    }
}
