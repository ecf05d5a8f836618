using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Finds the columns that say from where and to where goods moved.</summary>
internal static class RouteFinder
{
    /// <param name="columns">The table.</param>
    /// <param name="mustUnderstand">
    /// True if nothing else tells the moves apart, so that unknown places are refused.
    /// </param>
    public static RowRule? Find(TableColumns columns, bool mustUnderstand)
    {
        var places = columns.Unclaimed.FindAll(HoldsKnownLocations);
        var destination = places.Find(column => column.Name.Mentions(MovementWords.ToHeader));
        var source = places.Find(column => column != destination && column.Name.Mentions(MovementWords.FromHeader));

        // Where the headers do not say, more goes to customers than comes back.
        destination ??= places.Where(column => column != source && CustomerRows(column) > 0).MaxBy(CustomerRows);
        source ??= places.Find(column => column != destination);
        if (destination is not null && IsRoute(source, destination))
        {
            return RowRule.ForRoute(source, destination);
        }

        if (mustUnderstand)
        {
            ThrowIfPlacesAreUnknown(columns);
        }

        return null;
    }

    private static bool IsRoute(Column? source, Column destination)
    {
        var isHeaded = source is not null && destination.Name.Mentions(MovementWords.ToHeader);
        return isHeaded || (CustomerRows(destination) > 0 && destination.Examples.Any(MovementWords.IsOtherLocation));
    }

    private static bool HoldsKnownLocations(Column column) =>
        CouldHoldLocations(column)
        && column.IsMostly(cell => MovementWords.IsCustomerLocation(cell) || MovementWords.IsOtherLocation(cell));

    private static bool CouldHoldLocations(Column column) =>
        column is { IsText: true, IsFlag: false, HasCurrency: false }
        && !column.Name.Mentions(Vocabulary.Product)
        && !column.Name.Mentions(Vocabulary.Document)
        && (!column.Name.IsCustomer() || column.Name.Mentions(Vocabulary.Site));

    private static int CustomerRows(Column column) => column.Examples.Count(MovementWords.IsCustomerLocation);

    // The places may be customers, so none is quoted.
    private static void ThrowIfPlacesAreUnknown(TableColumns columns)
    {
        var candidates = columns.Unclaimed.FindAll(column =>
            CouldHoldLocations(column)
            && (column.Name.Role() == ColumnRole.Unknown || column.Name.Mentions(Vocabulary.Site))
        );
        foreach (var (index, first) in candidates.Index())
        {
            var second = candidates.Skip(index + 1).FirstOrDefault(other => AreEndsOfMoves(first, other));
            if (second is not null && !columns.IsChosenBy(first) && !columns.IsChosenBy(second))
            {
                throw columns.Refusal(
                    $"{first} and {second} show goods moving both in and out, and no place is known to be a customer. "
                        + $"Choose the rows that are demand with --where \"{first}=PLACE\" "
                        + $"or --where \"{second}=PLACE\"."
                );
            }
        }
    }

    // In any language, one's own store is at one end of nearly every move, and not always at the same end.
    private static bool AreEndsOfMoves(Column first, Column second)
    {
        var shared = first.DistinctValues.Intersect(second.DistinctValues).ToHashSet();
        var moves = first
            .Cells.Zip(second.Cells)
            .Count(row => shared.Contains(row.First) != shared.Contains(row.Second));
        var staysPut = first.Cells.Zip(second.Cells).Any(row => row.First == row.Second && row.First.Length > 0);
        return moves > first.Cells.Length / 2 && !staysPut;
    }
}
