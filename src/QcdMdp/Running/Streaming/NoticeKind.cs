namespace QcdMdp.Streaming;

/// <summary>What was out of the ordinary, and what was done about it.</summary>
public enum NoticeKind
{
    /// <summary>The record is malformed or outside the model. It has no decision, and nothing has changed.</summary>
    Rejected,

    /// <summary>The step has been seen, or a later one has. It has no decision, and is not counted.</summary>
    Repeated,

    /// <summary>Some steps before this one never came. It was used.</summary>
    SkippedSteps,

    /// <summary>The opening state is not the last closing one. It was used.</summary>
    StateMismatch,

    /// <summary>No regime allows the transition. It has a decision, but counts as no evidence.</summary>
    Impossible,

    /// <summary>The key has sent nothing for <c>ControlOptions.SilentAfter</c>. Nothing has changed.</summary>
    Silent,

    /// <summary>
    /// The key's last long jump in steps was a mistake, since its steps carry on from before. It has gone back to what
    /// it knew then, and this record was used.
    /// </summary>
    WildStep,

    /// <summary>
    /// A request has a demand, which only a transition can bring. It has a decision, but is no evidence.
    /// </summary>
    DemandOnRequest,

    /// <summary>
    /// An event came after its period had closed. It corrects the stock, and a sale also corrects what was learned.
    /// </summary>
    Late,

    /// <summary>An event is dated far ahead of the others. It waits until they bear it out or reach its time.</summary>
    FarAhead,

    /// <summary>
    /// A key or a source keeps dating its events ahead of the others. It no longer moves their clock.
    /// </summary>
    WrongClock,

    /// <summary>
    /// It leaves out one of the scenario's drivers, and gives a name that is none. It was used without that.
    /// </summary>
    UnknownDriver,

    /// <summary>The key's supplier has become slower, or has stopped. Orders allow for it.</summary>
    SupplierChanged,

    /// <summary>
    /// Units came that belong to no open order. They count as stock, and teach nothing of the supplier.
    /// </summary>
    UnexpectedReceipt,

    /// <summary>
    /// A driven plant's function threw, gave a cost that is not a number, or gave no actions. The signal was
    /// learned. The step has an action only if that happened in a future which was merely imagined.
    /// </summary>
    PlantFault,
}
