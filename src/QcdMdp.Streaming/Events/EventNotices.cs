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
        var sender = stockEvent.Source is null ? "" : $"from {MessageText.Quote(stockEvent.Source)} ";
        var stock = hasCorrectedStock ? "It corrects the stock." : "A later count has already corrected the stock.";
        stock = stockEvent.Kind == EventKind.Order ? "It counts as placed in the next period." : stock;
        var demand = stockEvent.Kind == EventKind.Sale ? " It is learned with the next period." : "";
        var doubt = mayBeRepeat ? " It is too old to be known for a repeat." : "";
        var reason =
            Invariant($"came {sender}after its period had closed, when the others had reached {AsTime(now):u}. ")
            + $"{stock}{demand}{doubt} To wait for such events, allow more lateness.";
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

    public static Notice NotYet(in StockEvent stockEvent, long received) =>
        About(
            in stockEvent,
            NoticeKind.FarAhead,
            step: 0,
            Invariant($"had not happened when it came, at {AsTime(received):u}. ")
                + "It waits for its time. Check the sender's clock."
        );

    public static Notice NoRoomToHold(in StockEvent stockEvent) =>
        About(
            in stockEvent,
            NoticeKind.FarAhead,
            step: 0,
            Invariant($"is far ahead, and is not counted, since {HeldEvents.Most} such events are waiting. ")
                + "Mend the sender's clock, and send it again."
        );

    public static Notice WrongClock(WrongClock clock)
    {
        var reason =
            $"{clock}, so it no longer ends their periods. "
            + "What it dates too far ahead is counted as of its arrival. Mend that clock.";
        return new Notice(NoticeKind.WrongClock, clock.IsSource ? "" : clock.Name, Step: 0, reason);
    }

    public static Notice LeftUndecided(int keys, long now) =>
        new(
            NoticeKind.FarAhead,
            Key: "",
            Step: 0,
            Invariant($"the events ended at {AsTime(now):u}, by most clocks. Those dated in later periods, ")
                + Invariant($"of {keys} of the keys, get no decision. Check the senders' clocks.")
        );

    private static DateTimeOffset AsTime(long utcTicks) => new(utcTicks, TimeSpan.Zero);

    private static Notice About(in StockEvent stockEvent, NoticeKind kind, long step, string reason)
    {
        var units = stockEvent.HasQuantity ? Invariant($" of {stockEvent.Quantity}") : "";
        var id = stockEvent.Id is null ? "" : $" ({MessageText.Quote(stockEvent.Id)})";
        var subject = Invariant($"the {MessageText.KebabCase(stockEvent.Kind)}{units} at {stockEvent.Time:u}{id}");
        return new Notice(kind, stockEvent.Key ?? "", step, $"{subject} {reason}");
    }
}
