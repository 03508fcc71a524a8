using System.CommandLine;
using System.Text.Json;
using Fama.Cli.Parsing;
using Fama.Nr;
using Fama.Nr.Transport;
using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Commands;

/// <summary><c>fama transport-block</c>: the sizes of a PDSCH transport block, and its coded bits.</summary>
internal static class TransportBlockCommand
{
    public static Command Create()
    {
        var mcs = Needed<int>("--mcs", "M", "The MCS index: 0 to 28, or to 27 in table 2");
        var prbs = Needed<int>("--prbs", "P", "Physical resource blocks: 1 to 275");
        var rePerPrb = Value(
            "--re-per-prb", "R", "Data resource elements in a PRB, after DM-RS and overhead", usual: TransportFormat.DefaultRePerPrb);
        var table = Value("--mcs-table", "T", "1 (up to 64-QAM), 2 (up to 256-QAM) or 3 (low spectral efficiency)", usual: 1);
        var rv = Value(
            "--rv",
            "V",
            "The redundancy version: 0 to 3. Fama uses the full circular buffer. A real PDSCH limits it (LBRM), "
            + "so its coded bits differ on large blocks",
            usual: 0);
        var payload = Text("--payload", "HEX", "The bits to encode, the first highest; - reads them from standard input");

        return new Command("transport-block", "Print the sizes of a 5G NR transport block, and encode one, as JSON.")
            {
                mcs, prbs, rePerPrb, table, rv, payload,
            }
            .WithExamples("fama transport-block --mcs 0 --prbs 52", "fama transport-block --mcs 0 --prbs 1 --payload c0ffee42")
            .Does((parsed, _) =>
            {
                int Within(Option<int> option, int least, int most, string where = "") =>
                    parsed.GetValue(option) is var value && value >= least && value <= most
                        ? value
                        : throw new InputException($"{option.Name} is {value}, which 5G NR does not have{where}. Use {least} to {most}.");

                int mcsTable = Within(table, 1, Mcs.Tables);
                var format = new TransportFormat(
                    Within(mcs, 0, Mcs.MaxIndex(mcsTable), $" in MCS table {mcsTable}"),
                    Within(prbs, 1, TransportFormat.MaxPrbs),
                    Within(rePerPrb, 1, TransportFormat.MaxRePerPrb),
                    mcsTable,
                    Within(rv, 0, TransportFormat.MaxRedundancyVersion));
                string? hex = parsed.GetValue(payload);
                Print(format, hex is null ? null : Encode(format, hex == "-" ? Console.In.ReadToEnd() : hex));
            });
    }

    private static byte[] Encode(TransportFormat format, string text)
    {
        string hex = string.Concat(text.Where(c => !char.IsWhiteSpace(c)));
        if (hex.StartsWith("0x", StringComparison.OrdinalIgnoreCase))
            hex = hex[2..];
        int valid = hex.TakeWhile(char.IsAsciiHexDigit).Count();
        if (valid < hex.Length)
            throw new InputException($"--payload is not hexadecimal at digit {valid + 1}. Use 0 to 9 and a to f.");
        if (hex.Length != format.Size / 4)
        {
            throw new InputException(
                $"--payload has {hex.Length} hex digits, but this transport block has {format.Size} bits. Give {format.Size / 4} digits.");
        }

        var coded = new byte[(format.CodedBits + 7) / 8];
        new TransportEncoder(format).Encode(Convert.FromHexString(hex), coded);
        return coded;
    }

    private static void Print(TransportFormat format, byte[]? coded)
    {
        using var output = Console.OpenStandardOutput();
        using (var json = new Utf8JsonWriter(output, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteNumber("tbs", format.Size);
            json.WriteNumber("base_graph", format.BaseGraph);
            json.WriteNumber("code_blocks", format.CodeBlocks);
            json.WriteNumber("lifting_size", format.LiftingSize);
            json.WriteNumber("bits_per_symbol", format.BitsPerSymbol);
            json.WriteNumber("coded_bits", format.CodedBits);
            if (coded is not null)
                json.WriteString("coded", Convert.ToHexStringLower(coded));
            json.WriteEndObject();
        }

        output.WriteByte((byte)'\n');
    }
}
