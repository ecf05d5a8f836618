namespace QcdMdp.Logs.Reading;

/// <summary>A ledger row made whole by opening + adjustment + received − sold = closing. What cannot be worked out stays NaN.</summary>
internal readonly record struct Movement(double Opening, double Received, double Sold, double Closing)
{
    public bool IsComplete => !double.IsNaN(Received + Sold + Closing);

    /// <summary>True if the row as written does not add up.</summary>
    public bool IsUnbalanced { get; private init; }

    /// <param name="stock">The row.</param>
    /// <param name="sold">Its sales.</param>
    /// <param name="before">The closing stock of the period before, if known.</param>
    /// <param name="after">The opening stock of the period after, if known.</param>
    public static Movement Of(Stock stock, double sold, double before, double after)
    {
        var opening = Round(stock.Opening);
        var received = Round(stock.Received);
        var adjustment = Round(stock.Adjustment);
        var closing = Round(stock.Closing);
        var exact = stock.Opening + stock.Adjustment + stock.Received - sold - stock.Closing;
        sold = Round(sold);
        var flowsKnown = !double.IsNaN(received + sold);
        if (double.IsNaN(opening))
        {
            opening = flowsKnown && !double.IsNaN(closing) ? closing + sold - received - adjustment : before;
        }
        var computed = double.IsNaN(closing) && flowsKnown;
        if (double.IsNaN(closing))
        {
            closing = flowsKnown ? opening + adjustment + received - sold : after;
        }

        var unbalanced = Math.Abs(exact) > 1e-6;
        if (double.IsNaN(received))
        {
            unbalanced |= (received = closing + sold - opening - adjustment) < 0;
        }
        else if (double.IsNaN(sold))
        {
            unbalanced |= (sold = opening + adjustment + received - closing) < 0;
        }
        if (computed && closing < 0)
        {
            closing = 0;
            unbalanced = true;
        }
        return new Movement(opening, Math.Max(0, received), Math.Max(0, sold), closing) { IsUnbalanced = unbalanced };
    }

    /// <summary>This row and the next one of the same period as one.</summary>
    public Movement Then(Movement next) => new(Opening, Received + next.Received, Sold + next.Sold, next.Closing);

    /// <summary>Works back from closing stock, so that every adjustment, stated or not, lands in the state and none in demand.</summary>
    public Observation ToObservation(string key, long step)
    {
        var available = (int)(Closing + Sold);
        var action = (int)Math.Min(Received, available);
        return new Observation(key, step, available - action, action, (int)Closing);
    }

    private static double Round(double units) => Math.Round(units, MidpointRounding.AwayFromZero);
}
