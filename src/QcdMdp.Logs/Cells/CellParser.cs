namespace QcdMdp.Logs.Cells;

/// <summary>
/// Reads dates and numbers in one log's notation: day or month first, and decimal point or comma. Each is settled by a
/// survey of the whole log, but only once a cell needs it.
/// </summary>
/// <param name="options">The user's word, which comes first.</param>
/// <param name="dateCells">Every cell that holds a date, read only if enumerated.</param>
/// <param name="numberCells">Every cell that may show which mark is decimal, likewise.</param>
/// <param name="suggestsDecimalComma">Asked only if no number shows which mark is decimal.</param>
/// <param name="describe">Told the name and value of what was settled.</param>
internal sealed class CellParser(
    LogOptions options,
    IEnumerable<string> dateCells,
    IEnumerable<string> numberCells,
    Func<bool> suggestsDecimalComma,
    Action<string, string> describe
)
{
    // Most rows have the date of the one before.
    private readonly char[] _lastText = new char[DateText.MaxLength];
    private int _lastLength;
    private LogTime? _lastDate;

    private DateOrder? _dateOrder;
    private bool? _decimalComma;

    public LogTime? ReadDate(ReadOnlySpan<char> text, string file, long line)
    {
        if (text.Length > DateText.MaxLength)
        {
            return null;
        }

        if (!text.SequenceEqual(_lastText.AsSpan(0, _lastLength)))
        {
            _lastDate = ReadNewDate(text, file, line);
            _lastLength = text.Length;
            text.CopyTo(_lastText);
        }

        return _lastDate;
    }

    private LogTime? ReadNewDate(ReadOnlySpan<char> text, string file, long line)
    {
        var date = DateText.Read(text, _dateOrder ?? DateOrder.DayFirst, out var dependsOnOrder);
        var mustSettleOrder = dependsOnOrder && _dateOrder is null && DateText.Read(text) is not null;
        if (!mustSettleOrder)
        {
            return date;
        }

        _dateOrder = options.DateOrder ?? NotationSurvey.FindDateOrder(dateCells) ?? options.Saved?.DateOrder;
        if (_dateOrder is not { } order)
        {
            throw LogException.Ask(
                Invariant(
                    $"{file} line {line}: {MessageText.Quote(text.ToString())} may have the day or the month "
                        + $"first, and the other dates do not settle it."
                ),
                [.. Enum.GetValues<DateOrder>().Select(Answer.Dates)]
            );
        }

        describe("dates", MessageText.KebabCase(order));
        return DateText.Read(text, order, out _);
    }

    public double? ReadNumber(ReadOnlySpan<char> text, string file, long line, char? delimiter)
    {
        if (NumberText.TryDigits(text, out var whole))
        {
            return whole;
        }

        if (options.DecimalComma is { } decimalComma)
        {
            return NumberText.Read(text, decimalComma);
        }

        var withPoint = NumberText.Read(text, decimalComma: false);
        var withComma = NumberText.Read(text, decimalComma: true);
        if (withPoint is null || withComma is null || withPoint == withComma)
        {
            return withPoint ?? withComma;
        }

        _decimalComma ??= SettleDecimalComma(delimiter);
        if (_decimalComma is null)
        {
            throw LogException.Ask(
                Invariant(
                    $"{file} line {line}: {MessageText.Quote(text.ToString())} may be {withPoint} or {withComma}, "
                        + $"and the other numbers do not settle it."
                ),
                [Answer.DecimalComma(true), Answer.DecimalComma(false)]
            );
        }

        return _decimalComma.Value ? withComma : withPoint;
    }

    private bool? SettleDecimalComma(char? delimiter)
    {
        var decimalComma = NotationSurvey.FindDecimalComma(numberCells) ?? options.Saved?.DecimalComma;

        if (decimalComma is null && suggestsDecimalComma())
        {
            decimalComma = true;
        }

        // Spreadsheets that write decimal commas do not also separate cells with them.
        if (delimiter == ',')
        {
            decimalComma ??= false;
        }

        if (decimalComma is not null)
        {
            describe("decimalMark", decimalComma.Value ? "comma" : "point");
        }

        return decimalComma;
    }
}
