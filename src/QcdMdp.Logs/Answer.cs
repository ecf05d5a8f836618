using QcdMdp.Logs.Stock;

namespace QcdMdp.Logs;

/// <summary>One answer to a question about a file, as flags and as a change of options.</summary>
internal sealed record Answer(params (string Flag, string Value)[] Parts)
{
    private static readonly string[] MayBeRepeated = ["--where", "--ignore", "--unavailable", "--stock-ignore"];

    /// <summary>Of a flag that takes one value, the last holds.</summary>
    public string Flags =>
        string.Join(
            ' ',
            Parts
                .Where(
                    (part, index) =>
                        MayBeRepeated.Contains(part.Flag)
                        || !Parts.Skip(index + 1).Any(later => later.Flag == part.Flag)
                )
                .Select(part => $"{part.Flag} {part.Value}")
        );

    public Func<LogOptions, LogOptions> ForLog { get; init; } = options => options;

    public Func<StockOptions, StockOptions> ForStock { get; init; } = options => options;

    /// <summary>Several answers as one. Those that are null are passed over.</summary>
    public static Answer All(params IEnumerable<Answer?> answers)
    {
        var parts = answers.OfType<Answer>().ToList();
        return new([.. parts.SelectMany(part => part.Parts)])
        {
            ForLog = options => parts.Aggregate(options, (so, part) => part.ForLog(so)),
            ForStock = options => parts.Aggregate(options, (so, part) => part.ForStock(so)),
        };
    }

    /// <summary>With no columns, all rows are of one item.</summary>
    public static Answer Key(IEnumerable<string> columns)
    {
        string[] key = [.. columns.DefaultIfEmpty(LogOptions.None)];
        return OfLog("--key", string.Join(',', key), options => options with { Key = key });
    }

    public static Answer Time(string column) => OfLog("--time", column, options => options with { Time = [column] });

    public static Answer Demand(string column) =>
        OfLog("--demand", column, options => options with { Demand = column });

    public static Answer Ignore(string column) =>
        OfLog("--ignore", column, options => options with { Ignore = [.. options.Ignore ?? [], column] });

    public static Answer Layout(LogLayout layout) =>
        Choice("--layout", layout, options => options with { Layout = layout });

    public static Answer Dates(DateOrder order) =>
        Choice("--date-order", order, options => options with { DateOrder = order }) with
        {
            ForStock = options => options with { DateOrder = order },
        };

    public static Answer DecimalComma(bool isDecimal) =>
        new(("--decimal-comma", isDecimal ? "true" : "false"))
        {
            ForLog = options => options with { DecimalComma = isDecimal },
            ForStock = options => options with { DecimalComma = isDecimal },
        };

    public static Answer Where(string column, IEnumerable<string> values) =>
        All(values.Select(value => Condition($"{column}={value}")));

    public static Answer WhereNot(string column, IEnumerable<string> values) =>
        All(values.Select(value => Condition($"{column}!={value}")));

    public static Answer OfLog(string flag, string text, Func<LogOptions, LogOptions> change) =>
        new((flag, ForShell(text))) { ForLog = change };

    public static Answer OfStock(string flag, string text, Func<StockOptions, StockOptions> change) =>
        new((flag, ForShell(text))) { ForStock = change };

    public static Answer Choice<T>(string flag, T value, Func<LogOptions, LogOptions> change)
        where T : struct, Enum => new((flag, MessageText.KebabCase(value))) { ForLog = change };

    private static Answer Condition(string text) =>
        OfLog("--where", text, options => options with { Where = [.. options.Where ?? [], text] });

    // A flag is pasted into a shell, where a cell must stay text. Between double quotes, some characters do not.
    private static string ForShell(string text)
    {
        var line = MessageText.OneLine(text, ObservationRules.MaxKeyLength);
        var isPlain = !line.Replace("!=", "=", StringComparison.Ordinal).AsSpan().ContainsAny("\"$`\\!");
        return isPlain ? $"\"{line}\"" : $"'{line.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }
}
