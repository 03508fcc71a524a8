using Fama.Cli.Terminal;
using Fama.Components;
using Fama.Formats;
using Fama.Reports.Drawing;
using Fama.Selection;
using Fama.Simulation.Batches;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Text;
using static System.FormattableString;

namespace Fama.Cli.Selecting;

/// <summary>One run of <c>fama select</c>: read, select, write and draw.</summary>
internal sealed class SelectJob(SelectRequest request, ChannelFile file)
{
    private readonly MappedChoice[] drawn = new MappedChoice[request.Methods.Length];
    private PortConflicts? conflicts;

    public static void Run(SelectRequest request, CancellationToken cancellation)
    {
        OutputFiles.Check([request.Output, request.Plot], [request.Source.Path]);
        if (request.Plot is not null)
            PictureFiles.CheckName(request.Plot);

        using var reading = new ProgressBar("reading");
        var options = request.Source.Options with { Progress = reading, Cancellation = cancellation };
        using var file = ChannelFile.Open(request.Source with { Options = options });
        var job = new SelectJob(request, file);
        job.CheckShape();
        job.conflicts = SpacingOptions.Conflicts(request, file.Layout.Ports, file.Layout.GridRows);
        Messages.Note(file.Summary);
        foreach (string warning in request.Chosen.Warnings.Concat(file.Assumptions))
            Messages.Warning(warning);
        if (request.Chosen.SetsObjective && file.Shape.Subcarriers == 1)
            Messages.Warning("--objective has no effect: it is for channels with several subcarriers.");

        // The links come first, so that one reading serves both surveys.
        string[] blockage = [.. file.Blockage()];
        file.RequireUsable();
        if (request.NoisePower is null)
            file.RefuseOutliers(file.Survey.Power, "give --noise-power");
        foreach (string warning in file.Omissions().Concat(blockage))
            Messages.Warning(warning);
        reading.Dispose();
        job.Select();
    }

    private void CheckShape()
    {
        try
        {
            request.Chosen.RequireSupport(Feature.Samples);
            if (file.Shape.Subcarriers > 1)
                request.Chosen.RequireSupport(Feature.Wideband);
            foreach (var selector in request.Selectors)
                selector.CheckPorts(file.Layout.Ports);
            if (request.Grid is var (n1, n2) && (long)n1 * n2 != file.Layout.Ports)
                throw new InputException($"--grid {n1}x{n2} has {(long)n1 * n2} ports. Give the grid of the file's ports.");
        }
        catch (InputException e)
        {
            throw new InputException($"{file.Summary}. {e.Message}", e);
        }
    }

    private void Select()
    {
        var noise = ChooseNoise();
        long plotted = request.PlotSample ?? file.Survey.Usable(0);
        if (plotted >= file.Layout.Samples || !file.Survey.IsUsable(plotted))
            throw new InputException(
                $"{file.Source.Path}: --plot-sample {plotted + file.Source.IndexBase} "
                + $"is skipped or beyond the last of its {file.Layout.Samples} samples. Choose another.");

        WarnOfLongSearch();
        using var selecting = new ProgressBar("selecting");
        var selection = new BatchSelection(file, request.Selectors, noise, request.Chosen.Seed)
        {
            Progress = selecting,
            Conflicts = conflicts,
        };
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
            string title = Messages.Safe(Path.GetFileName(file.Source.Path) + sample);
            int rows = request.Grid?.N2 ?? file.Layout.GridRows;
            new PortMap(selection.OwnSinrDb(plotted), rows, drawn, title, file.Source.IndexBase).Save(request.Plot);
            Messages.Note($"Wrote {request.Plot}");
        }
    }

    private void WarnOfLongSearch()
    {
        var (ports, users, subcarriers) = (file.Layout.Ports, file.Layout.Users, file.Subcarriers.Length);
        double each = request.Selectors.Sum(selector => selector.EstimateSeconds(ports, users, subcarriers));
        double seconds = each * file.Survey.UsableSamples / Math.Min(file.Source.Options.Threads, Environment.ProcessorCount);
        if (seconds >= 5)
            Messages.Note($"The exhaustive search will take about {Durations.Describe(seconds)}.");
    }

    private Noise ChooseNoise()
    {
        double power = file.Survey.MeanPower;
        double snrDb = request.NoisePower is { } given ? 10 * Math.Log10(power / given) : request.SnrDb;
        if (snrDb is < Limits.MinSnrDb - 1e-9 or > Limits.MaxSnrDb + 1e-9)
        {
            throw new InputException(
                Invariant($"{file.Source.Path}: its mean power is {power:G4}, so --noise-power makes an SNR of {snrDb:F0} dB, ")
                + Invariant($"and the limits are {Limits.MinSnrDb} to {Limits.MaxSnrDb} dB. Check its unit, or give --snr-db."));
        }
        var noise = request.NoisePower is { } stated ? Noise.FromPower(stated) : BatchSelection.NoiseAt(file, snrDb);
        int wanted = file.Source.WantedUser + file.Source.IndexBase;
        Messages.Note(Invariant($"Wanted user {wanted}; mean power {power:G6}, noise power {noise.Power:G6}, SNR {snrDb:0.##} dB"));
        return noise;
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
