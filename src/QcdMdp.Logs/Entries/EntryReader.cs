using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Reading;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Entries;

/// <summary>Turns the rows of one section, in any layout but transitions, into entries.</summary>
internal sealed class EntryReader
{
    private readonly TableSection _section;
    private readonly int _sectionIndex;
    private readonly ColumnMap _map;
    private readonly RowReader _row;
    private readonly EntryCollector _entries;
    private readonly UnitGuard _units;
    private readonly ReadContext _context;

    // What every quantity is divided by.
    private readonly double _unit;

    // In seconds after midnight.
    private readonly int _dayStarts;

    private EntryReader(
        TableSection section,
        int sectionIndex,
        RowReader row,
        EntryCollector entries,
        UnitGuard units,
        ReadContext context
    )
    {
        _section = section;
        _sectionIndex = sectionIndex;
        _map = section.Map;
        _row = row;
        _entries = entries;
        _units = units;
        _context = context;
        _unit = context.Options.Unit ?? 1;
        _dayStarts = TradingDayStart.Of(section, context.Options);
    }

    public static LogEntries ReadAll(IReadOnlyList<TableSection> sections, ReadContext context)
    {
        // A rule of thumb: the share of the work that is reading, the rest being sorting and summing.
        const double ReadingShare = 0.9;

        var progress = new ReadProgress(sections, context.Options.Progress, from: 0, to: ReadingShare);
        var entries = new EntryCollector(sections, context, progress);
        var units = new UnitGuard(context.Summary);
        foreach (var (index, section) in sections.Index())
        {
            using var row = new RowReader(section, context.Parser, context.Summary, progress.ForSection(index));
            new EntryReader(section, index, row, entries, units, context).Read();
            entries.AddAliases(row.Aliases);
            if (entries.MixesDatesAndNumbers)
            {
                throw new LogException(
                    $"{section.Name} and {sections[0].Name} do not both have dates, "
                        + "so their periods cannot be lined up. Read them one at a time."
                );
            }
        }

        return entries.Complete();
    }

    // A financial year's months run on past December.
    private static LogTime MonthOfYear(int year, int month)
    {
        var january = new DateOnly(year, month: 1, day: 1);
        return new LogTime(LogPeriod.Month, january.AddMonths(month - 1).DayNumber);
    }

    private void Read()
    {
        switch (_map.Layout)
        {
            case LogLayout.ItemsDown:
                ReadItemsDown();
                break;
            case LogLayout.ItemsAcross:
                ReadItemsAcross();
                break;
            default:
                ReadOneEntryPerRow();
                break;
        }
    }

    private void ReadOneEntryPerRow()
    {
        var isOneUnitPerRow = _map.Layout == LogLayout.Transactions && _map.Demand is null;

        // Single sales are compared only with those of other files, and hashing a long row takes as long as reading it.
        var needsFingerprints = _map.Layout != LogLayout.Transactions || _entries.HasSeveralSections;
        while (_row.MoveNext())
        {
            ReadEntry(isOneUnitPerRow, needsFingerprints);
        }
    }

    private void ReadEntry(bool isOneUnitPerRow, bool needsFingerprints)
    {
        var key = _row.ReadKey();
        var time = _map.Time is null ? _entries.NextRunningNumber(key) : InTradingDay(_row.ReadTime(_map.Time));
        var sold = isOneUnitPerRow ? 1 / _unit : ReadQuantity(_map.Demand) - ReadCancelledUnits();
        var stock = _map.Layout == LogLayout.Ledger ? ReadStock() : null;
        if (stock is not null && sold != 0 && GoesOutUnsold())
        {
            stock = stock with { Adjustment = stock.Adjustment - (double.IsNaN(sold) ? 0 : Math.Abs(sold)) };
            sold = 0;
        }

        // Order systems put headings and remarks among the lines.
        if (_map.System is not null && sold is 0 or double.NaN && _row.NamesNoItem)
        {
            _context.Summary.RecountRowAsSkipped();
        }
        else if (stock is null && sold == 0 && _row.NamesNoItem)
        {
            _context.Summary.LeaveOut(_section.Name, _row.Line, "no item and no units, as for shipping or a fee");
        }
        else if (_row.Accept(key))
        {
            var pieces = _units.Check(key, _row, _section);
            Add(key, time, needsFingerprints ? _row.Fingerprint() : 0, sold * pieces, stock?.Times(pieces));
            ReadDrivers();
            ReportBadCellOfKeptRow(key);
        }
    }

    private void ReadItemsDown()
    {
        var periods = PeriodHeaders.Read(_map.WideColumns, _context.Parser, _section.Table);
        while (_row.MoveNext())
        {
            var key = _row.ReadKey();
            var year = ReadYear();
            if (!_row.Accept(key))
            {
                continue;
            }

            var fingerprint = _row.Fingerprint();
            foreach (var (i, column) in _map.WideColumns.Index())
            {
                var time = year is null ? periods[i] : MonthOfYear(year.Value, periods[i].Ordinal);
                Add(key, time, fingerprint, ReadQuantity(column));
            }

            ReadDrivers();
            ReportBadCellOfKeptRow(key);
        }
    }

