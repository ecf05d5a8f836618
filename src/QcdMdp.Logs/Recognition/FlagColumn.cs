using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>A column of yes and no that marks some periods, as closed or as out of stock.</summary>
/// <param name="Column">The column.</param>
/// <param name="MarkedBy">The answer that marks a period: no under "inStock", and yes under "soldOut".</param>
internal sealed record FlagColumn(Column Column, bool MarkedBy)
{
    /// <param name="columns">The columns to choose from.</param>
    /// <param name="markedByYes">The headers under which yes marks a period.</param>
    /// <param name="markedByNo">Those under which no does.</param>
    public static FlagColumn? Find(List<Column> columns, Term markedByYes, Term markedByNo)
    {
        var found = columns.Find(column =>
            (column.Name.IsOneOf(markedByYes) || column.Name.IsOneOf(markedByNo)) && column.IsFlag
        );
        return found is null ? null : new FlagColumn(found, MarkedBy: found.Name.IsOneOf(markedByYes));
    }
}
