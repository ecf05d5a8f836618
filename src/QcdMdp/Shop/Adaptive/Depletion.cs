using QcdMdp.Forecasting;

namespace QcdMdp.Adaptive;

/// <summary>
/// How far the coming periods will use up an item's units. These form one queue: the stock from the oldest, then the
/// orders on the way, then the new order. Demand takes units from its front, but none that has not arrived, and units
/// that go out of date leave it too. So one number, how many have gone, tells what was lost, held and thrown away.
/// </summary>
/// <remarks>That number is followed by its mean and variance. The new order is taken to be endless.</remarks>
internal struct Depletion
{
    // The mean demand so far that still moves the number. Demand that met an empty shelf does not.
    private double _liveDemand;

    // The part of the mean that is as good as certain, which a count's distribution would give a spread.
    private double _settled;

    public Moments Gone { get; private set; }

    public readonly UnitsGone Distribution => new(Gone, Math.Floor(_settled));

    /// <summary>Passes a period, counted from 1, and returns its mean demand.</summary>
    public double Pass(in Outlook outlook, in Course course, int period)
    {
        var added = outlook.AddedBy(in course, period, _liveDemand);
        Gone += added;
        _liveDemand += added.Mean;
        return added.Mean;
    }

    /// <summary>No more can have gone than has arrived. Returns the chance that demand passed that.</summary>
    public double LimitTo(double arrived)
    {
        var (chance, beyond) = Distribution.Beyond(arrived);
        var shortfall = Gone.Mean - arrived - beyond.Mean;
        var meanSquare = Gone.Variance + Square(Gone.Mean - arrived) - beyond.Variance - Square(beyond.Mean);
        Replace(new Moments(arrived + Math.Min(0, shortfall), meanSquare - Square(shortfall)), shareLive: 1 - chance);
        return chance;
    }

    /// <summary>What has gone out of date has gone, sold or not.</summary>
    public void RaiseTo(double expired)
    {
        var (chance, beyond) = Distribution.Beyond(expired);
        Replace(beyond with { Mean = expired + beyond.Mean }, shareLive: chance);
    }

    private static double Square(double number) => number * number;

    private void Replace(Moments gone, double shareLive)
    {
        var dispersion =
            Gone.Variance > 0 ? Math.Max(1, Gone.Variance / Math.Max(Gone.Mean - _settled, double.Epsilon)) : 1;
        Gone = new Moments(Math.Max(0, gone.Mean), Math.Clamp(gone.Variance, 0, Gone.Variance));
        _settled = Math.Max(0, Gone.Mean - (Gone.Variance / dispersion));
        _liveDemand *= shareLive;
    }
}
