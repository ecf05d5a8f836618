namespace QcdMdp.Suppliers;

/// <summary>
/// The latest receipt that belonged to no order. Its order may yet be booked, and must not then be awaited.
/// </summary>
internal struct StrayReceipt
{
    /// <summary>The periods for which it waits for an order of its size.</summary>
    private const int PeriodsKept = 7;

    private int _units;
    private byte _periodsLeft;
    private bool _isClaimed;

    public static StrayReceipt Load(BinaryReader reader) =>
        new()
        {
            _units = reader.Read7BitEncodedInt(),
            _periodsLeft = reader.ReadByte(),
            _isClaimed = reader.ReadBoolean(),
        };

    /// <summary>
    /// What of a period's orders is still to come, if they may include this receipt's, alone or beside the advice.
    /// </summary>
    public int Claim(int ordered, int advised)
    {
        if ((ordered != _units && ordered - advised != _units) || _periodsLeft == 0 || _isClaimed)
        {
            return ordered;
        }

        _isClaimed = true;
        return ordered - _units;
    }

    /// <summary>Takes a period's stray units.</summary>
    public void Follow(int units)
    {
        // The order that claimed one was real after all, and has now come. To keep this too would go on for ever.
        var wasClaimedWrongly = _isClaimed && units == _units;
        if (units > 0)
        {
            (_units, _periodsLeft, _isClaimed) = (wasClaimedWrongly ? 0 : units, PeriodsKept, false);
        }
        else if (_periodsLeft > 0)
        {
            _periodsLeft--;
        }
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(_units);
        writer.Write(_periodsLeft);
        writer.Write(_isClaimed);
    }
}
