namespace QcdMdp.Streaming.Events;

/// <summary>The wording of every notice about an event.</summary>
internal static class EventNotices
{
    public static Notice Rejected(in StockEvent stockEvent, string reason) =>
        new(NoticeKind.Rejected, stockEvent.Key ?? "", Step: 0, reason);

    public static Notice Repeated(in StockEvent stockEvent, long step) =>
        About(in stockEvent, NoticeKind.Repeated, step, "has an id that has been seen, so it is not counted again.");

    public static Notice CountTooOld(in StockEvent stockEvent, long step) =>
        About(
            in stockEvent,
            NoticeKind.Rejected,
            step,
            "is older than the sales that are remembered, so it cannot be placed among them. Count again."
        );

    public static Notice Late(in StockEvent stockEvent, long step, long now, bool hasCorrectedStock, bool mayBeRepeat)
    {
        var effect = hasCorrectedStock
            ? "It corrects the stock, but is not learned as demand."
            : "A later count has already corrected the stock.";
        var doubt = mayBeRepeat ? " It is too old to be known for a repeat." : "";
        var reason =
            Invariant($"came after its period had closed, when the others had reached {AsTime(now):u}. ")
            + $"{effect}{doubt} To wait for such events, allow more lateness.";
        return About(in stockEvent, NoticeKind.Late, step, reason);
    }

    public static Notice FarAhead(in StockEvent stockEvent, long now) =>
        About(
            in stockEvent,
            NoticeKind.FarAhead,
            step: 0,
            Invariant($"is far ahead of the others, which have reached {AsTime(now):u}. ")
                + "It waits until they bear it out or reach its time. Check the sender's clock, "
                + "or if that is right send a tick with \"sure\":true."
        );

    public static Notice LetGo(in StockEvent stockEvent) =>
        About(
            in stockEvent,
            NoticeKind.FarAhead,
            step: 0,
            Invariant($"is let go and not counted, since {EventClock.MostHeld} more are waiting. ")
                + "Mend the sender's clock, and send it again."
        );

    private static DateTimeOffset AsTime(long utcTicks) => new(utcTicks, TimeSpan.Zero);

    private static Notice About(in StockEvent stockEvent, NoticeKind kind, long step, string reason)
    {
        var units = stockEvent.Kind == EventKind.Tick ? "" : Invariant($" of {stockEvent.Quantity}");
        var id = stockEvent.Id is null ? "" : $" ({MessageText.Quote(stockEvent.Id)})";
        var subject = Invariant($"the {MessageText.KebabCase(stockEvent.Kind)}{units} at {stockEvent.Time:u}{id}");
        return new Notice(kind, stockEvent.Key ?? "", step, $"{subject} {reason}");
    }
}
