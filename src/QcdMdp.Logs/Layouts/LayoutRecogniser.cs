using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Layouts;

/// <summary>
/// Works out a table's layout from its header and sample. Each layout is a class in this folder that returns a
/// <see cref="ColumnMap"/>, or null to pass the table on, or throws if the table is of its kind and has two readings.
/// </summary>
internal static class LayoutRecogniser
{
    public static ColumnMap Recognise(Table table, LogOptions options)
    {
        var columns = new TableColumns(table, options);
        ThrowIfHeaderIsData(columns);

        // From the most distinctive to the least. Sales takes whatever is left, or refuses it.
        return TransitionsLayout.TryRecognise(columns)
            ?? ItemsDownLayout.TryRecognise(columns)
            ?? LedgerLayout.TryRecognise(columns)
            ?? ItemsAcrossLayout.TryRecognise(columns)
            ?? SalesLayout.Recognise(columns);
    }

    private static void ThrowIfHeaderIsData(TableColumns columns)
    {
        if (columns.Time is SingleTimeColumn { Column: var time } && time.IsDate && DateText.IsDate(time.Header))
        {
            throw columns.Refusal(
                $"the first row holds the date {MessageText.Quote(time.Header)} where a header should be. "
                    + "Add a row of column names, such as date,item,quantity."
            );
        }
    }
}
