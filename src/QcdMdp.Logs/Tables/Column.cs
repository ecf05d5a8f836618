using System.Globalization;
using System.Text.RegularExpressions;
using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Tables;

/// <summary>A column's header, and what the table's sample shows of its content.</summary>
internal sealed partial class Column
{
    /// <summary>The characters of column names that fit in a message.</summary>
    private const int MaxListLength = 300;

    private readonly Table _table;

    public Column(Table table, int index)
    {
        _table = table;
        Index = index;
        Header = table.Header[index];
        Name = new HeaderName(table.NamesTableInHeaders ? Header[(Header.IndexOf('[') + 1)..] : Header);
        Examples = PickExamples();
        IsNumeric = IsMostly(NumberText.IsNumber);
        IsDate = !IsNumeric && IsMostly(DateText.IsDate);
        IsWhole = IsNumeric && Examples.Count(IsFraction) <= Thresholds.Content.MaxFractionShare * Examples.Count;
        Role = IsNumeric || IsEmpty ? Name.Role() : ColumnRole.Unknown;
    }

    public int Index { get; }

    /// <summary>The header as written.</summary>
    public string Header { get; }

    public HeaderName Name { get; }

    /// <summary>What it is called where it has no header of its own.</summary>
    public string Position => Invariant($"column {Index + 1}");

    /// <summary>What a flag can call it. There, commas part columns and an equals sign starts a value.</summary>
    public string Reference
    {
        get
        {
            var folded = UnicodeText.Fold(Header);
            var isFirst =
                folded.Length > 0 && !_table.Header.Take(Index).Any(other => UnicodeText.Fold(other) == folded);
            var plain = string.Join(
                ' ',
                Header.Split(
                    [',', '=', '!', '\r', '\n'],
                    StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
                )
            );
            return isFirst && Header.Length <= Thresholds.Header.MaxNameLength ? plain : Position;
        }
    }

    /// <summary>The same for two columns that part the rows into the same groups, as a code and its name do.</summary>
    public int Grouping
    {
        get
        {
            var groups = new Dictionary<string, int>();
            return Cells.Aggregate(0, (hash, cell) =>
                HashCode.Combine(hash, groups.TryAdd(cell, groups.Count) ? -1 : groups[cell])
            );
        }
    }

    /// <summary>What the header says the numbers are. Unknown for a column of text or dates.</summary>
    public ColumnRole Role { get; }

    /// <summary>Some cells that are not blank, from all over the sample.</summary>
    public List<string> Examples { get; }

    public bool IsEmpty => Examples.Count == 0;

    public bool IsNumeric { get; }

    /// <summary>True for numbers that are nearly all whole.</summary>
    public bool IsWhole { get; }

    public bool IsDate { get; }

    public bool IsText => !IsEmpty && !IsNumeric && !IsDate;

    /// <summary>True if every cell that is filled says yes or no.</summary>
    public bool IsFlag => !IsEmpty && DistinctValues.All(cell => YesOrNo.Read(cell) is not null);

    /// <summary>True for amounts such as $7.00 and GBP 7.00, which count as text.</summary>
    public bool HasCurrency =>
        IsText && IsMostly(cell => WithoutCurrency(cell) != cell && NumberText.IsNumber(WithoutCurrency(cell)));

    /// <summary>True for long codes of which a spreadsheet has kept only the first digits, as in 7E+16.</summary>
    public bool HasLostDigits => IsNumeric && IsMostly(RoundedCode().IsMatch);

    public bool IsMostlyNegative => Numbers.Count(number => number < 0) > Numbers.Count(number => number > 0);

    /// <summary>Its cell in each row of the sample.</summary>
    public string[] Cells => field ??= [.. _table.Sample.Select(CellOf)];

    /// <summary>The same as numbers, with NaN for anything else.</summary>
    public double[] Numbers =>
        field ??= [.. Cells.Select(cell => NumberText.Read(WithoutCurrency(cell)) ?? double.NaN)];

    /// <summary>The different cells in the sample, apart from blanks.</summary>
    public List<string> DistinctValues => field ??= [.. Cells.Distinct().Where(cell => !NumberText.IsBlank(cell))];

    /// <summary>Some values, for a message.</summary>
    public static string QuoteAll(IEnumerable<string> values) =>
        MessageText.OneLine(string.Join(", ", values.Select(MessageText.Quote)), MaxListLength);

    /// <summary>The columns' names, for a message.</summary>
    public static string JoinNames(IEnumerable<Column> columns) =>
        MessageText.OneLine(string.Join(", ", columns), MaxListLength);

    public static string WithoutCurrency(string cell) =>
        cell.Any(IsCurrencySign) ? string.Concat(cell.Where(character => !IsCurrencySign(character))).Trim()
        : AmountWithCode().Match(cell) is { Success: true } match ? match.Groups["amount"].Value
        : cell;

    public string CellOf(string[] row) => Index < row.Length ? row[Index] : "";

    /// <summary>True if more than half of the examples pass the test.</summary>
    public bool IsMostly(Func<string, bool> test) => Examples.Count(test) > Examples.Count / 2;

    /// <summary>The different cells in the whole sample, a blank being one.</summary>
    public int CountDistinctCells() => Cells.Distinct().Count();

    public int CountDistinctExamples() => Examples.Distinct().Count();

    public bool HasMoreBlanksThan(double share) => Cells.Count(cell => cell.Length == 0) > share * Cells.Length;

    public override string ToString() => Header.Length > 0 ? MessageText.OneLine(Header) : Position;

    private static bool IsCurrencySign(char character) =>
        char.GetUnicodeCategory(character) == UnicodeCategory.CurrencySymbol;

    // Without its cents, "MUG 12" would be money too.
    [GeneratedRegex(@"^(?:[A-Z]{3} (?<amount>-?[0-9.,]+[.,][0-9]{2})|(?<amount>-?[0-9.,]+[.,][0-9]{2}) [A-Z]{3})$")]
    private static partial Regex AmountWithCode();

    [GeneratedRegex(@"^[0-9](?:[.,][0-9]{1,5})?E\+[1-9][0-9]$")]
    private static partial Regex RoundedCode();

    private static bool IsFraction(string cell) => NumberText.Read(cell) is { } number && !double.IsInteger(number);

    private List<string> PickExamples()
    {
        var filled = Cells.Where(cell => !NumberText.IsBlank(cell)).ToList();
        var stride = (filled.Count / Thresholds.Sample.CellsPerColumn) + 1;
        return [.. filled.Where((_, index) => index % stride == 0)];
    }
}
