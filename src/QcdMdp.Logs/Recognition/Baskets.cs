using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Recognition;

/// <summary>Knows a column whose cells list all that a sale held, as "2× Mug, 1× Jug" and "Latte, Muffin" do.</summary>
internal static class Baskets
{
    public static bool AreIn(Column column)
    {
        if (
            column.IsText
            && column.Examples.All(cell => cell.AsSpan().TrimStart("0123456789 ") is ['×' or 'x', ' ', ..])
        )
        {
            return true;
        }

        // In "Shirt, Blue" each part keeps its place. What is in a basket also comes first, or alone.
        var cells = column
            .Examples.Distinct()
            .Select(cell => cell.Split([',', ';', '|', '+', '\n'], StringSplitOptions.TrimEntries))
            .ToList();
        var leading = cells.Select(parts => parts[0]).ToHashSet();
        var lists = cells.Count(parts => parts.Length > 1 && parts.All(leading.Contains));
        return lists >= Thresholds.Evidence.MinRepeats && lists > cells.Count * Thresholds.Key.MinBasketShare;
    }
}
