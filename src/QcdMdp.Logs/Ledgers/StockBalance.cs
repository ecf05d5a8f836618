using QcdMdp.Logs.Entries;

namespace QcdMdp.Logs.Ledgers;

/// <summary>
/// A ledger row in whole units, completed by opening + adjustment + received − sold = closing. What cannot be worked
/// out stays NaN, which passes through every sum and makes every comparison false.
/// </summary>
internal readonly record struct StockBalance(double Opening, double Received, double Sold, double Closing)
{
    /// <summary>Far above the error of adding doubles, and far below any real quantity.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>True if it gives a transition, for which opening stock is not needed.</summary>
    public bool IsComplete => IsKnown(Received) && IsKnown(Sold) && IsKnown(Closing);

    /// <summary>True if the row as written does not add up.</summary>
    public bool IsUnbalanced { get; private init; }

    /// <param name="written">The row.</param>
    /// <param name="writtenSold">Its sales.</param>
    /// <param name="previousClosing">The closing stock of the period before, if known.</param>
    /// <param name="nextOpening">The opening stock of the period after, if known.</param>
    public static StockBalance Solve(
        StockFigures written,
        double writtenSold,
        double previousClosing,
        double nextOpening
    )
    {
        var discrepancy = written.Opening + written.Adjustment + written.Received - writtenSold - written.Closing;
        var isUnbalanced = Math.Abs(discrepancy) > Tolerance;

        var opening = Round(written.Opening);
        var adjustment = Round(written.Adjustment);
        var received = Round(written.Received);
        var sold = Round(writtenSold);
        var closing = Round(written.Closing);
        var flowsAreKnown = IsKnown(received) && IsKnown(sold);
        if (!IsKnown(opening))
        {
            opening = flowsAreKnown && IsKnown(closing) ? closing + sold - received - adjustment : previousClosing;
        }

        if (!IsKnown(closing) && flowsAreKnown)
        {
            var remaining = opening + adjustment + received - sold;
            isUnbalanced |= remaining < 0;
            closing = Math.Max(0, remaining);
        }
        else if (!IsKnown(closing))
        {
            closing = nextOpening;
        }

        if (!IsKnown(received))
        {
            received = closing + sold - opening - adjustment;
            isUnbalanced |= received < 0;
        }
        else if (!IsKnown(sold))
        {
            sold = opening + adjustment + received - closing;
            isUnbalanced |= sold < 0;
        }

        return new StockBalance(opening, Math.Max(0, received), Math.Max(0, sold), closing)
        {
            IsUnbalanced = isUnbalanced,
        };
    }

    /// <summary>This row and the next one of the same period as one.</summary>
    public StockBalance FollowedBy(StockBalance next) =>
        new(Opening, Received + next.Received, Sold + next.Sold, next.Closing);

    /// <summary>Works back from closing stock, so that every adjustment, stated or not, lands in the state.</summary>
    public Observation ToObservation(string key, long step)
    {
        var available = (int)(Closing + Sold);
        var action = (int)Math.Min(Received, available);
        return new Observation(key, step, state: available - action, action, nextState: (int)Closing);
    }

    private static bool IsKnown(double units) => !double.IsNaN(units);

    private static double Round(double units) => Math.Round(units, MidpointRounding.AwayFromZero);
}
