using static QcdMdp.Adaptive.AdaptiveTuning.FillRates;

namespace QcdMdp.Adaptive;

/// <summary>
/// How a key's orders stand against its fill rate. Whole units and packs make each order a little too large or too
/// small, and probes add to that. The account lets later orders make up for it, so that the rate is met on average.
/// </summary>
/// <remarks>It counts only while the advice is followed. No order has to make up for a shop's own choices.</remarks>
internal struct FillAccount
{
    // The sales that the orders so far were expected to lose, beyond those that the rate allows.
    private double _debt;

    // The same for the latest order, which a repeated request may still replace.
    private double _latestExcess;
    private int _deliveriesAsAdvised;

    // Rises while the shelf loses more than the rate allows, whatever the forecasts had expected.
    private double _correction;

    /// <summary>The share of demand that orders should expect to lose, so that the shelf really meets a rate.</summary>
    public readonly double LossShare(double fillRate) => Math.Min(1, (1 - fillRate) * Math.Exp(-_correction));

    /// <summary>The sales that the next order may lose, where the rate by itself allows some.</summary>
    public readonly double Allow(double allowedLoss) =>
        allowedLoss > 0 ? allowedLoss * Math.Exp(-Math.Clamp(Strain(allowedLoss), -MostStrain, MostStrain)) : 0;

    public void Plan(double excessLoss) => _latestExcess = excessLoss;

    /// <summary>Ends a period.</summary>
    /// <param name="received">The units that arrived in it.</param>
    /// <param name="advised">The units that would have, had the advice been followed.</param>
    /// <param name="allowedLoss">What the rate allows one order to lose.</param>
    public void Settle(int received, int advised, double allowedLoss)
    {
        var deliveries = _deliveriesAsAdvised + (received > 0 ? 1 : 0);
        _deliveriesAsAdvised = received == advised ? Math.Min(deliveries, DeliveriesToTrust) : 0;
        var limit = MostStrain * OrdersToRepay * allowedLoss;
        _debt = _deliveriesAsAdvised == DeliveriesToTrust ? Math.Clamp(_debt + _latestExcess, -limit, limit) : 0;
        _latestExcess = 0;
    }

    /// <summary>Takes what a period really lost beyond the rate, as a share of a usual period's demand.</summary>
    public void Correct(double excessShare)
    {
        var corrected = _correction + (excessShare / (UsualLossShare * PeriodsToCorrect));
        _correction =
            _deliveriesAsAdvised == DeliveriesToTrust ? Math.Clamp(corrected, -MostCorrection, MostCorrection) : 0;
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(_debt);
        writer.Write(_latestExcess);
        writer.Write((byte)_deliveriesAsAdvised);
        writer.Write(_correction);
    }

    public void Load(BinaryReader reader)
    {
        _debt = reader.ReadDouble();
        _latestExcess = reader.ReadDouble();
        _deliveriesAsAdvised = reader.ReadByte();
        _correction = reader.ReadDouble();
    }

    private readonly double Strain(double allowedLoss) => _debt / (OrdersToRepay * allowedLoss);
}
