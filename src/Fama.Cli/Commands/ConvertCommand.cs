using System.CommandLine;
using System.Numerics;
using Fama.Cli.Parsing;
using Fama.Cli.Selecting;
using Fama.Cli.Terminal;
using Fama.Formats.Writing;
using Fama.Numerics;
using Fama.Simulation.ChannelFiles;

using static Fama.Cli.Parsing.Options;

namespace Fama.Cli.Commands;

/// <summary><c>fama convert</c>: writes the gains of any channel file in one layout.</summary>
internal static class ConvertCommand
{
    private const int BlockEntries = 1 << 20;

    public static Command Create()
    {
        var output = Needed<string>("--out", "FILE", "An .npy, .npz or .mat file");
        var command = new Command("convert", "Write a channel file's gains, unscaled, as H of shape (sample, port, user[, subcarrier]).")
        {
            output,
        };
        var options = new ChannelOptions(command);
        return command.WithExamples("fama convert measured.h5 --var csi --axes sample,user,port --out H.mat").Does((parsed, cancellation) =>
        {
            string input = parsed.GetRequiredValue(ChannelOptions.File), path = parsed.GetRequiredValue(output);
            if (!ArrayWriter.CanWrite(path))
                throw new InputException($"{path}: the gains are written as .npy, .npz or .mat. End the name with one of those.");

            using var progress = new ProgressBar("converting");
            using var file = ChannelFile.Open(options.Read(parsed, cancellation));
            Messages.Note(file.Summary);
            foreach (string assumption in file.Assumptions)
                Messages.Warning(assumption);

            var (samples, ports, users, subcarriers) = file.Shape;
            int rank = subcarriers > 1 ? 4 : 3;
            long[] shape = [samples, ports, users, subcarriers];
            string[] names = ["sample", "port", "user", "subcarrier"];
            OutputArray[] arrays = [new("H", OutputArray.Complex, shape[..rank], names[..rank])];
            OutputFiles.Check(ArrayWriter.Files(path, arrays), [input]);
            ArrayWriter.Write(path, arrays, append => Copy(file, append, progress));
        });
    }

    private static void Copy(ChannelFile file, AppendRows append, ProgressBar progress)
    {
        int entries = (int)file.Shape.Entries, most = (int)Math.Clamp(BlockEntries / entries, 1, file.Shape.Samples);
        Row<Complex> block = new AlignedBuffer<Complex>(most * entries).Row;
        for (long done = 0; done < file.Shape.Samples;)
        {
            int samples = file.Read(done, block);
            append(0, block.As<double>().First(2 * samples * entries));
            done += samples;
            progress.Report((double)done / file.Shape.Samples);
        }
    }
}
