using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;

namespace QcdMdp.Logs.Tests;

/// <summary>Zips, copies and headers in two rows.</summary>
public sealed class ContainerTests : LogTest
{
    private const string Sales = "week,item,sold\n1,a,3\n2,a,4\n";

    /// <summary>Where a zip's directory gives an entry's unpacked size, from the start of the entry's record.</summary>
    private const int UnpackedSizeOffset = 24;

    [Fact]
    public void A_zip_is_read_as_the_logs_that_it_holds()
    {
        var zip = Zip(
            ("out/1.csv", Sales),
            ("2.csv", "week,item,sold\n3,a,5"),
            ("__MACOSX/._1.csv", "x"),
            ("terms.pdf", "x")
        );

        using var log = Log.Open([Write(zip, "export.zip")]);

        Assert.Equal("a: 3 4 5", Show(log.Series()));
        Assert.EndsWith("export.zip: terms.pdf.", Assert.Single(log.Summary.Notes));
    }

    [Fact]
    public void A_zip_may_come_from_standard_input()
    {
        using var log = Log.Open(
            ["-"],
            new(),
            () => new MemoryStream(Zip(("1.csv", Sales))),
            TestContext.Current.CancellationToken
        );
        Assert.Equal("a: 3 4", Show(log.Series()));
    }

    [Theory]
    [InlineData("1.csv", 1_000_000_001u, "unpacks to 1000000001 bytes, and the limit is 1000000000")]
    [InlineData("xl/workbook.xml", 4_000_000_001u, "the limit is 4000000000")]
    [InlineData("1.csv", 21u, "damaged")]
    [InlineData("1.csv", 999u, "damaged")]
    public void A_zip_is_held_to_the_size_that_it_states(string entry, uint statedSize, string cause)
    {
        var zip = Zip((entry, Sales));
        var record = zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8);
        BinaryPrimitives.WriteUInt32LittleEndian(zip.AsSpan(record + UnpackedSizeOffset), statedSize);

        Assert.Contains(cause, RefusalToOpen([Write(zip, "export.zip")]));
    }

    [Fact]
    public void A_zip_without_a_log_or_cut_short_is_refused()
    {
        Assert.Contains("a zip with 0 logs", RefusalToOpen([Write(Zip(("terms.pdf", "x")))]));
        Assert.Contains("cannot be read as a workbook or a zip", RefusalToOpen([Write(Zip(("1.csv", Sales))[..40])]));
    }

    [Fact]
    public void A_copied_sheet_counts_once_and_two_like_sales_in_it_count_twice()
    {
        using var workbook = new XLWorkbook();
        var sheet = workbook.AddWorksheet("Sales");
        string[][] rows =
        [
            ["receipt no", "date", "item", "qty"],
            ["1", "2024-01-01", "a", "2"],
            ["1", "2024-01-01", "a", "2"],
        ];
        sheet.Cell(1, 1).InsertData(rows);
        sheet.CopyTo("Sales (2)");
        var path = Path.Combine(Folder, "copied.xlsx");
        workbook.SaveAs(path);

        using var log = Log.Open([path]);

        Assert.Equal(("a: 4", 2), (Show(log.Series()), log.Summary.Counts["duplicates"]));
    }

    [Fact]
    public void Exports_that_overlap_count_each_sale_once()
    {
        using var log = Log.Open([Orders(firstDay: 1, lastDay: 10), Orders(firstDay: 5, lastDay: 12)]);
        Assert.Equal($"a:{string.Concat(Enumerable.Repeat(" 1", 12))}", Show(log.Series()));

        string Orders(int firstDay, int lastDay)
        {
            var rows = Enumerable.Range(firstDay, lastDay - firstDay + 1).Select(day => $"{day},2024-01-{day:00},a,1");
            return Write("invoice,date,item,qty\n" + string.Join('\n', rows));
        }
    }

    [Fact]
    public void Two_tills_that_share_a_row_by_chance_both_count()
    {
        const string Shared = "date,item,qty,payment\n2024-01-01,a,1,cash\n";
        using var log = Log.Open([Write(Shared + "2024-01-02,a,2,cash"), Write(Shared + "2024-01-02,a,3,card")]);
        Assert.Equal("a: 2 5", Show(log.Series()));
    }

    [Theory]
    [InlineData(",,Purchased,,Sold,|Week,Item,Qty,Value,Qty,Value|1,a,24,9.60,4,3.50|2,a,0,0,5,4.50")]
    [InlineData("Week,Item,Sold,,Purchased,|,,Value,Qty,Value,Qty|1,a,3.50,4,9.60,24|2,a,4.50,5,0,0")]
    [InlineData("Weekly report|,,Einkauf,Verkauf,|Woche,Artikel,Menge,Menge,Notiz|1,a,24,4,x|2,a,0,5,y")]
    [InlineData(",2024-01,,2024-02,|Item,Qty,Value,Qty,Value|a,4,3.50,5,4.50")]
    [InlineData("Sales,,|Week,Item,Qty|1,a,4|2,a,5")]
    public void A_header_may_take_two_rows(string text)
    {
        using var log = Open(text, new() { Strict = true });
        Assert.Equal("a: 4 5", Show(log.Series()));
    }

    private static byte[] Zip(params (string Name, string Text)[] entries)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in entries)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }
}
