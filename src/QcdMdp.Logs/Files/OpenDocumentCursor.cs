using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using QcdMdp.Logs.Cells;

namespace QcdMdp.Logs.Files;

/// <summary>
/// The rows of one sheet of an OpenDocument workbook. Dates and numbers become text that has only one reading.
/// </summary>
internal sealed class OpenDocumentCursor : RowCursor
{
    public const string ContentPart = "content.xml";

    /// <summary>The rows of the largest sheet that LibreOffice makes. One that repeats more often is damaged.</summary>
    private const int MostRows = 1 << 24;

    private static readonly XNamespace Table = "urn:oasis:names:tc:opendocument:xmlns:table:1.0";
    private static readonly XNamespace Office = "urn:oasis:names:tc:opendocument:xmlns:office:1.0";
    private static readonly XNamespace Text = "urn:oasis:names:tc:opendocument:xmlns:text:1.0";
    private static readonly XNamespace Style = "urn:oasis:names:tc:opendocument:xmlns:style:1.0";

    private readonly LogFile _file;
    private readonly XmlReader _xml;
    private readonly int _sheetIndex;
    private int _sheetsBegun;
    private List<string> _cells = [];
    private int _repeatsLeft;
    private long _line;

    public OpenDocumentCursor(LogFile file, int sheetIndex) =>
        (_file, _sheetIndex, _xml) = (file, sheetIndex, Workbooks.Guard(file, () => OpenContent(file)));

    public override long Line => _line;

    public override int CellCount => _cells.Count;

    public override ReadOnlySpan<char> this[int column] =>
        column < _cells.Count ? _cells[column] : default(ReadOnlySpan<char>);

    public static List<Sheet> ListSheets(LogFile file) => Workbooks.Guard(file, () =>
        {
            using var xml = OpenContent(file);
            var (sheets, hiddenStyles, style) = (new List<Sheet>(), new HashSet<string?>(), default(string));
            while (xml.Read())
            {
                file.ThrowIfCancelled();
                style = IsAt(xml, Style + "style") ? xml.GetAttribute("name", Style.NamespaceName) : style;
                if (
                    IsAt(xml, Style + "table-properties")
                    && xml.GetAttribute("display", Table.NamespaceName) == "false"
                )
                {
                    hiddenStyles.Add(style);
                }
                else if (IsAt(xml, Table + "table"))
                {
                    var isHidden = hiddenStyles.Contains(xml.GetAttribute("style-name", Table.NamespaceName));
                    sheets.Add(new Sheet(sheets.Count, xml.GetAttribute("name", Table.NamespaceName) ?? "", !isHidden));
                }
            }

            return sheets;
        });

    public override bool MoveNext()
    {
        _file.ThrowIfCancelled();
        _line++;
        return _repeatsLeft-- > 0 || Workbooks.Guard(_file, ReadRow);
    }

    public override void Dispose() => _xml.Dispose();

    private static XmlReader OpenContent(LogFile file) =>
        XmlReader.Create(
            new ZipArchive(Workbooks.Bytes(file)).GetEntry(ContentPart)!.Open(),
            new() { CloseInput = true }
        );

    private static bool IsAt(XmlReader xml, XName name) =>
        xml.NodeType == XmlNodeType.Element
        && xml.LocalName == name.LocalName
        && xml.NamespaceURI == name.NamespaceName;

    private static int Repeats(XElement element, XName attribute, int most) =>
        Math.Clamp((int?)element.Attribute(attribute) ?? 1, 1, most);

    // A sheet ends in thousands of blank cells, written as one. So blanks are added only before a cell that is filled.
    private static List<string> CellsOf(XElement row)
    {
        var (cells, blanks) = (new List<string>(), 0L);
        foreach (var cell in row.Elements().TakeWhile(_ => cells.Count + blanks <= Limits.Columns))
        {
            var (text, repeats) = (TextOf(cell), Repeats(cell, Table + "number-columns-repeated", Limits.Columns + 1));
            if (text.Length > 0)
            {
                cells.AddRange([.. Enumerable.Repeat("", (int)blanks), .. Enumerable.Repeat(text, repeats)]);
            }

            blanks = text.Length > 0 ? 0 : blanks + repeats;
        }

        return cells;
    }

    private static string TextOf(XElement cell)
    {
        string? Stored(string name) => (string?)cell.Attribute(Office + name);
        var paragraphs = cell.Elements(Text + "p")
            .Select(paragraph => string.Concat(paragraph.DescendantNodes().Select(TextOf)));
        return Stored("value-type") switch
        {
            "date" when Stored("date-value") is { } date => date.Replace('T', ' '),
            "time" when Stored("time-value") is { } time => Invariant($"{XmlConvert.ToTimeSpan(time):hh\\:mm\\:ss}"),
            "boolean" when Stored("boolean-value") is { } flag => flag,
            not "string" when Stored("value") is { } number => NumberText.MakeUnambiguous(number),
            _ => string.Join('\n', paragraphs).Trim(),
        };
    }

    // Spaces after the first of a run are an element.
    private static string TextOf(XNode node) =>
        node switch
        {
            XText text => text.Value,
            XElement spaces when spaces.Name == Text + "s" => new(
                ' ',
                Repeats(spaces, Text + "c", ObservationRules.MaxKeyLength)
            ),
            _ => "",
        };

    private bool ReadRow()
    {
        while (_sheetsBegun <= _sheetIndex + 1 && _xml.Read())
        {
            _sheetsBegun += IsAt(_xml, Table + "table") ? 1 : 0;
            if (_sheetsBegun != _sheetIndex + 1 || !IsAt(_xml, Table + "table-row"))
            {
                continue;
            }

            using var subtree = _xml.ReadSubtree();
            var row = XElement.Load(subtree, LoadOptions.PreserveWhitespace);
            var repeats = Repeats(row, Table + "number-rows-repeated", MostRows);
            _cells = CellsOf(row);
            if (_cells.Count > 0)
            {
                _repeatsLeft = repeats - 1;
                return true;
            }

            _line += repeats;
        }

        return false;
    }
}
