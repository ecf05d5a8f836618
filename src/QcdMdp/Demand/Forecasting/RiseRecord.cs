using static QcdMdp.Forecasting.ForecastTuning.Dispersion;

namespace QcdMdp.Forecasting;

/// <summary>How much of its time an item spends in a rise. It remembers as long as the noise does.</summary>
internal struct RiseRecord
{
    // Discounted sums of the periods weighed, and of the chance that each was part of a rise.
    private double _periods;
    private double _risingPeriods;

    /// <summary>That share, starting from one that is worth a whole memory's periods.</summary>
    public readonly double Share(double assumed)
    {
        var memory = 1 / (1 - ErrorKeep);
        return (_risingPeriods + (memory * assumed)) / (_periods + memory);
    }

    public void Learn(double chanceOfRise)
    {
        _periods = (ErrorKeep * _periods) + 1;
        _risingPeriods = (ErrorKeep * _risingPeriods) + chanceOfRise;
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(_periods);
        writer.Write(_risingPeriods);
    }

    public void Load(BinaryReader reader)
    {
        _periods = reader.ReadDouble();
        _risingPeriods = reader.ReadDouble();
    }
}
