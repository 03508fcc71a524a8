using Fama.Cli.Terminal;
using Fama.Formats;
using Fama.Reports.Drawing;
using Fama.Simulation.Calls;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Samples;
using Fama.Simulation.Scenarios;
using Fama.Simulation.Text;
using static System.FormattableString;

namespace Fama.Cli.Selecting;

/// <summary>One run of <c>fama select</c>: read, select, write and draw.</summary>
internal sealed class SelectJob(SelectRequest request, ChannelFile file, SelectCall call)
{
    private readonly MappedChoice[] drawn = new MappedChoice[request.Methods.Length];

    public static void Run(SelectRequest request)
    {
        OutputFiles.Check([request.Output, request.Plot], [request.Source.Path]);
        if (request.Plot is not null)
            PictureFiles.CheckName(request.Plot);

        using var reading = new ProgressBar("reading");
        var options = request.Source.Options with { Progress = reading };
        using var file = ChannelFile.Open(request.Source with { Options = options });
        var call = Plan(request, file);
        Messages.Note(file.Summary);
        foreach (Message warning in call.Warnings.Concat(file.Assumptions.Select(Message.Of)))
            Messages.Warning(warning);

        // The links come first, so that one reading serves both surveys.
        string[] blockage = [.. file.Blockage()];
        file.RequireUsable();
        Noise noise = request.Noise.For(file);
        foreach (string warning in file.Omissions().Concat(blockage))
            Messages.Warning(warning);
        reading.Dispose();
        new SelectJob(request, file, call).Select(noise);
    }

    // A refusal may come from axes that were read in the wrong order, so it says how they were read.
    private static SelectCall Plan(SelectRequest request, ChannelFile file)
    {
        try
        {
            return new SelectCall(request.Settings, file.Shape, file.Layout.GridRows, file.SizesOnly);
        }
        catch (InputException refusal)
        {
            throw new InputException($"{file.Summary}. {refusal.Words}", refusal);
        }
    }

    private void Select(Noise noise)
    {
        ShowNoise(noise);
        long plotted = request.PlotSample ?? file.Survey.Usable(0);
        if (plotted >= file.Layout.Samples || !file.Survey.IsUsable(plotted))
            throw new InputException(
                $"{file.Source.Path}: --plot-sample {plotted + file.Source.IndexBase} "
                + $"is skipped or beyond the last of its {file.Layout.Samples} samples. Choose another.");

        WarnOfLongSearch();
        using var selecting = new ProgressBar("selecting");
        var selection = call.On(file, noise, progress: selecting);
        if (request.Output is null)
        {
            Write(Console.Out, selection, noise, plotted);
        }
        else
        {
            AtomicFile.Write(request.Output, stream =>
            {
                using var writer = new StreamWriter(stream, leaveOpen: true);
                Write(writer, selection, noise, plotted);
            });
            Messages.Note($"Wrote {request.Output}, whose ports and samples count from {file.Source.IndexBase}");
        }

        if (request.Plot is not null)
        {
            string sample = file.Layout.Samples > 1 ? $", sample {plotted + file.Source.IndexBase}" : "";
            string title = PlainText.Printable(Path.GetFileName(file.Source.Path) + sample);
            new PortMap(selection.OwnSinrDb(plotted), call.Antenna.Grid.N2, drawn, title, file.Source.IndexBase).Save(request.Plot);
            Messages.Note($"Wrote {request.Plot}");
        }
    }

    private void WarnOfLongSearch()
    {
        var (ports, users, subcarriers) = (file.Layout.Ports, file.Layout.Users, file.Subcarriers.Length);
        double each = call.Selectors.Sum(selector => selector.EstimateSeconds(ports, users, subcarriers));
        double seconds = each * file.Survey.UsableSamples / Math.Min(file.Source.Options.Threads, Environment.ProcessorCount);
        if (seconds >= 5)
            Messages.Note($"The exhaustive search will take about {Durations.Describe(seconds)}.");
    }

    private void ShowNoise(Noise noise)
    {
        double power = file.Survey.MeanPower, snrDb = 10 * Math.Log10(power / noise.Power);
        if (snrDb is < Limits.MinSnrDb - 1e-9 or > Limits.MaxSnrDb + 1e-9)
        {
            throw new InputException(
                $"{file.Source.Path}: its mean power is {power:G4}, so {NoiseLevel.Power} makes an SNR of {snrDb:F0} dB, "
                + $"and the limits are {Limits.MinSnrDb} to {Limits.MaxSnrDb} dB. Check its unit, or give {Keys.Snr}.");
        }

        int wanted = file.Source.WantedUser + file.Source.IndexBase;
        string snr = NumberList.Format(Math.Round(snrDb, 2));
        Messages.Note(Invariant($"Wanted user {wanted}; mean power {power:G6}, noise power {noise.Power:G6}, SNR {snr} dB"));
    }

    private void Write(TextWriter writer, BatchSelection selection, Noise noise, long plotted)
    {
        ResultRows CreateRows() => new(request, file, noise.Power);

        var summary = new SelectSummary(request.Methods, file.Links.SamplesAsOne);
        bool sharesTerminal = request.Output is null && !Console.IsOutputRedirected;
        var frame = CreateRows();
        writer.Write(frame.Header);
        selection.Run(CreateRows, rows => (sample, method, frontEnd, output) =>
        {
            rows.Add(sample, method, frontEnd, output);
            if (sample == plotted)
                drawn[method] = new(request.Methods[method], rows.Values[^1].SinrDb, new PortChoice(frontEnd, output).Chains);
        }, rows =>
        {
            if (sharesTerminal)
                Messages.Status("");
            writer.Write(rows.Text);
            foreach (var (method, sinrDb, rate) in rows.Values)
                summary.Add(method, sinrDb, rate);
            rows.Clear();
        });
        writer.Write(frame.Footer);

        if (file.Survey.UsableSamples == 1)
            return;
        if (request.Format == "table")
            writer.Write($"\n{string.Join('\n', summary.Lines())}\n");
        else
            summary.Lines().ToList().ForEach(Messages.Note);
    }
}
