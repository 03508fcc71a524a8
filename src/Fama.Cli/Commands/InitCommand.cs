using System.CommandLine;
using Fama.Cli.Terminal;
using Fama.Formats;

namespace Fama.Cli.Commands;

/// <summary><c>fama init</c>.</summary>
internal static class InitCommand
{
    private const string Template = """
        # A Fama scenario. A list, or a range in quotes ("2:20", "0:5:40"), makes a key an axis of the sweep.
        # Keys behind a # are optional. --set KEY=VALUE changes any key from the command line.

        preset = "6ghz-compact"        # or 6ghz-sparse, 26ghz-sparse, 26ghz-compact: fills in antenna, channel, carrier and cuma
        seed = 1

        [antenna]
        # ports = "150x3"              # a grid; or 100, for a line
        # size = "3x1.6"               # in wavelengths; or 2, for a line

        [channel]
        # model = "finite-scattering"  # or rich-scattering, isotropic, independent, awgn, cdl-a to cdl-e, tdl-a to tdl-e, file
        # rice_factor = 0              # finite-scattering; linear, not in dB
        # paths = 50                   # finite-scattering
        # delay_spread_ns = 30         # cdl and tdl
        # azimuth = "table"            # cdl; or "random", which turns each link
        # path = "channels.mat"        # file; from this file's folder
        # var = "H"                    # file
        # axes = "sample,port,user"    # file

        [carrier]                      # for a coded or a wideband link
        # prbs = 52
        # spacing_khz = 15
        # bandwidth_mhz = 10
        # re_per_prb = 156

        [link]
        users = "4:2:16"               # or "max": search for the most that meet measure.target
        snr_db = 35
        # interferer_db = 0            # each interferer's mean power over the wanted link's
        modulation = "qpsk"            # or 16qam, 64qam, 256qam. With neither this nor mcs, only the SINR is measured
        # mcs = "0:28"                 # the coded 5G NR link, in place of modulation
        # mcs_table = 1

        [receiver]
        method = ["ips", "ss", "cuma"] # or eps, dps, geport, swap, multistart
        rf_chains = [2, 4]
        # covariance = "perfect"       # or sample, residual
        # training_symbols = 1000      # sample and residual
        # decoder = "min-sum"          # or normalized-min-sum, sum-product
        # iterations = 50
        # objective = "rate"           # wideband; or sinr
        # effort = 1                   # multistart
        # max_sets = 1e11              # eps: the most sets of ports in one search

        [cuma]
        # rho = 0.2
        # max_ports = 80

        [measure]
        # outage_db = [0, 5, 10]       # the share of draws whose SINR is below each of these
        # target = 0.1                 # the SER or BLER that users = "max" must stay below

        [stop]
        trials = 2000                  # channel draws for each point
        # precision = 0.1              # in place of trials: stop when the 95% interval is within 10% of the value
        # max_trials = 1e6             # with precision
        # floor = 1e-4                 # end a curve once its error rate is below this

        """;

    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "The file to write, or - for standard output.", DefaultValueFactory = _ => "scenario.toml" };
        return new Command("init", "Write a commented scenario to start from.") { file }
            .WithExamples("fama init sweep.toml")
            .Does((parsed, _) =>
            {
                string path = parsed.GetRequiredValue(file);
                if (path == "-")
                {
                    Console.Out.Write(Template);
                    return;
                }
                if (path.Length == 0 || Path.Exists(path))
                    throw new InputException($"'{path}' is taken. Give another name, such as fama init sweep.toml.");
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                AtomicFile.WriteText(path, Template);
                Messages.Note($"Wrote {path}. Edit it, then: fama run {path}");
            });
    }
}