    private void ReadItemsAcross()
    {
        var itemNames = ReadItemNames();
        var longestName = itemNames.Max(name => name.Length);
        while (_row.MoveNext())
        {
            var site = _row.ReadKey();
            if (_map.Key.Count > 0 && site.Length + 1 + longestName > ObservationRules.MaxKeyLength)
            {
                _row.ReportProblem(
                    Invariant(
                        $"{MessageText.Quote(site)} with an item's name takes the key past the limit of "
                            + $"{ObservationRules.MaxKeyLength} characters. Shorten it, or choose another --key."
                    )
                );
            }

            var time = InTradingDay(_row.ReadTime(_map.Time!));
            if (!_row.Accept())
            {
                continue;
            }

            var fingerprint = _row.Fingerprint();
            string? keyOfBadCell = null;
            foreach (var (i, column) in _map.WideColumns.Index())
            {
                var key = _map.Key.Count == 0 ? itemNames[i] : $"{site}{KeyReader.Separator}{itemNames[i]}";
                Add(key, time, fingerprint, ReadQuantity(column));
                keyOfBadCell ??= _row.Problem is null ? null : key;
            }

            ReadDrivers();
            ReportBadCellOfKeptRow(keyOfBadCell);
        }
    }

    private LogTime InTradingDay(LogTime time) => time.InDayFrom(_dayStarts);

    private void ReadDrivers()
    {
        if (_map.Drivers.Count > 0)
        {
            _entries.Drivers[(_sectionIndex, (int)_row.Line)] = _row.ReadDrivers();
        }
    }

    // One bad cell must not cost an item its history, or every item a period.
    private void ReportBadCellOfKeptRow(string? key)
    {
        if (_row.Problem is { } problem)
        {
            _context.Summary.Reject(_section.Name, _row.Line, problem + " The row's other cells are kept.", key);
        }
    }

    private string[] ReadItemNames()
    {
        var headers = _map.WideColumns.Select(column => column.Header).ToList();
        foreach (var (header, count) in headers.CountBy(header => header))
        {
            if (count > 1 || header.Length > ObservationRules.MaxKeyLength)
            {
                throw new LogException(
                    Invariant(
                        $"{_section.Name} line {_section.Table.HeaderLine}: the item {MessageText.Quote(header)} "
                            + $"has two columns, or too long a name. Rename it."
                    )
                );
            }
        }

        return [.. headers.Select(UnicodeText.ComposeAccents)];
    }

    private int? ReadYear()
    {
        if (_map.Year is null)
        {
            return null;
        }

        var year = LogTime.FullYear(PeriodNumber.Read(_row[_map.Year]));
        if (!LogTime.IsYear(year))
        {
            _row.ReportBadCell(_map.Year, expected: "a year");
        }

        return (int)year;
    }

    private bool GoesOutUnsold() =>
        _map.Outflows is { } rule
        && !_row[rule.Column].IsEmpty
        && rule.EffectOf(_row[rule.Column].ToString()) == RowEffect.LeftOut;

    private double ReadInUnits(Column? column)
    {
        var number = _row.ReadNumber(column);
        return _unit == 1 ? number : CarriedRounding.Clean(number / _unit);
    }

    private double ReadCancelledUnits()
    {
        var units = ReadInUnits(_map.CancelledUnits);
        return double.IsNaN(units) ? 0 : Math.Abs(units);
    }

    private EntryMarks ReadMarks()
    {
        var marks = _row.Effect switch
        {
            RowEffect.Return => EntryMarks.Return,
            RowEffect.Reversal => EntryMarks.Reversal,
            _ => EntryMarks.None,
        };
        marks |= _row.IsMarkedBy(_map.OutOfStock) ? EntryMarks.OutOfStock : EntryMarks.None;
        return marks | (_row.IsMarkedBy(_map.Closed) ? EntryMarks.Closed : EntryMarks.None);
    }

    private byte ReadDaysOutOfStock() =>
        (byte)Math.Clamp(double.MaxNumber(0, _row.ReadNumber(_map.DaysOutOfStock)), 0, byte.MaxValue);

    private StockFigures ReadStock() =>
        new(
            ReadQuantity(_map.Opening),
            ReadQuantity(_map.Received),
            _map.Adjustments.Sum(ReadAdjustment),
            _map.Waste.Sum(column => Math.Abs(ReadAdjustment(column))),
            ReadQuantity(_map.Closing)
        );

    private double ReadQuantity(Column? column)
    {
        var number = ReadInUnits(column);
        if (!double.IsNaN(number))
        {
            _context.Summary.CountIf(!double.IsInteger(number), Irregularity.Fractions);
            return number;
        }

        if (column is null || !NumberText.IsBlank(_row[column]))
        {
            return double.NaN;
        }

        _context.Summary.CountIf(_row.Problem is null, Irregularity.BlankCells);
        return _context.Options.BlankIsZero ? 0 : double.NaN;
    }

    private double ReadAdjustment(Column column)
    {
        // Ledgers leave the adjustment blank when there was none. If there was one, the balance shows it.
        var number = ReadInUnits(column);
        if (double.IsNaN(number))
        {
            return 0;
        }

        return column.Role == ColumnRole.OutwardAdjustment ? -Math.Abs(number) : number;
    }

    private void Add(string key, LogTime time, int fingerprint, double sold, StockFigures? stock = null)
    {
        var entry = new Entry(
            time.Ordinal,
            time.Seconds,
            _sectionIndex,
            (int)_row.Line,
            fingerprint,
            ReadMarks(),
            _map.DaysOutOfStock is null ? default : ReadDaysOutOfStock(),
            sold,
            stock
        );
        _entries.Add(key, entry, time.Precision);
    }
}
