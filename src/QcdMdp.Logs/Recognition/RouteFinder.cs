using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Finds the columns that say from where and to where goods moved.</summary>
internal static class RouteFinder
{
    public static RowRule? Find(TableColumns columns)
    {
        var places = columns.Unclaimed.FindAll(HoldsKnownLocations);
        var destination = places.Find(column => column.Name.Mentions(Term.To));
        var source = places.Find(column => column != destination && column.Name.Mentions(Term.From));

        // Where the headers do not say, more goes to customers than comes back.
        destination ??= places.Where(column => column != source && CustomerRows(column) > 0).MaxBy(CustomerRows);
        source ??= places.Find(column => column != destination);
        return destination is not null && IsRoute(source, destination) ? RowRule.ForRoute(source, destination) : null;
    }

    /// <summary>
    /// The column with which this one shows goods moving in and out, between places that are not known.
    /// </summary>
    public static Column? FindOtherEnd(Column column, IEnumerable<Column> others)
    {
        static bool MayBeEnd(Column end) =>
            CouldHoldLocations(end) && (end.Name.Role() == ColumnRole.Unknown || end.Name.Mentions(Term.Site));
        return MayBeEnd(column)
            ? others.FirstOrDefault(other => MayBeEnd(other) && AreEndsOfMoves(column, other))
            : null;
    }

    private static bool IsRoute(Column? source, Column destination)
    {
        var isHeaded = source is not null && destination.Name.Mentions(Term.To);
        return isHeaded || (CustomerRows(destination) > 0 && destination.Examples.Any(MovementWords.IsOtherLocation));
    }

    private static bool HoldsKnownLocations(Column column) =>
        CouldHoldLocations(column)
        && column.IsMostly(cell => MovementWords.IsCustomerLocation(cell) || MovementWords.IsOtherLocation(cell));

    private static bool CouldHoldLocations(Column column) =>
        column is { IsText: true, IsFlag: false, HasCurrency: false }
        && !column.Name.Mentions(Term.Product)
        && !column.Name.Mentions(Term.Document)
        && (!column.Name.IsCustomer() || column.Name.Mentions(Term.Site));

    private static int CustomerRows(Column column) => column.Examples.Count(MovementWords.IsCustomerLocation);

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
