using QcdMdp.Streaming;

namespace QcdMdp.Keys;

/// <summary>The wording of every notice about an observation.</summary>
internal static class KeyNotices
{
    public static Notice Rejected(in Observation observation, string reason) =>
        About(in observation, NoticeKind.Rejected, $"{reason}");

    public static Notice Repeated(in Observation observation, long lastStep) =>
        About(
            in observation,
            NoticeKind.Repeated,
            $"the key is already at step {lastStep}, so this is not counted again. "
                + $"To start its count afresh, send reset."
        );

    public static Notice SkippedSteps(in Observation observation, long lastStep) =>
        About(
            in observation,
            NoticeKind.SkippedSteps,
            $"the last step seen was {lastStep}, so {observation.Step - lastStep - 1} never came. "
                + $"This one is used without them."
        );

    public static Notice StateMismatch(in Observation observation, int lastState) =>
        About(
            in observation,
            NoticeKind.StateMismatch,
            $"state is {observation.State}, but the last step ended in {lastState}. It is used as given."
        );

    public static Notice WildStep(in Observation observation, long wildStep, long stepBefore) =>
        About(
            in observation,
            NoticeKind.WildStep,
            $"step {wildStep} is taken to have been a mistake, since the steps carry on from {stepBefore}. "
                + $"The key goes back to what it knew before the jump. Check the sender."
        );

    public static Notice DemandOnRequest(in Observation observation) =>
        About(
            in observation,
            NoticeKind.DemandOnRequest,
            $"demand is {observation.Demand}, but without action and nextState this only asks for an action, "
                + $"so the demand is not learned. Send it with the period's transition."
        );

    public static Notice UnknownDriver(in Observation observation, string name, string[] drivers) =>
        About(
            in observation,
            NoticeKind.UnknownDriver,
            $"{MessageText.Quote(name)} is not one of the scenario's drivers, so it is passed over. "
                + $"{MessageText.SuggestName(name, drivers)}"
        );

    public static Notice Impossible(in Observation observation, Impossibility impossibility)
    {
        if (impossibility == Impossibility.ActionForbidden)
        {
            return About(
                in observation,
                NoticeKind.Impossible,
                $"action {observation.Action} was taken in state {observation.State}, where the scenario does not "
                    + $"allow it. "
                    + $"It counts as no evidence. If it is usual, allow it there, or fit a log that has it."
            );
        }

        var cause = impossibility switch
        {
            Impossibility.StockAppeared when observation.Waste > 0 => Invariant(
                $"closing stock plus the waste of {observation.Waste} is more than opening stock plus what arrived"
            ),
            Impossibility.StockAppeared => "closing stock is more than opening stock plus what arrived",
            Impossibility.DemandBelowSales => Invariant($"demand is {observation.Demand}, which is less than was sold"),
            _ => "no regime allows it",
        };
        return About(
            in observation,
            NoticeKind.Impossible,
            $"the transition ({observation.State}, {observation.Action}, {observation.NextState}) is impossible: "
                + $"{cause}. It counts as no evidence. Check the record."
        );
    }

    public static Notice About(in Observation observation, NoticeKind kind, InvariantText reason) =>
        new(kind, observation.Key ?? "", observation.Step, Invariant(reason)) { Observation = observation };
}
