namespace QcdMdp.Logs.Entries;

/// <summary>
/// Turns a run of quantities into whole units and loses none: what rounding takes from one is carried to the next, so
/// 0.3 a day is 0, 1, 0, 0, 1, 0, 0, 0, 1, 0.
/// </summary>
internal sealed class CarriedRounding
{
    /// <summary>Sums are first rounded to this many places, so that the order of the additions cannot show.</summary>
    private const int TrustedDecimals = 6;

    private double _remainder;

    /// <summary>A sum without the error of adding doubles.</summary>
    public static double Clean(double sum) => Math.Round(sum, TrustedDecimals);

    /// <summary>Halves go up. NaN stays NaN, and carries nothing.</summary>
    public double Next(double quantity)
    {
        if (double.IsNaN(quantity))
        {
            return quantity;
        }

        var due = _remainder + quantity;
        var whole = Math.Floor(Clean(due) + 0.5);
        _remainder = due - whole;
        return whole;
    }
}
