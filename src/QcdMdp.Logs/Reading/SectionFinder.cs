using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Layouts;
using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Reading;

/// <summary>Finds the tables in a log's files, and has each recognised.</summary>
internal sealed class SectionFinder
{
    /// <summary>The characters of file names that fit in a summary.</summary>
    private const int MaxListLength = 300;

    private readonly LogOptions _options;
    private readonly SummaryBuilder _summary;
    private readonly List<LogSection> _sections = [];

    private SectionFinder(LogOptions options, SummaryBuilder summary)
    {
        _options = options;
        _summary = summary;
    }

    /// <returns>At least one section, all of layouts that can be read together.</returns>
    public static List<LogSection> Find(IReadOnlyList<LogFile> files, LogOptions options, SummaryBuilder summary)
    {
        var finder = new SectionFinder(options, summary);
        foreach (var file in files)
        {
            finder.AddFile(file);
        }

        var sections = finder._sections;
        if (sections.Count == 0)
        {
            throw new LogException($"{files[0].Name} is empty, or has a header and no rows. Export it again.");
        }

        ThrowIfLayoutsDiffer(sections);
        if (sections.Count > 1)
        {
            var names = string.Join(", ", sections.Select(section => Path.GetFileName(section.Name)));
            summary.Describe("files", MessageText.OneLine(names, MaxListLength));
        }

        return sections;
    }

    private static void ThrowIfLayoutsDiffer(List<LogSection> sections)
    {
        var first = sections[0];
        if (sections.Find(section => Family(section.Layout) != Family(first.Layout)) is { } other)
        {
            throw new LogException(
                $"{other.Name} has the layout {MessageText.KebabCase(other.Layout)}, "
                    + $"but {first.Name} has {MessageText.KebabCase(first.Layout)}. Read them one at a time."
            );
        }
    }

    // One file of transactions may by chance look like sales.
    private static LogLayout Family(LogLayout layout) => layout == LogLayout.Transactions ? LogLayout.Sales : layout;

    private void AddFile(LogFile file)
    {
        var countBefore = _sections.Count;
        if (file.IsWorkbook)
        {
            AddWorkbook(file);
        }
        else if (file.IsParquet)
        {
            _summary.Describe("format", "Parquet");
            TryAddTable(file, FileTables.OfParquet(file));
        }
        else if (JsonLinesDetector.IsJsonLines(file))
        {
            AddJsonLines(file);
        }
        else
        {
            AddDelimitedText(file);
        }

        if (_sections.Count == countBefore)
        {
            _summary.Note($"{file.Name} has no rows of data.");
        }
    }

    private void AddDelimitedText(LogFile file)
    {
        var encoding = EncodingDetector.Detect(file);
        if (file.DeclaredEncoding is null && encoding.IsSingleByte)
        {
            _summary.Note(
                $"{file.Name} is not UTF-8 and was read as Windows-1252. If names look wrong, use --encoding."
            );
        }

        _summary.Describe("format", "delimited text");
        _summary.Describe("encoding", encoding.WebName);
        TryAddTable(file, FileTables.OfText(file, encoding));
    }

    private void AddJsonLines(LogFile file)
    {
        _summary.Describe("format", "JSON Lines");
        _summary.Describe("encoding", file.DeclaredEncoding?.WebName ?? "utf-8");
        if (JsonLinesDetector.HoldsObservations(file, _options))
        {
            _sections.Add(new JsonObservationSection(file));
            return;
        }

        TryAddTable(file, FileTables.OfJsonLines(file));
    }

    // A workbook often has a cover sheet, or a sheet for each year. So the first sheet that is a log is read, with any
    // later ones like it, and a sheet's refusal counts only if no other can be read.
    private void AddWorkbook(LogFile file)
    {
        var sheets = ChooseSheets(file);
        _summary.Describe("format", "workbook");
        Table? firstRead = null;
        LogException? firstRefusal = null;
        foreach (var sheet in sheets)
        {
            var table = FileTables.OfSheet(file, sheet);
            var belongs = firstRead is null || table.HasHeaderLike(firstRead);
            try
            {
                if (belongs && TryAddTable(file, table))
                {
                    firstRead ??= table;
                    _summary.Describe("sheet", sheet.Name);
                    continue;
                }
            }
            catch (LogException refusal)
            {
                firstRefusal ??= refusal;
            }

            if (table.Header.Length > 0)
            {
                _summary.Note($"{table.Name} was not read. Choose it with --sheet.");
            }
        }

        if (firstRead is null && firstRefusal is not null)
        {
            throw firstRefusal;
        }
    }

    private List<Sheet> ChooseSheets(LogFile file)
    {
        var sheets = Workbooks.ListSheets(file);
        if (_options.Sheet is not { } wanted)
        {
            return sheets.FindAll(sheet => sheet.IsVisible);
        }

        var named = sheets.FindAll(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (named.Count > 0)
        {
            return named;
        }

        if (NumberText.TryDigits(wanted, out var number) && number >= 1 && number <= sheets.Count)
        {
            return [sheets[(int)number - 1]];
        }

        var cure = MessageText.SuggestName(wanted, sheets.ConvertAll(sheet => sheet.Name));
        throw new LogException($"{file.Name} has no sheet {MessageText.Quote(wanted)} for --sheet. {cure}");
    }

    /// <returns>False if the table has no rows of data.</returns>
    private bool TryAddTable(LogFile file, Table table)
    {
        if (table.Sample.Count == 0)
        {
            return false;
        }

        // Tables with the same header must be read alike, whatever their own samples suggest.
        var twin = _sections
            .OfType<TableSection>()
            .FirstOrDefault(other => other.Table.Header.SequenceEqual(table.Header));
        var map = twin?.Map ?? LayoutRecogniser.Recognise(table, _options);
        _sections.Add(new TableSection(file, table, map));
        return true;
    }
}
