using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using ClosedXML.Excel;

namespace QcdMdp.Logs.Tests;

/// <summary>The same sales in every layout, saved in every form.</summary>
public sealed class FormTests : LogTest
{
    private const string Sold = "Crème, brûlée: 2 0 1 3; tea: 1 2 2 1";
    private const string Moves =
        "Crème, brûlée1 0+5>3; tea1 4+0>3; Crème, brûlée2 3+0>3; tea2 3+0>1; Crème, brûlée3 3+0>2; tea3 1+1>0; Crème, brûlée4 2+1>0; tea4 0+2>1";

    private static readonly string[] Items = ["Crème, brûlée", "tea"];
    private static readonly int[][] Units =
    [
        [2, 0, 1, 3],
        [1, 2, 2, 1],
    ];
    private static readonly int[][] Stock =
    [
        [0, 3, 3, 2, 0],
        [4, 3, 1, 0, 1],
    ];
    private static readonly int[][] Received =
    [
        [5, 0, 0, 1],
        [0, 0, 1, 2],
    ];
    private static readonly DateTime[] Days = [.. Enumerable.Range(11, 4).Select(day => new DateTime(2024, 3, day))];

    private static readonly Dictionary<string, Func<List<object[]>, byte[]>> Forms = new()
    {
        ["clean"] = rows => Utf8(Text(rows)),
        ["byte-order mark"] = rows => Utf8("\uFEFF" + Text(rows)),
        ["UTF-16 with tabs"] = rows => Encoding.Unicode.GetBytes("\uFEFF" + Text(rows, "\t")),
        ["UTF-16 big-endian, no mark"] = rows => Encoding.BigEndianUnicode.GetBytes(Text(rows)),
        ["Windows-1252"] = rows => Encoding.Latin1.GetBytes(Text(rows)),
        ["separate accents"] = rows => Utf8(Text(rows).Normalize(NormalizationForm.FormD)),
        ["CRLF"] = rows => Utf8(Text(rows).Replace("\n", "\r\n")),
        ["CR"] = rows => Utf8(Text(rows).Replace('\n', '\r')),
        ["semicolons and decimal commas"] = rows => Utf8(Text(rows, ";", number: "{0},0")),
        ["3.0"] = rows => Utf8(Text(rows, number: "{0}.0")),
        ["sep line"] = rows => Utf8("sep=;\n" + Text(rows, ";")),
        ["loud header"] = rows =>
            Utf8(
                Text([
                    [.. rows[0].Select(cell => cell is string name ? $" {name.ToUpperInvariant()} " : cell)],
                    .. rows.Skip(1),
                ])
            ),
        ["titles and empty rows"] = rows =>
            Utf8("Stock report\nExported,2024-04-01\n\n" + Text(rows).Replace("\n", "\n\n") + ",,\n"),
        ["totals row"] = rows =>
            Utf8(Text([.. rows, ["Total", .. rows[^1].Skip(1).Select(cell => cell is int ? 99 : (object)"")]])),
        ["columns reversed"] = rows => Utf8(Text([.. rows.Select(row => Enumerable.Reverse(row).ToArray())])),
        ["day first"] = rows => Utf8(Text(rows, date: "dd.MM.yyyy")),
        ["month first"] = rows => Utf8(Text(rows, date: "M/d/yy")),
        ["spelled out"] = rows => Utf8(Text(rows, date: "dddd, MMMM d, yyyy")),
        ["compact dates"] = rows => Utf8(Text(rows, date: "yyyyMMdd")),
        ["serial dates"] = rows =>
            Utf8(
                Text([
                    .. rows.Select(row =>
                        row.Select(cell => cell is DateTime day ? (int)day.ToOADate() : cell).ToArray()
                    ),
                ])
            ),
        ["gzip"] = rows => Gzip(Utf8(Text(rows))),
        ["JSON Lines"] = rows => Utf8(Json(rows)),
        ["JSON Lines in UTF-16, gzipped"] = rows => Gzip(Encoding.Unicode.GetBytes("\uFEFF" + Json(rows))),
        ["xlsx"] = Workbook,
    };

    public static MatrixTheoryData<LogLayout, string> Cases => new(Enum.GetValues<LogLayout>(), Forms.Keys);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_layout_reads_the_same_in_every_form(LogLayout layout, string form)
    {
        using var log = Log.Open([Write(Forms[form](Sample(layout)))]);

        Assert.Equal(layout, log.Layout);
        Assert.Equal(Sold, Show(log.Series()), ignoreCase: layout == LogLayout.ItemsAcross);
        Assert.Equal(
            (2, 4, 12, 0),
            (log.Summary.Items, log.Summary.Periods, log.Summary.Units, log.Summary.RejectedRows)
        );
        Assert.Equal(Days, log.Series()[0].Times!.Select(time => time.UtcDateTime));
        if (log.HasStock)
        {
            Assert.Equal(Moves, Show(log.Observations()));
        }
    }

