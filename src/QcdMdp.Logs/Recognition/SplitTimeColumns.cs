using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Recognition;

/// <summary>A column of years beside one of weeks, of quarters or of months, the last perhaps with days.</summary>
internal sealed class SplitTimeColumns(Column year) : TimeColumns
{
    public Column? Quarter { get; init; }

    public Column? Month { get; init; }

    public Column? Week { get; init; }

    public Column? Day { get; init; }

    public override IReadOnlyList<Column> All => [.. new[] { year, Quarter, Month, Week, Day }.OfType<Column>()];

    public override bool HoldsDates() => true;

    public override LogTime? Read(RowCursor row, CellParser parser, string file)
    {
        var fullYear = LogTime.FullYear(PeriodNumber.Read(row[year.Index]));
        if (Week is not null)
        {
            return LogTime.Week(fullYear, PeriodNumber.Read(row[Week.Index]));
        }

        if (Quarter is not null)
        {
            return LogTime.Quarter(fullYear, PeriodNumber.Read(row[Quarter.Index]));
        }

        var month = PeriodNumber.ReadMonth(row[Month!.Index]);
        return Day is null
            ? LogTime.Month(fullYear, month)
            : LogTime.Day(fullYear, month, PeriodNumber.Read(row[Day.Index]));
    }
}
