namespace QcdMdp.Logs.Cells;

/// <summary>Settles day against month and point against comma. The whole log is surveyed, but only once a cell has two readings.</summary>
/// <param name="options">The user's word, which comes first.</param>
/// <param name="dates">Every cell that holds a date.</param>
/// <param name="numbers">Every cell that may show which mark is decimal.</param>
/// <param name="describe">Told what was settled.</param>
internal sealed class Conventions(
    LogOptions options,
    IEnumerable<string> dates,
    IEnumerable<string> numbers,
    Action<string, string> describe
)
{
    // Enough cells on one side to call the few on the other mistakes.
    private const int Majority = 20;
    private const int EnoughVotes = 1000;

    private DateOrder? _order;
    private bool? _decimalComma;

    public Stamp? Date(ReadOnlySpan<char> text, string file, long line)
    {
        var stamp = DateText.Read(text, _order ?? DateOrder.DayFirst, out var ordered);
        if (!ordered || _order is not null || DateText.Read(text) is null)
        {
            return stamp;
        }
        _order = options.DateOrder
            ?? SurveyDates()
            ?? throw new LogException(
                Invariant(
                    $"{file} line {line}: {MessageText.Quote(text.ToString())} may have the day or the month first, and the other dates do not settle it. "
                ) + "Add --date-order day-first or --date-order month-first."
            );
        describe("dates", MessageText.KebabCase(_order.Value));
        return DateText.Read(text, _order.Value, out _);
    }

    public double? Number(ReadOnlySpan<char> text, string file, long line, char? delimiter)
    {
        if (NumberText.TryDigits(text, out var whole))
        {
            return whole;
        }
        if (options.DecimalComma is { } given)
        {
            return NumberText.Read(text, given);
        }
        var point = NumberText.Read(text, decimalComma: false);
        var comma = NumberText.Read(text, decimalComma: true);
        if (point is null || comma is null || point == comma)
        {
            return point ?? comma;
        }
        if (_decimalComma is null)
        {
            // Spreadsheets that write decimal commas do not also separate cells with them.
            _decimalComma = SurveyNumbers()
                ?? (
                    delimiter == ','
                        ? false
                        : throw new LogException(
                            Invariant(
                                $"{file} line {line}: {MessageText.Quote(text.ToString())} may be {point} or {comma}, and the other numbers do not settle it. "
                            ) + "Add --decimal-comma true or --decimal-comma false."
                        )
                );
            describe("decimalMark", _decimalComma.Value ? "comma" : "point");
        }

        return _decimalComma.Value ? comma : point;
    }

    private static bool? Winner(long yes, long no) =>
        yes > no * Majority ? true
        : no > yes * Majority ? false
        : null;

    // 1/1/2023 to 1/12/2024 are two years of months, and not the first twelve days of two Januaries.
    private static bool AreMonths(HashSet<int> days) =>
        days.Count > 12 && days.All(day => DateOnly.FromDayNumber(day).Day == 1);

    private DateOrder? SurveyDates()
    {
        var dayFirst = 0L;
        var monthFirst = 0L;
        var differ = false;
        HashSet<int> asDayFirst = [],
            asMonthFirst = [];
        foreach (var text in dates)
        {
            var one = DateText.Read(text, DateOrder.DayFirst, out var ordered);
            var other = DateText.Read(text, DateOrder.MonthFirst, out _);
            differ |= one != other;
            if (ordered && one is { } a && other is { } b)
            {
                _ = asDayFirst.Add(a.At) | asMonthFirst.Add(b.At);
            }
            else if (one != other)
            {
                _ = one is null ? monthFirst++ : dayFirst++;
            }
            if (dayFirst + monthFirst >= EnoughVotes && Math.Min(dayFirst, monthFirst) == 0)
            {
                break;
            }
        }

        var winner =
            !differ ? true
            : dayFirst + monthFirst > 0 ? Winner(dayFirst, monthFirst)
            : Winner(AreMonths(asDayFirst) ? 1 : 0, AreMonths(asMonthFirst) ? 1 : 0);
        return winner is { } first ? (first ? DateOrder.DayFirst : DateOrder.MonthFirst) : null;
    }

    private bool? SurveyNumbers()
    {
        var votes = numbers
            .Select(text =>
                (
                    Comma: NumberText.Read(text, decimalComma: true) is not null,
                    Point: NumberText.Read(text, decimalComma: false) is not null
                )
            )
            .Where(vote => vote.Comma != vote.Point)
            .Take(EnoughVotes)
            .ToList();
        return Winner(votes.Count(vote => vote.Comma), votes.Count(vote => vote.Point));
    }
}
