using System.Text.RegularExpressions;

namespace Fama.Cli.Slurm;

/// <summary>A job that waits or runs.</summary>
/// <param name="Id">Its number, which the tasks of an array share.</param>
/// <param name="Task">Its place in an array, if it is in one.</param>
/// <param name="State">Slurm's short code for its state.</param>
/// <param name="Reason">Why it waits: one of Slurm's codes, or the sentence that Slurm shows in its place.</param>
internal sealed partial record QueuedJob(string Id, int? Task, string State, string Reason)
{
    public bool Waiting => State == "PD";

    public bool Stopping => State == "CG";

    /// <summary>Whether waiting will not help: it asks for what the cluster never gives, or is held after a failure.</summary>
    public bool Impossible => Waiting && Hopeless().IsMatch(Reason);

    // See JOB REASON CODES in squeue(1). A limit for each user, account or group is no such reason: it clears as other jobs end.
    [GeneratedRegex(
        """
        ^( Partition(TimeLimit|NodeLimit|Config) | BadConstraints | MaxMemPerLimit
         | Invalid(Account|QOS) | (Account|QOS)NotAllowed | QOSMin | (QOS|Assoc)Max.*Per(Job|Node)
         | DependencyNeverSatisfied | Reservation(Deleted|Invalid) | JobHoldMaxRequeue
         | Job's.(account|QOS).not | uid.*not.in.group.permitted | Reservation.*(was.deleted|is.invalid)
         | .*requeued.held | job.requeued.in )
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Hopeless();
}
