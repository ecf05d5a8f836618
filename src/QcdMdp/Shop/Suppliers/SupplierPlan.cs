using QcdMdp.Inventory;

namespace QcdMdp.Suppliers;

/// <summary>
/// What the suppliers of all keys with the same terms are expected to do, before any delivery is seen.
/// </summary>
internal sealed class SupplierPlan
{
    /// <summary>
    /// An order is followed for twice the longest lead time that is expected, and this many periods more.
    /// </summary>
    private const int ExtraAges = 24;

    public SupplierPlan(InventorySettings shelf)
    {
        Chances = shelf.LeadTimes is { } given ? [.. given] : [.. new double[shelf.LeadTime], 1];
        Longest = Array.FindLastIndex(Chances, chance => chance > 0);
        IsFixed = Chances[Longest] == 1;
        Usual = shelf.UsualLeadTime;
        Ages = (2 * Longest) + ExtraAges;
        Weight = IsFixed ? SupplierTuning.WeightOfPromise : SupplierTuning.WeightOfChances;
        Assumed = new DeliveryRecord(this);
        Tag = Checksum.Of(NumberDigest.Of(Chances[..(Longest + 1)]), []);
    }

    /// <summary>That an order comes after 0, 1, 2, … periods. The rest never comes.</summary>
    public double[] Chances { get; }

    public int Longest { get; }

    /// <summary>A record with nothing in it, which is only read.</summary>
    public DeliveryRecord Assumed { get; }

    /// <summary>True if every order is to come whole after one lead time.</summary>
    public bool IsFixed { get; }

    /// <inheritdoc cref="InventorySettings.UsualLeadTime"/>
    public int Usual { get; }

    /// <summary>An order of this age is written off, which bounds how many can be open.</summary>
    public int Ages { get; }

    /// <summary>How many orders the chances are worth as evidence.</summary>
    public double Weight { get; }

    /// <summary>Names the chances in a key's state. What was learned under others is dropped.</summary>
    public uint Tag { get; }
}
