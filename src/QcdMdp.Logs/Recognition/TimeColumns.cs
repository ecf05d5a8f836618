using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Recognition;

/// <summary>The columns that together give a row's time.</summary>
internal abstract class TimeColumns
{
    public abstract IReadOnlyList<Column> All { get; }

    /// <summary>True if the time is a date, false if it is a running number.</summary>
    public abstract bool HoldsDates();

    /// <summary>The time of the cursor's present row, or null if it cannot be read.</summary>
    public abstract LogTime? Read(RowCursor row, CellParser parser, string file);
}
