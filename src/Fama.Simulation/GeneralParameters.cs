using Fama.ChannelModels;
using Fama.Combining;
using Fama.Components;
using Fama.Csi;
using Fama.Selection;
using Fama.Simulation.ChannelFiles;
using Fama.Simulation.Links;

namespace Fama.Simulation;

/// <summary>The settings that belong to no single component, and those that choose components.</summary>
internal static class GeneralParameters
{
    public const string MaxUsers = "max";

    public static NumberParameter Seed { get; } = new("seed", 0, 9e15, "Every random number follows from it.")
    {
        Whole = true,
        Default = "1",
    };

    public static ComponentParameter Model { get; } = new("channel.model", [.. Models.All, FileModel.Declaration], "The channel model.")
    {
        Noun = "channel model",
        Required = true,
        Example = "finite-scattering",
    };

    public static NumberParameter Users { get; } =
        new("link.users", 1, Limits.Users, "U, the users that share the channel. \"max\" searches for the most that meet measure.target.")
        {
            Whole = true,
            Word = MaxUsers,
            Required = true,
            Example = "10",
            Hint = "Use fewer users, or \"max\" to search for the most.",
            Phrase = "{0} users",
            PhraseOfOne = "1 user",
        };

    public static NumberParameter Snr { get; } =
        new("link.snr_db", Limits.MinSnrDb, Limits.MaxSnrDb, "The wanted link's mean power over the noise at a port.")
        {
            Default = "35",
            Hint = "The unit is dB; 300 leaves no noise to speak of.",
            Label = "SNR",
            Unit = "dB",
            Phrase = "SNR {0} dB",
        };

    public static NumberParameter Interferer { get; } = new(
        "link.interferer_db", -100, 100, "Each interferer's mean power over the wanted link's.")
    {
        Default = "0",
        Hint = "The unit is dB over the wanted link.",
        Label = "Power of each interferer",
        Unit = "dB",
        Phrase = "interferers at {0} dB",
    };

    public static ComponentParameter Method { get; } = new(
        "receiver.method", [.. Methods.All, FastFama.Declaration], "How the ports are chosen.")
    {
        Required = true,
        Example = "ips",
    };

    public static ComponentParameter Covariance { get; } = new(
        "receiver.covariance", Estimators.All, "What the receiver knows of the interference.")
    {
        Default = "perfect",
    };

    public static ComponentParameter Combiner { get; } = new(
        "receiver.combiner", Combiners.All, "How the chains are weighted and added up.")
    {
        Default = "irc",
    };

    public static NumberParameter Target { get; } =
        new("measure.target", 1e-9, 0.999, "The SER, BLER or outage that users = \"max\" stays below.")
        {
            Default = "0.1",
            Hint = "It is a fraction: 0.1 for 10%.",
            Phrase = "target {0}",
        };

    extension(Arguments point)
    {
        public bool SeeksMaxUsers => point.Find(Users) == MaxUsers;

        public bool IsCoded => point.Has(CodedModemSettings.McsIndex);

        /// <summary>Whether symbols or blocks are sent, so that there is an error rate.</summary>
        public bool HasLink => point.IsCoded || point.Has(UncodedModem.Modulation);
    }
}
