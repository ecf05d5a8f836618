using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>A column whose value says whether a row is demand.</summary>
/// <param name="Column">The column.</param>
/// <param name="EffectOf">What each of its values does.</param>
internal sealed record RowRule(Column Column, Func<string, RowEffect> EffectOf)
{
    /// <summary>True if it tells sales from other movements of stock, and so gives each row its direction.</summary>
    public bool TypesMovements { get; init; }

    /// <summary>
    /// Where the column is a destination, the source. A move out of a place that is sold to is a return.
    /// </summary>
    public Column? Source { get; init; }

    /// <summary>
    /// Where only one line of each order fills the column, the order's number. That line speaks for all.
    /// </summary>
    public Column? Order { get; init; }

    /// <summary>Why a row is left out, where its value should not be quoted.</summary>
    public string? Reason { get; init; }

    public IEnumerable<Column> Columns => Source is null ? [Column] : [Source, Column];

    /// <summary>A move is demand if it goes to a customer.</summary>
    public static RowRule ForRoute(Column? source, Column destination) =>
        new(destination, place => MovementWords.IsCustomerLocation(place) ? RowEffect.Sale : RowEffect.LeftOut)
        {
            TypesMovements = true,
            Source = source,
            Reason = $"{destination} is not a customer location",
        };
}
