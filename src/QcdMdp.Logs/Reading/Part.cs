using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Columns;
using QcdMdp.Logs.Forms;
using QcdMdp.Logs.Transitions;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Logs.Reading;

/// <summary>One file or worksheet of a log. Observations in JSON Lines have no table and no shape.</summary>
internal sealed record Part(Source Source, Table? Table = null, Shape? Shape = null)
{
    private const int SampleLines = 1000;

    public string Name => Table?.Name ?? Source.Name;

    public LogLayout Layout => Shape?.Layout ?? LogLayout.Transitions;

    public static List<Part> Find(IReadOnlyList<Source> sources, LogOptions options, Tally tally)
    {
        var parts = new List<Part>();
        foreach (var source in sources)
        {
            var before = parts.Count;
            if (source.IsWorkbook)
            {
                AddSheets(source, parts, options, tally);
            }
            else
            {
                AddText(source, parts, options, tally);
            }
            if (parts.Count == before)
            {
                tally.Note($"{source.Name} has no rows of data.");
            }
        }

        if (parts.Count == 0)
        {
            throw new LogException($"{sources[0].Name} is empty, or has a header and no rows. Export it again.");
        }
        if (parts.Find(part => Family(part.Layout) != Family(parts[0].Layout)) is { } odd)
        {
            throw new LogException(
                $"{odd.Name} has the layout {MessageText.KebabCase(odd.Layout)}, but {parts[0].Name} has {MessageText.KebabCase(parts[0].Layout)}. Read them one at a time."
            );
        }
        if (parts.Count > 1)
        {
            tally.Describe(
                "files",
                MessageText.OneLine(string.Join(", ", parts.Select(part => Path.GetFileName(part.Name))), 300)
            );
        }
        return parts;
    }

    /// <summary>Makes one log of the parts.</summary>
    public static Book Bind(List<Part> parts, LogOptions options, Tally tally)
    {
        var conventions = new Conventions(
            options,
            parts.SelectMany(part => part.DateCells()),
            parts.SelectMany(part => part.NumberCells()),
            tally.Describe
        );
        Book book;
        if (parts[0].Layout == LogLayout.Transitions)
        {
            book = new TransitionBook(parts, conventions, options, tally);
        }
        else
        {
            var entries = new EntryReader(parts, conventions, options, tally).Read();
            if (parts[0].Layout == LogLayout.Ledger && !StockLevel.Settle(entries, parts, options, tally))
            {
                entries = entries with
                {
                    Parts = parts =
                        [.. parts.Select(part => part with { Shape = StockLevel.WithoutStock(part.Shape!) })],
                };
            }
            book =
                parts[0].Layout == LogLayout.Ledger
                    ? new LedgerBook(entries, options, tally)
                    : new SalesBook(entries, options, tally);
            options.Progress?.Report(1);
        }

        parts[0].Describe(tally);
        return book;
    }

    private static LogLayout Family(LogLayout layout) => layout == LogLayout.Transactions ? LogLayout.Sales : layout;

    private static void AddText(Source source, List<Part> parts, LogOptions options, Tally tally)
    {
        var first = source.FirstLines(50).ToList();
        var objects = first.Count(line => line is [(byte)'{', .., (byte)'}'] && line.Contains((byte)':'));
        var named =
            source.Name.Contains(".jsonl", StringComparison.OrdinalIgnoreCase)
            || source.Name.Contains(".ndjson", StringComparison.OrdinalIgnoreCase);
        if (
            first is [[(byte)'['] or [(byte)'[', (byte)'{', ..] or [(byte)'{'], ..]
            && objects < Math.Max(1, first.Count / 2)
        )
        {
            throw new LogException(
                $"{source.Name} line 1: this is one JSON document. Write it as JSON Lines, one object a line."
            );
        }
        if (objects == 0 && !(named && source.FirstLines(SampleLines).Any(line => line is [(byte)'{', ..])))
        {
            var encoding = TextEncoding.Of(source);
            if (source.Declared is null && encoding.IsSingleByte)
            {
                tally.Note(
                    $"{source.Name} is not UTF-8 and was read as Windows-1252. If names look wrong, use --encoding."
                );
            }
            tally.Describe("format", "delimited text");
            tally.Describe("encoding", encoding.WebName);
            Add(source, new Table(source.Name, progress => new TextRows(source, encoding, progress)), parts, options);
            return;
        }

        tally.Describe("format", "JSON Lines");
        tally.Describe("encoding", source.Declared?.WebName ?? "utf-8");
        var reader = new ObservationReader();
        var own =
            options
            is { Key: null or [] or ["key"], Time: null or [] or ["time" or "step"] }
                and { Opening: null, Received: null, Closing: null, Layout: null or LogLayout.Transitions };
        if (
            own
            && source
                .FirstLines(SampleLines)
                .Any(line =>
                    reader.Read(line, out var o) is null && (o.Key != ObservationRules.DefaultKey || !NamesItems(line))
                )
        )
        {
            parts.Add(new Part(source));
            return;
        }

        var names = JsonRows.Names(source.FirstLines(SampleLines));
        if (names.Length == 0)
        {
            throw new LogException(
                $"{source.Name} line 1: no line is a JSON object in UTF-8. Write one object a line, or name the encoding with --encoding."
            );
        }
        Add(source, new Table(source.Name, progress => new JsonRows(source, names, progress)), parts, options);

        // Reading a field "sku" as no key at all would merge every item into one.
        static bool NamesItems(byte[] line) =>
            JsonRows.Names([line]).Any(name => name != "key" && Vocabulary.Product.In(new Name(name)));
    }

