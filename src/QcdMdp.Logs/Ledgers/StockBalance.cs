using QcdMdp.Logs.Entries;

namespace QcdMdp.Logs.Ledgers;

/// <summary>
/// A ledger row, completed by opening + adjustment + received − sold − waste = closing. What cannot be worked out stays
/// NaN, which passes through every sum and makes every comparison false.
/// </summary>
internal readonly record struct StockBalance(double Opening, double Received, double Sold, double Waste, double Closing)
{
    /// <summary>True if it gives a transition, for which opening stock is not needed.</summary>
    public bool IsComplete => IsKnown(Received) && IsKnown(Sold) && IsKnown(Closing);

    /// <summary>True if the row as written does not add up.</summary>
    public bool IsUnbalanced { get; private init; }

    /// <summary>
    /// True if sales emptied the shelf. One emptied by throwing away had enough, and stock below zero means that a
    /// delivery was booked late.
    /// </summary>
    public bool IsStockOut => Closing == 0 && Waste == 0;

    /// <param name="written">The row.</param>
    /// <param name="writtenSold">Its sales.</param>
    /// <param name="previousClosing">The closing stock of the period before, if known.</param>
    /// <param name="nextOpening">The opening stock of the period after, if known.</param>
    /// <param name="customersWait">True if stock may go below zero.</param>
    public static StockBalance Solve(
        StockFigures written,
        double writtenSold,
        double previousClosing,
        double nextOpening,
        bool customersWait
    )
    {
        var (opening, received, adjustment, waste, closing) = written;
        var sold = writtenSold;
        var otherChange = adjustment - waste;
        var isUnbalanced = Math.Abs(CarriedRounding.Clean(opening + otherChange + received - sold - closing)) > 0;

        var flowsAreKnown = IsKnown(received) && IsKnown(sold);
        if (!IsKnown(opening))
        {
            opening = flowsAreKnown && IsKnown(closing) ? closing + sold - received - otherChange : previousClosing;
        }

        if (!IsKnown(closing) && flowsAreKnown)
        {
            var remaining = CarriedRounding.Clean(opening + otherChange + received - sold);
            var goesBelowZero = customersWait || opening < 0 || nextOpening < 0;
            isUnbalanced |= remaining < 0 && !goesBelowZero;
            closing = goesBelowZero ? remaining : Math.Max(0, remaining);
        }
        else if (!IsKnown(closing))
        {
            closing = nextOpening;
        }

        if (!IsKnown(received))
        {
            received = CarriedRounding.Clean(closing + sold - opening - otherChange);
            isUnbalanced |= received < 0;
        }
        else if (!IsKnown(sold))
        {
            sold = CarriedRounding.Clean(opening + otherChange + received - closing);
            isUnbalanced |= sold < 0;
        }

        return new StockBalance(opening, Math.Max(0, received), Math.Max(0, sold), waste, closing)
        {
            IsUnbalanced = isUnbalanced,
        };
    }

    /// <summary>This row and the next one of the same period as one.</summary>
    public StockBalance FollowedBy(StockBalance next) =>
        new(Opening, Received + next.Received, Sold + next.Sold, Waste + next.Waste, next.Closing);

    /// <summary>Works back from closing stock, so that every adjustment, stated or not, lands in the state.</summary>
    /// <param name="key">The item.</param>
    /// <param name="step">The period.</param>
    /// <param name="sold">The sales in whole units.</param>
    /// <param name="customersWait">True if stock below zero is what they are owed.</param>
    public Observation ToObservation(string key, long step, int sold, bool customersWait)
    {
        var closing = customersWait && Closing < 0 ? -Whole(-Closing) : Whole(Closing);
        var waste = Whole(Waste);
        var available = closing + sold + waste;
        var action = (int)
            Math.Min(Math.Round(Received, MidpointRounding.AwayFromZero), customersWait ? int.MaxValue : available);
        return new Observation(key, step, state: available - action, action, nextState: closing)
        {
            Waste = waste > 0 ? waste : null,

            // The shelf is given as empty, yet no sale was lost.
            Demand = Closing < 0 && !customersWait ? sold : null,
        };
    }

    private static bool IsKnown(double units) => !double.IsNaN(units);

    // Something left is never rounded to nothing, which would read as a stock-out.
    private static int Whole(double units) =>
        units > 0 ? (int)Math.Max(1, Math.Round(units, MidpointRounding.AwayFromZero)) : 0;
}
