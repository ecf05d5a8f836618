namespace QcdMdp.Inventory;

/// <summary>The periods that seasons can be learned for by the calendar.</summary>
internal enum PeriodLength
{
    Day,
    Week,
    Month,
}
