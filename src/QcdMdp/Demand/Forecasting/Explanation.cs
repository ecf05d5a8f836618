namespace QcdMdp.Forecasting;

/// <summary>One account of the latest periods: that demand has been at some level since some step.</summary>
internal struct Explanation
{
    /// <summary>The chance that it is the true one.</summary>
    public double Chance;

    /// <summary>Mean demand in a period whose seasonal factor is 1.</summary>
    public double Level;

    /// <summary>The variance of <see cref="Level"/> as an estimate.</summary>
    public double Variance;

    /// <summary>Its likeliest first step.</summary>
    public long FirstStep;

    /// <summary>The open periods since then, that one included.</summary>
    public int Age;

    /// <summary>A period's demand if this holds, widened by the doubt about the level and the factor.</summary>
    public readonly Moments DemandIn(in PeriodSales period, in Noise noise)
    {
        var mean = Level * period.Factor;
        var dispersion = noise.At(mean) + (period.Doubt * mean);
        return new Moments(mean, (mean * dispersion) + (Variance * period.Factor * period.Factor));
    }

    /// <summary>Takes the chance that it began with this period, and is dated by the likelier of the two.</summary>
    public void Join(double chance, long step)
    {
        if (chance > Chance)
        {
            FirstStep = step;
            Age = 1;
        }

        Chance += chance;
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(Chance);
        writer.Write(Level);
        writer.Write(Variance);
        writer.Write(FirstStep);
        writer.Write(Age);
    }

    public void Load(BinaryReader reader)
    {
        Chance = reader.ReadDouble();
        Level = reader.ReadDouble();
        Variance = reader.ReadDouble();
        FirstStep = reader.ReadInt64();
        Age = reader.ReadInt32();
    }
}
