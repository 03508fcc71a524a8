using Fama.Components;
using Fama.Episodes;

namespace Fama.Csi;

/// <summary>What a receiver that knows h learns of the covariance Φ = σ²I + GG† of the interference and noise.</summary>
internal static class Estimators
{
    public static NumberParameter TrainingSymbols { get; } =
        new("receiver.training_symbols", 1, Training.MaxSymbols, "T, the symbols from which the covariance is estimated.")
        {
            Whole = true,
            Default = "1000",
            Hint = "Use covariance = \"perfect\" for endless training.",
            Phrase = "{0} training symbols",
            PhraseOfOne = "1 training symbol",
        };

    public static IReadOnlyList<Component<IAcquisition>> All { get; } =
    [
        new("perfect", "perfect covariance", "The interferers' channels themselves.") { Create = _ => new PerfectCsi() },
        Trained("sample", Estimator.Sample, "The paper's sample covariance, less the wanted signal's."),
        Trained("residual", Estimator.Residual, "The sample covariance of what is left when the known pilots are taken away."),
    ];

    private static Component<IAcquisition> Trained(string name, Estimator estimator, string summary) =>
        new(name, $"{name} covariance", summary)
        {
            Parameters = [TrainingSymbols],
            Features = [Feature.EstimatedCovariance],
            Create = arguments => new TrainedCovariance(
                estimator,
                arguments.Whole(TrainingSymbols),
                FastPath.TrainingShortcut.Admits(arguments) ? TrainingPath.Cheaper : TrainingPath.Literal,
                FastPath.ApertureBasis.Admits(arguments)),
        };

    private sealed class PerfectCsi : IAcquisition
    {
        public ReceiverCsi Acquire(Episode episode, double noisePower, CancellationToken cancellation) =>
            new(episode.AtChoice, noisePower) { ForWeights = episode.AtWeights };
    }

    private sealed class TrainedCovariance(Estimator estimator, int symbols, TrainingPath path, bool usesBasis) : IAcquisition
    {
        private readonly TrainingSimulator first = new(path, usesBasis), afterDelay = new(path, usesBasis) { Purpose = Purpose.Retraining };

        public ReceiverCsi Acquire(Episode episode, double noisePower, CancellationToken cancellation)
        {
            Channel Train(TrainingSimulator training, Channel actual) =>
                training.Estimate(actual, estimator, symbols, noisePower, episode.Key, cancellation);

            // Fresh weights after a delay take a training of their own.
            var known = new ReceiverCsi(Train(first, episode.AtChoice), noisePower);
            return episode.AtWeights == episode.AtChoice ? known : known with { ForWeights = Train(afterDelay, episode.AtWeights) };
        }
    }
}
