using static Fama.Reports.Paper.Usual;

namespace Fama.Reports.Paper.Figures;

/// <summary>Fama's own figure of what a covariance that must be estimated costs.</summary>
internal static class TrainingLength
{
    private const string Caption =
        "Mean SINR of IPS against the length of training, with 10 users: the paper's sample estimator, "
        + "and the residual one that first subtracts the wanted pilots.";

    public static Figure Create(Effort effort)
    {
        string lengths = effort.Pick("20,50,100,200,1000,10000,100000", "20,50,100,200,500,1000,3000,10000,30000,100000");
        string[] keys =
        [
            "receiver.method=ips",
            AllChains,
            TenUsers,
            "receiver.covariance=perfect,residual,sample",
            effort.Pick("stop.trials=300", "stop.trials=2000"),
            $"receiver.training_symbols={lengths}",
        ];
        return new("training", Caption)
        {
            Parts = [effort.Part(Sparse6, "", (1, 10), keys), effort.Part(Compact6, "", (3, 30), keys)],
            Plots = [Grid("sinr_db_mean", "training_symbols") with { Series = ["covariance"], SharedY = Sharing.None }],
        };
    }
}
