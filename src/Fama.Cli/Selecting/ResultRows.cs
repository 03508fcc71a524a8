using System.Globalization;
using System.Text;
using Fama.Combining;
using Fama.Simulation.ChannelFiles;

namespace Fama.Cli.Selecting;

/// <summary>One thread's results for a block of samples, as the text that will be written.</summary>
internal sealed class ResultRows(SelectRequest request, ChannelFile file, double noisePower)
{
    /// <summary>Writes −∞ as results.csv does, and as MATLAB and NumPy read it.</summary>
    public static readonly NumberFormatInfo Invariant = NumberFormatInfo.ReadOnly(new() { NegativeInfinitySymbol = "-inf" });

    private readonly int first = request.Source.IndexBase;
    private readonly int sampleWidth = Math.Max(6, file.Layout.Samples.ToString(Invariant).Length);
    private readonly int methodWidth = Math.Max(6, request.Methods.Max(name => name.Length));
    private readonly List<int> ports = [];

    public StringBuilder Text { get; } = new();

    /// <summary>The method, the SINR and the rate of each row.</summary>
    public List<(int Method, double SinrDb, double Rate)> Values { get; } = [];

    public string Header => request.Format switch
    {
        "csv" => "sample,method,ports,sinr_db\n",
        "json" => "[\n",
        _ => $"{"sample".PadLeft(sampleWidth)}  {"method".PadRight(methodWidth)}  SINR (dB)  ports\n"
            + $"{new string('-', sampleWidth)}  {new string('-', methodWidth)}  ---------  -----\n",
    };

    public string Footer => request.Format == "json" ? "\n]\n" : "";

    public void Add(long sample, int method, FrontEnd frontEnd, Reception output)
    {
        double sinrDb = 10 * Math.Log10(output.EffectiveSinr);
        string name = request.Methods[method];
        Values.Add((method, sinrDb, output.Rate));
        switch (request.Format)
        {
            case "csv":
                Text.Append(Invariant, $"{sample + first},{name},");
                AppendPorts(frontEnd.AllPorts, " ").Append(Invariant, $",{sinrDb:F6}\n");
                break;
            case "json":
                Text.Append(sample == file.Survey.Usable(0) && method == 0 ? "" : ",\n");
                Text.Append(Invariant, $"  {{\"sample\": {sample + first}, \"method\": \"{name}\", \"ports\": [");
                AppendPorts(frontEnd.AllPorts, ", ").Append("], \"sinr_db\": ");
                AppendNumber(sinrDb).Append(Invariant, $", \"noise_power\": {noisePower}, \"index_base\": {first}");
                AppendWeights(frontEnd, output);
                break;
            default:
                Text.Append((sample + first).ToString(Invariant).PadLeft(sampleWidth));
                Text.Append(Invariant, $"  {name.PadRight(methodWidth)}  {sinrDb,9:F2}  ");
                AppendPorts(frontEnd.AllPorts, " ").Append('\n');
                break;
        }
    }

    public void Clear()
    {
        Text.Clear();
        Values.Clear();
    }

    // Chains that are sums may share ports, and hold them in any order.
    private StringBuilder AppendPorts(ReadOnlySpan<int> chosen, string separator)
    {
        ports.Clear();
        ports.AddRange(chosen);
        ports.Sort();
        for (int i = 0; i < ports.Count; i++)
        {
            if (i == 0 || ports[i] != ports[i - 1])
                Text.Append(i == 0 ? "" : separator).Append(ports[i] + first);
        }
        return Text;
    }

    private StringBuilder AppendNumber(double value) => double.IsFinite(value) ? Text.Append(Invariant, $"{value}") : Text.Append("null");

    private void AppendWeights(FrontEnd frontEnd, Reception output)
    {
        if (!frontEnd.IsPortSelection)
        {
            for (int chain = 0; chain < frontEnd.Chains; chain++)
            {
                Text.Append(chain == 0 ? ", \"chains\": [[" : ", [");
                AppendPorts(frontEnd[chain], ", ").Append(']');
            }
            Text.Append(']');
        }

        bool wideband = file.Layout.Subcarriers > 1;
        if (wideband)
        {
            Text.Append(", \"subcarriers\": [");
            AppendPorts(file.Subcarriers, ", ").Append(']');
        }

        for (int part = 0; part < 2; part++)
        {
            Text.Append(part == 0 ? ", \"weights\": {\"re\": " : ", \"im\": ").Append(wideband ? "[" : "");
            for (int f = 0; f < output.Subcarriers; f++)
            {
                for (int chain = 0; chain < frontEnd.Chains; chain++)
                {
                    Text.Append(chain > 0 ? ", " : f > 0 ? ", [" : "[");
                    AppendNumber(part == 0 ? output.Weights[chain][f].Real : output.Weights[chain][f].Imaginary);
                }
                Text.Append(']');
            }
            Text.Append(wideband ? "]" : "");
        }
        Text.Append("}}");
    }
}