    [Theory]
    [InlineData("clean")]
    [InlineData("gzip")]
    [InlineData("xlsx")]
    public void Standard_input_is_read_like_a_file(string form)
    {
        using var log = Log.Open(
            ["-"],
            new LogOptions(),
            () => new MemoryStream(Forms[form](Sample(LogLayout.Ledger))),
            default
        );
        Assert.Equal(Moves, Show(log.Observations()));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("th-TH")]
    public void The_locale_changes_nothing(string culture)
    {
        var path = Write(Forms["loud header"](Sample(LogLayout.Ledger)));
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        using var log = Log.Open([path]);
        Assert.Equal((Moves, new DateOnly(2024, 3, 11)), (Show(log.Observations()), log.Summary.First));
    }

    [Fact]
    public void A_damaged_workbook_or_gzip_file_is_named()
    {
        var book = Workbook(Sample(LogLayout.Sales));
        var zipped = Gzip(Utf8(Text(Sample(LogLayout.Sales))));
        Assert.Contains(
            "cannot be read as a workbook",
            Assert.Throws<LogException>(() => Log.Open([Write(book[..^200])])).Message
        );
        Assert.Contains("breaks off", Assert.Throws<LogException>(() => Log.Open([Write(zipped[..^20])])).Message);
    }

    [Fact]
    public void An_unknown_sheet_gets_a_suggestion() =>
        Assert.Contains(
            "Did you mean 'Data'?",
            Assert
                .Throws<LogException>(() =>
                    Log.Open([Write(Workbook(Sample(LogLayout.Sales)))], new() { Sheet = "Dta" })
                )
                .Message
        );

    private static List<object[]> Sample(LogLayout layout)
    {
        var cells = (from t in Enumerable.Range(0, 4) from i in Enumerable.Range(0, 2) select (t, i)).ToList();
        return layout switch
        {
            LogLayout.Transitions =>
            [
                ["key", "step", "time", "state", "action", "nextState"],
                .. cells.Select(c =>
                    new object[]
                    {
                        Items[c.i],
                        c.t + 1,
                        Days[c.t],
                        Stock[c.i][c.t],
                        Received[c.i][c.t],
                        Stock[c.i][c.t + 1],
                    }
                ),
            ],
            LogLayout.Ledger =>
            [
                ["date", "item", "opening", "received", "issued", "closing"],
                .. cells.Select(c =>
                    new object[]
                    {
                        Days[c.t],
                        Items[c.i],
                        Stock[c.i][c.t],
                        Received[c.i][c.t],
                        Units[c.i][c.t],
                        Stock[c.i][c.t + 1],
                    }
                ),
            ],
            LogLayout.Sales =>
            [
                ["date", "item", "sold"],
                .. cells.Select(c => new object[] { Days[c.t], Items[c.i], Units[c.i][c.t] }),
            ],
            LogLayout.Transactions =>
            [
                ["date", "product", "price"],
                .. cells.SelectMany(c => Enumerable.Repeat(new object[] { Days[c.t], Items[c.i], 4 }, Units[c.i][c.t])),
            ],
            LogLayout.ItemsDown =>
            [
                ["item", .. Days.Cast<object>()],
                .. Items.Select((item, i) => (object[])[item, .. Units[i].Cast<object>()]),
            ],
            _ =>
            [
                ["date", .. Items],
                .. Days.Select((day, t) => new object[] { day, Units[0][t], Units[1][t] }),
            ],
        };
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Cell(object cell, string date = "yyyy-MM-dd", string number = "{0}") =>
        cell is DateTime day
            ? day.ToString(date, CultureInfo.InvariantCulture)
            : cell as string ?? string.Format(CultureInfo.InvariantCulture, number, cell);

    private static string Text(
        List<object[]> rows,
        string delimiter = ",",
        string date = "yyyy-MM-dd",
        string number = "{0}"
    ) =>
        string.Concat(
            rows.Select(row =>
                string.Join(
                    delimiter,
                    row.Select(cell => Cell(cell, date, number))
                        .Select(text => text.Contains(delimiter) ? $"\"{text}\"" : text)
                ) + "\n"
            )
        );

    private static string Json(List<object[]> rows) =>
        string.Concat(
            rows.Skip(1)
                .Select(row =>
                    JsonSerializer.Serialize(
                        rows[0]
                            .Zip(row)
                            .ToDictionary(
                                pair => Cell(pair.First),
                                pair => pair.Second is int ? pair.Second : Cell(pair.Second)
                            )
                    ) + "\n"
                )
        );

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }
        return packed.ToArray();
    }

    private static byte[] Workbook(List<object[]> rows)
    {
        using var book = new XLWorkbook();
        book.AddWorksheet("Cover").Cell(1, 1).Value = "Monthly report";
        var sheet = book.AddWorksheet("Data");
        foreach (var (r, row) in rows.Index())
        {
            foreach (var (c, cell) in row.Index())
            {
                sheet.Cell(r + 2, c + 2).Value = XLCellValue.FromObject(cell, CultureInfo.InvariantCulture);
            }
        }

        using var bytes = new MemoryStream();
        book.SaveAs(bytes);
        return bytes.ToArray();
    }
}
