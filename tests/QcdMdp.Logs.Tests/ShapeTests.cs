using System.Globalization;
using System.IO.Compression;
using System.Text;
using QcdMdp.Logs.Cells;

namespace QcdMdp.Logs.Tests;

/// <summary>Shapes that reports and exports have, other than a plain table.</summary>
public sealed class ShapeTests : LogTest
{
    [Theory]
    [InlineData(
        ",Date,Qty|tea,,|,2026-03-02,3|,2026-03-03,4|Total for tea,,7|pot,,|,2026-03-02,1|,2026-03-03,2|Total for "
            + "pot,,3"
    )]
    [InlineData("Item,Qty|2026-03-02,|tea,3|pot,1|2026-03-03,|tea,4|pot,2")]
    [InlineData("Date,Qty|tea,|2026-03-02,3|2026-03-03,4|Total tea,7|pot,|2026-03-02,1|2026-03-03,2")]
    [InlineData("T[Name],T[Date],T[Qty]|tea,2026-03-02,3|tea,2026-03-03,4|pot,2026-03-02,1|pot,2026-03-03,2")]
    [InlineData(
        "Item,Item "
            + "Id,Date,Qty|tea,7E+16,2026-03-02,3|tea,7E+16,2026-03-03,4|pot,7E+16,2026-03-02,1|pot,7E+16,2026-03-03,2"
    )]
    [InlineData(
        "SKU,SKU total,Date,Qty|tea,GBP 5.70,2026-03-02,3|tea,GBP 7.60,2026-03-03,4|pot,GBP "
            + "9.00,2026-03-02,1|pot,GBP 18.00,2026-03-03,2"
    )]
    [InlineData(
        "Item,Date,Qty|tea,2026/03/02(月),3|tea,2026/03/03 (Tue),4|pot,2026-03-02 Montag,1|pot,3 marca 2026 r.,2"
    )]
    [InlineData(
        "Invoice,Item,Date,Qty|A,tea,2026-03-02,3|B,tea "
            + "(Voided),2026-03-02,9|C,tea,2026-03-03,4|D,pot,2026-03-02,1|E,pot,2026-03-03,2"
    )]
    public void It_reads_as_the_plain_table_does(string lines)
    {
        using var log = Open(lines);

        Assert.Equal("pot: 1 2; tea: 3 4", Show(log.Series()));
        Assert.Equal((0, new DateOnly(2026, 3, 2)), (log.Summary.RejectedRows, log.Summary.First));
    }

    [Theory]
    [InlineData("pl")]
    [InlineData("ru")]
    [InlineData("fi")]
    [InlineData("tr")]
    [InlineData("de")]
    public void Months_and_weekdays_are_those_of_the_cultures(string language)
    {
        var names = CultureInfo.GetCultureInfo(language).DateTimeFormat;

        Assert.All(names.MonthNames[..12].Concat(names.MonthGenitiveNames[..12]).Index(), name =>
            Assert.Equal((name.Index % 12) + 1, DateWords.Month(name.Item))
        );
        Assert.All(names.DayNames, name => Assert.True(DateWords.IsWeekday(name), name));
    }

    [Fact]
    public void A_bars_day_ends_after_midnight()
    {
        var options = new LogOptions { DayStarts = new(5, 0) };
        using var log = Open(
            "time,item,qty|2026-03-06 22:00,gin,3|2026-03-07 01:15,gin,4|2026-03-07 05:00,gin,1|2026-03-08 00:00,gin,1",
            options
        );

        Assert.Equal("gin: 7 2", Show(log.Series()));
        Assert.Contains("has no times of day", Refusal("date,item,qty|2026-03-06,gin,3|2026-03-07,gin,4", options));
    }

    [Theory]
    [InlineData("Month,Item,Consumed,Days out of stock|2026-03,a,310,0|2026-04,a,100,20|2026-05,a,9,30")]
    [InlineData(
        "Month,Item,Opening,Received,Consumed,Closing,Stockout "
            + "days|2026-03,a,5,310,310,5,|2026-04,a,5,95,100,0,20|2026-05,a,0,19,9,10,30"
    )]
    public void Days_out_of_stock_make_a_month_a_partial_view(string lines)
    {
        using var log = Open(lines);

        // April sold 100 in 10 of its 30 days. One day of May says too little.
        Assert.Equal("a: 310 300 9", Show(log.Series()));
        Assert.Equal([true, true, false], log.Series()[0].InStock);
        Assert.True(!log.HasStock || log.Observations().ElementAt(1) is { Demand: 300, NextState: 0 });
    }

