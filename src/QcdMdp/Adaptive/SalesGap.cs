using QcdMdp.Inventory;
using static QcdMdp.Adaptive.AdaptiveTuning.Gaps;

namespace QcdMdp.Adaptive;

/// <summary>
/// The run of periods since an item last sold. The averages fall towards 0 in it, and would take many stock-outs to
/// climb back. So the sale that ends a telling gap gives them a better place to start from.
/// </summary>
internal struct SalesGap
{
    private double _levelAtLastSale;
    private long _periods;

    /// <summary>Takes a period that had stock.</summary>
    public void Record(bool hasSold, double steadyLevel)
    {
        _periods = hasSold ? 0 : _periods + 1;
        _levelAtLastSale = hasSold ? steadyLevel : _levelAtLastSale;
    }

    /// <summary>The level to expect now that it sells again. Null if the gap was nothing unusual.</summary>
    public readonly double? LevelOnReturn(double dispersion, DemandPrior? prior)
    {
        if (_periods < FewestPeriods)
        {
            return null;
        }

        // One that used to sell in most periods and stopped dead was most likely just not to be had.
        var chanceOfSale = new Forecast(_levelAtLastSale, dispersion).Tail(1);
        if (chanceOfSale > LeastChanceOfSale && _periods * chanceOfSale > SalesMissed)
        {
            return _levelAtLastSale;
        }

        // One that has never sold has only now been listed.
        var isNewlyListed = _levelAtLastSale == 0 && _periods >= UnlistedPeriods;
        return isNewlyListed ? prior?.Launch.Level : null;
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(_levelAtLastSale);
        writer.Write(_periods);
    }

    public void Load(BinaryReader reader)
    {
        _levelAtLastSale = reader.ReadDouble();
        _periods = reader.ReadInt64();
    }
}
