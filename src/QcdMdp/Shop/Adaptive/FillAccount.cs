using QcdMdp.Forecasting;
using static QcdMdp.Adaptive.OrderTuning.FillRates;

namespace QcdMdp.Adaptive;

/// <summary>
/// How a key's sales stand against its fill rate. Whole units, packs and surprises each make an order lose more or less
/// than was meant. Later orders make up for that, so that the rate is met on average.
/// </summary>
/// <remarks>It counts only while the advice is followed. No order has to make up for a shop's own choices.</remarks>
internal struct FillAccount
{
    /// <summary>A delivery can match the advice by chance. This many in a row do not.</summary>
    private const int DeliveriesToTrust = 3;

    private int _deliveriesAsAdvised;

    // Rises while the shelf loses more than the rate allows.
    private double _correction;

    /// <summary>The share of demand that orders should expect to lose, so that the shelf really meets a rate.</summary>
    public readonly double LossShare(double fillRate) => Math.Min(1, (1 - fillRate) * Math.Exp(-_correction));

    /// <summary>
    /// Takes a period's order or delivery, and what that would have been had the advice been followed.
    /// </summary>
    public void Follow(int done, int advised)
    {
        var deliveries = _deliveriesAsAdvised + (done > 0 ? 1 : 0);
        _deliveriesAsAdvised = done == advised ? Math.Min(deliveries, DeliveriesToTrust) : 0;
    }

    /// <summary>Takes what a period lost beyond the rate, as a share of a usual period's demand.</summary>
    /// <param name="excessShare">That share. It is below 0 where less was lost than the rate allows.</param>
    /// <param name="coarseness">
    /// The smallest order, in deviations of demand. Rounding up to it is no luck, and is given back.
    /// </param>
    public void Correct(double excessShare, double coarseness)
    {
        // Bad luck comes in bursts, so good luck is not spent far.
        var least = -Math.Min(MostCorrection, RoundingAllowance * coarseness);
        var corrected = Math.Clamp(_correction + (excessShare / PeriodsToCorrect), least, MostCorrection);
        _correction = _deliveriesAsAdvised == DeliveriesToTrust ? corrected : 0;
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write((byte)_deliveriesAsAdvised);
        writer.Write(_correction);
    }

    public void Load(BinaryReader reader, int version)
    {
        if (version < StateVersion.Explanations)
        {
            // Two sums of the losses that orders were expected to have.
            reader.ReadExactly(stackalloc byte[2 * sizeof(double)]);
        }

        _deliveriesAsAdvised = reader.ReadByte();
        _correction = reader.ReadDouble();
    }
}
