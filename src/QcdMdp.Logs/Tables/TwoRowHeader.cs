using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Tables;

/// <summary>A header in two rows, where "Sold" stands over "Qty" and "Value".</summary>
internal static class TwoRowHeader
{
    /// <summary>True if the rows are one header, and not a title over a header or a header over data.</summary>
    public static bool Is(string[] upper, string[] lower)
    {
        var names = Filled(lower);
        var groups = Filled(upper);
        if (names.Any(cell => NumberText.IsNumber(cell) || DateText.IsDate(cell)) || groups.Any(NumberText.IsNumber))
        {
            return false;
        }

        var figures = Enumerable.Range(0, lower.Length).Where(index => NamesFigure(lower[index])).ToList();
        var groupsOverFigures = figures.Select(index => CellAt(upper, index)).Where(cell => cell.Length > 0).ToList();
        var repeatsFigures = figures.DistinctBy(index => lower[index]).Count() < figures.Count;

        // A title starts in the first column, and a group's name over its first figure.
        var leavesRoomForKeys = CellAt(upper, 0).Length == 0 || CellAt(lower, 0).Length == 0 || repeatsFigures;
        return leavesRoomForKeys
            && groupsOverFigures.Count > 0
            && (repeatsFigures || groupsOverFigures.All(NamesFigure));
    }

    /// <summary>One name for each column. A merged cell is written once, so it carries on over the figures.</summary>
    public static string[] Join(string[] upper, string[] lower)
    {
        var header = new string[Math.Max(upper.Length, lower.Length)];
        var group = "";
        for (var index = 0; index < header.Length; index++)
        {
            var name = CellAt(lower, index);
            var continuesGroup = CellAt(upper, index).Length == 0 && (NamesFigure(name) || lower.Count(name) > 1);
            if (!continuesGroup || name.Length == 0)
            {
                group = CellAt(upper, index);
            }

            // A period comes last, as in "Qty 2024-01".
            header[index] = (DateText.IsDate(group) ? $"{name} {group}" : $"{group} {name}").Trim();
        }

        return header;
    }

    private static List<string> Filled(string[] row) => [.. row.Where(cell => cell.Length > 0)];

    private static string CellAt(string[] row, int index) => index < row.Length ? row[index] : "";

    private static bool NamesFigure(string cell)
    {
        var name = new HeaderName(cell);
        var isShort = name.Words.Length is 1 or 2;
        var isQuantity = name.Role() is not (ColumnRole.Unknown or ColumnRole.NotUnits);
        return isShort && (isQuantity || name.Mentions(Term.Money));
    }
}
