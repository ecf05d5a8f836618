namespace QcdMdp.Adaptive;

/// <summary>What the adaptive controller believes about one item's demand, with the season taken out.</summary>
/// <remarks>A struct of structs, updated in place, so that a key is few objects.</remarks>
internal struct DemandBelief
{
    public LevelEstimator Levels;
    public ShiftDetector Shifts;
    public AlarmReview Review;
    public SalesGap Gap;

    /// <summary>The <see cref="SeasonTracker.Fingerprint"/> of the seasons that were taken out of the level.</summary>
    public double SeasonFingerprint;

    /// <summary>The sales of the last period that had any stock, with the season taken out.</summary>
    public double LastSales;

    /// <summary>−ln of the probability that the forecasts gave to the present run of stock-outs.</summary>
    public double Surprise;

    /// <summary>The periods whose demand was seen whole.</summary>
    public long WholePeriods;

    public long StockOutsInARow;
    public long SpikesInARow;

    /// <summary>The present run of periods with nothing to sell.</summary>
    public long EmptyPeriodsInARow;

    /// <summary>The present run of periods in which the shop was closed, or seemed to be.</summary>
    public long ClosedPeriodsInARow;

    /// <summary>How many of those only seemed to be.</summary>
    public int HeldZeros;

    public void RecordSales(double sales, bool soldOut)
    {
        LastSales = sales;
        StockOutsInARow = soldOut ? StockOutsInARow + 1 : 0;
        EmptyPeriodsInARow = 0;
    }

    /// <summary>Cuts a lone spike down to the limit. A second in a row, or one that sold out, counts in full.</summary>
    public double LimitSpike(double demand, double spikeLimit)
    {
        SpikesInARow = demand > spikeLimit ? SpikesInARow + 1 : 0;
        var isLoneSpike = SpikesInARow == 1 && StockOutsInARow == 0;
        return isLoneSpike && WholePeriods > AdaptiveTuning.Spikes.PeriodsNeeded ? spikeLimit : demand;
    }

    public readonly void Save(BinaryWriter writer)
    {
        Levels.Save(writer);
        Shifts.Save(writer);
        writer.Write(LastSales);
        writer.Write(Surprise);
        writer.Write(WholePeriods);
        writer.Write(StockOutsInARow);
        writer.Write(SpikesInARow);
        writer.Write(EmptyPeriodsInARow);
        Review.Save(writer);
        Gap.Save(writer);
        writer.Write(SeasonFingerprint);
        writer.Write(ClosedPeriodsInARow);
        writer.Write((byte)HeldZeros);
    }

    public void Load(BinaryReader reader, int version)
    {
        Levels.Load(reader, version);
        Shifts.Load(reader, version);
        LastSales = reader.ReadDouble();
        Surprise = reader.ReadDouble();
        WholePeriods = reader.ReadInt64();
        StockOutsInARow = reader.ReadInt64();
        SpikesInARow = reader.ReadInt64();
        EmptyPeriodsInARow = reader.ReadInt64();
        if (version >= StateVersion.Fitted)
        {
            Review.Load(reader);
            Gap.Load(reader);
            SeasonFingerprint = reader.ReadDouble();
            ClosedPeriodsInARow = reader.ReadInt64();
            HeldZeros = reader.ReadByte();
        }
    }
}