    // A workbook often has a cover sheet, or a sheet for each year.
    private static void AddSheets(Source source, List<Part> parts, LogOptions options, Tally tally)
    {
        var sheets = SheetRows.Sheets(source);
        var chosen = Enumerable
            .Range(0, sheets.Count)
            .Where(i =>
                options.Sheet is null
                    ? sheets[i].Visible
                    : sheets[i].Name.Equals(options.Sheet, StringComparison.OrdinalIgnoreCase)
            )
            .ToList();
        if (chosen.Count == 0 && options.Sheet is { } wanted)
        {
            chosen.Add(
                NumberText.TryDigits(wanted, out var number) && number >= 1 && number <= sheets.Count
                    ? (int)number - 1
                    : throw new LogException(
                        $"{source.Name} has no sheet {MessageText.Quote(wanted)} for --sheet. {MessageText.SuggestName(wanted, [.. sheets.Select(sheet => sheet.Name)])}"
                    )
            );
        }

        tally.Describe("format", "workbook");
        var before = parts.Count;
        var failure = default(LogException);
        foreach (var index in chosen)
        {
            var count = parts.Count;
            var table = new Table(
                $"{source.Name} [{MessageText.OneLine(sheets[index].Name)}]",
                progress => new SheetRows(source, index, progress)
            );
            try
            {
                if (count == before || table.HasHeaderOf(parts[before].Table!))
                {
                    Add(source, table, parts, options);
                }
            }
            catch (LogException e)
            {
                failure ??= e;
            }

            if (parts.Count > count)
            {
                tally.Describe("sheet", sheets[index].Name);
            }
            else if (table.Header.Length > 0)
            {
                tally.Note($"{table.Name} was not read. Choose it with --sheet.");
            }
        }

        if (parts.Count == before && failure is not null)
        {
            throw failure;
        }
    }

    private static void Add(Source source, Table table, List<Part> parts, LogOptions options)
    {
        if (table.Sample.Count > 0)
        {
            parts.Add(
                new Part(
                    source,
                    table,
                    parts.Find(part => part.Table?.Header.SequenceEqual(table.Header) == true)?.Shape
                        ?? Recogniser.Recognise(table, options)
                )
            );
        }
    }

    private IEnumerable<string> DateCells() =>
        Layout == LogLayout.ItemsDown
            ? Shape!.Wide.Select(c => PeriodHeaders.WithoutMeasure(c.Header))
            : Cells(Shape?.Time?.Whole is { } whole ? [whole] : []);

    private IEnumerable<string> NumberCells() =>
        Cells([.. Shape?.Columns.Where(c => c.IsNumeric).Except(Shape.Key) ?? []]);

    private IEnumerable<string> Cells(Column[] columns)
    {
        using var rows = columns.Length > 0 ? Table!.Open() : null;
        while (rows?.Next() == true)
        {
            foreach (var column in columns)
            {
                yield return rows[column.Index].ToString();
            }
        }
    }

    private void Describe(Tally tally)
    {
        if (Table is null || Shape is null)
        {
            return;
        }
        if (Table.Delimiter is { } delimiter)
        {
            tally.Describe(
                "delimiter",
                delimiter switch
                {
                    ',' => "comma",
                    ';' => "semicolon",
                    '\t' => "tab",
                    _ => delimiter.ToString(),
                }
            );
        }
        if (Table.HeaderLine > 1)
        {
            tally.Describe("headerLine", Invariant($"{Table.HeaderLine}"));
        }
        foreach (var (part, columns) in Shape.Parts().Append(("ignoredColumns", Shape.Ignored())))
        {
            var list = columns.ToList();
            if (list.Count > 0)
            {
                tally.Describe(
                    part,
                    list.Count <= 12
                        ? Column.List(list)
                        : Invariant($"{Column.List(list.Take(3))}, … {list[^1]} ({list.Count} columns)")
                );
            }
        }

        if (Layout == LogLayout.Transactions)
        {
            tally.Describe("demand", "one unit a row");
        }
        if (Shape.Time?.Whole is { } time && Shape.Time.IsDated())
        {
            tally.Describe("dates", $"like {MessageText.OneLine(time.Probe[0])}");
        }
        if (Layout != LogLayout.ItemsDown && Shape.Time is null && !Shape.Fields.ContainsKey("step"))
        {
            tally.Note(
                "No column holds dates or periods, so rows are taken in the order written. Name one with --time."
            );
        }
        if (Shape.Demand is { IsWhole: false, IsNumeric: true } demand)
        {
            tally.Note($"{demand} is not in whole numbers. If it is money, name the units with --demand.");
        }
        else if (Layout == LogLayout.Transactions && Shape.Demand is { Role: Role.Takings } takings)
        {
            tally.Note($"{takings} is read as units. If it is money, name the units with --demand.");
        }
    }
}
