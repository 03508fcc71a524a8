using Fama.Components;

namespace Fama.Selection;

/// <summary>The paper's criterion: γ = h†Φ⁻¹h, the wanted user's SINR under IRC. This form scores every set by that definition.</summary>
internal class SinrCriterion(Objective objective) : Criterion(objective)
{
    public sealed override bool IsSinr => true;

    public sealed override ISetScore CreateScore() => new SetScore(Objective);
}

/// <summary>The same criterion with the paper's updates, which score all candidates of a step at once.</summary>
internal sealed class UpdatedSinrCriterion(Objective objective, bool screens = false, bool rounds = true) : SinrCriterion(objective)
{
    public override IAdditions CreateAdditions() => Noted(new SchurComplement(Objective, screens ? new() : null, rounds));

    public override IDrops CreateDrops() => Noted(new SinrDrops(Objective == Objective.Rate ? DropRule.LeastRate : DropRule.LeastSinr));

    public override IExchanges CreateExchanges(int chains) => Noted(new ExchangeScores(chains, Objective));

    public override IBestSet CreateBestSet(int chains) => Noted(new ScreenedEnumeration(chains, Objective));

    private static T Noted<T>(T worker)
    {
        FastPath.SinrUpdates.NoteRun();
        return worker;
    }
}
