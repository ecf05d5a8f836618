using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Finds the unit of measure, by its header or else by its values.</summary>
internal static class UnitColumnFinder
{
    public static Column? Find(List<Column> columns)
    {
        var texts = columns.FindAll(column => column is { IsText: true, IsFlag: false, HasCurrency: false });

        // Of "Base unit" and "Sales unit", the one that varies more is that of the quantity as it was entered.
        var headed = texts.Where(IsHeadedAsUnit).MaxBy(column => column.DistinctValues.Count);
        return headed ?? texts.Find(HoldsOnlyUnits);
    }

    // Values such as "500 ml" are the size of the item.
    private static bool IsHeadedAsUnit(Column column) =>
        UnitWords.IsHeader(column.Name)
        && column.DistinctValues.Count <= Thresholds.Rows.MaxTypes
        && !column.IsMostly(cell => char.IsAsciiDigit(cell[0]));

    // SAP marks a deleted line with an L, which is no litre.
    private static bool HoldsOnlyUnits(Column column) =>
        column.Name.Role() == ColumnRole.Unknown
        && !column.Name.Mentions(Term.Removed)
        && column.DistinctValues.All(UnitWords.IsUnit);
}
