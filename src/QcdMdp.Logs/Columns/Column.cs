using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Forms;

namespace QcdMdp.Logs.Columns;

/// <summary>A column's header and what the sample shows of its content.</summary>
internal sealed class Column
{
    private const int Probed = 300;

    private readonly Table _table;

    public Column(Table table, int index)
    {
        _table = table;
        Index = index;
        Header = table.Header[index];
        Name = new Name(Header);
        var filled = Cells.Where(cell => !NumberText.IsBlank(cell)).ToList();
        Probe = [.. filled.Where((_, row) => row % ((filled.Count / Probed) + 1) == 0)];
        IsNumeric = Most(NumberText.IsNumber);
        IsDate = !IsNumeric && Most(DateText.IsDate);
        IsWhole =
            IsNumeric
            && Probe.Count(cell => NumberText.Read(cell) is { } number && !double.IsInteger(number)) * 10
                <= Probe.Count;
        Role = IsNumeric || IsEmpty ? Vocabulary.RoleOf(Name) : Role.Unknown;
    }

    public int Index { get; }

    public string Header { get; }

    public Name Name { get; }

    public Role Role { get; }

    /// <summary>Some cells that are not blank, from all over the sample.</summary>
    public List<string> Probe { get; }

    public bool IsEmpty => Probe.Count == 0;

    public bool IsNumeric { get; }

    public bool IsWhole { get; }

    public bool IsDate { get; }

    public bool IsText => !IsEmpty && !IsNumeric && !IsDate;

    public IEnumerable<string> Cells => _table.Sample.Select(Cell);

    public static string List(IEnumerable<Column> columns) => MessageText.OneLine(string.Join(", ", columns), 300);

    public string Cell(string[] row) => Index < row.Length ? row[Index] : "";

    public bool Most(Func<string, bool> test) => Probe.Count(test) * 2 > Probe.Count;

    public override string ToString() =>
        Header.Length > 0 ? MessageText.OneLine(Header) : Invariant($"column {Index + 1}");
}