    [Theory]
    [InlineData(false, "", 46083)]
    [InlineData(false, "date1904=\"true\"", 44621)]
    [InlineData(true, "", 46083)]
    [InlineData(true, "date1904=\"true\"", 44621)]
    public void A_workbook_may_be_strict_or_count_from_1904(bool isStrict, string setting, int serial)
    {
        var main = isStrict
            ? "http://purl.oclc.org/ooxml/spreadsheetml/main"
            : "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        var links = isStrict
            ? "http://purl.oclc.org/ooxml/officeDocument/relationships"
            : "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Text(string place, string text) => $"<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>";
        string Row(int row) =>
            $"<row r='{row}'><c r='A{row}' s='1'><v>{serial + row - 2}</v></c><c r='B{row}'><v>{row}</v></c></row>";
        var path = Zip(
            (
                "xl/workbook.xml",
                $"<workbook xmlns='{main}' xmlns:r='{links}'><workbookPr {setting}/>"
                    + "<sheets><sheet name='S' sheetId='1' r:id='a'/></sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                    + $"<Relationship Id='a' Type='{links}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>"
            ),
            (
                "xl/styles.xml",
                $"<styleSheet xmlns='{main}'><cellXfs><xf numFmtId='0'/>"
                    + "<xf numFmtId='14' applyNumberFormat='1'/></cellXfs></styleSheet>"
            ),
            (
                "xl/worksheets/sheet1.xml",
                $"<worksheet xmlns='{main}'><sheetData><row r='1'>{Text("A1", "date")}{Text("B1", "sold")}</row>"
                    + $"{Row(2)}{Row(3)}</sheetData></worksheet>"
            )
        );

        using var log = Log.Open([path]);

        Assert.Equal("default: 2 3", Show(log.Series()));
        Assert.Equal(new DateOnly(2026, 3, 2), log.Summary.First);
    }

    [Fact]
    public void OpenDocument_is_read_with_its_repeats_and_without_its_hidden_sheets()
    {
        static string Text(string text) => $"<t:table-cell o:value-type='string'><x:p>{text}</x:p></t:table-cell>";
        static string Sale(string day, int repeats) =>
            $"<t:table-row t:number-rows-repeated='{repeats}'>{Text("green<x:s/>tea")}<t:table-cell "
            + $"t:number-columns-repeated='2'/>"
            + $"<t:table-cell o:value-type='date' "
            + $"o:date-value='2026-03-{day}T09:30:00'><x:p>3/2/26</x:p></t:table-cell>"
            + "<t:table-cell o:value-type='float' o:value='2'><x:p>2,00</x:p></t:table-cell>"
            + "<t:table-cell t:number-columns-repeated='16000'/></t:table-row>";
        string[] names = ["item", "receipt", "note", "date", "qty"];
        var header = $"<t:table-row>{string.Concat(names.Select(Text))}</t:table-row>";
        const string Blanks = "<t:table-row t:number-rows-repeated='1000000'><t:table-cell/></t:table-row>";
        const string Space = "urn:oasis:names:tc:opendocument:xmlns";
        var path = Zip(
            (
                "content.xml",
                $"<o:document-content xmlns:o='{Space}:office:1.0' xmlns:t='{Space}:table:1.0' "
                    + $"xmlns:x='{Space}:text:1.0' "
                    + $"xmlns:s='{Space}:style:1.0'><s:style s:name='h'><s:table-properties "
                    + $"t:display='false'/></s:style>"
                    + $"<t:table t:name='old' t:style-name='h'>{header}{Sale("01", 1)}</t:table>"
                    + $"<t:table "
                    + $"t:name='new'>{header}{Sale("02", 3)}{Sale("03", 1)}{Blanks}</t:table></o:document-content>"
            )
        );

        using var log = Log.Open([path], new() { Layout = LogLayout.Transactions });

        Assert.Equal("green tea: 6 2", Show(log.Series()));
        Assert.Contains("cannot be read as a workbook", RefusalToOpen([Zip(("content.xml", "<broken"))]));
    }

    /// <summary>
    /// PyArrow 25 wrote it, in two row groups, with a null, a dictionary, decimals and a column of lists.
    /// </summary>
    [Fact]
    public void Parquet_is_read_and_a_damaged_file_is_refused()
    {
        var path = Repository.File("tests/QcdMdp.Logs.Tests/Files/sales.parquet");

        using var log = Log.Open([path]);

        Assert.Equal("crème: 1 2; tea: 3", Show(log.Series()));
        Assert.Equal([true, false], log.Series().Single(item => item.Key == "crème").InStock);
        Assert.Equal(new DateOnly(2026, 3, 2), log.Summary.First);
        Assert.Contains("cannot be read as Parquet", RefusalToOpen([Write(File.ReadAllBytes(path)[..^20])]));
    }

    private string Zip(params (string Name, string Text)[] parts)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in parts)
            {
                using var part = zip.CreateEntry(name).Open();
                part.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return Write(bytes.ToArray());
    }
}
