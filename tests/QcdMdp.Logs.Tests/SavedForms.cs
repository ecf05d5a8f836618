using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using ClosedXML.Excel;

namespace QcdMdp.Logs.Tests;

/// <summary>The ways in which people and programs save a table, each turning its rows into a file's bytes.</summary>
internal static class SavedForms
{
    private const string ByteOrderMark = "\uFEFF";
    private const string IsoDate = "yyyy-MM-dd";

    public static Dictionary<string, Func<List<object[]>, byte[]>> ByName { get; } =
        new()
        {
            ["clean"] = rows => Utf8(Text(rows)),
            ["byte-order mark"] = rows => Utf8(ByteOrderMark + Text(rows)),
            ["UTF-16 with tabs"] = rows => Encoding.Unicode.GetBytes(ByteOrderMark + Text(rows, "\t")),
            ["UTF-16 big-endian, no mark"] = rows => Encoding.BigEndianUnicode.GetBytes(Text(rows)),
            ["Windows-1252"] = rows => Encoding.Latin1.GetBytes(Text(rows)),
            ["separate accents"] = rows => Utf8(Text(rows).Normalize(NormalizationForm.FormD)),
            ["CRLF"] = rows => Utf8(Text(rows).Replace("\n", "\r\n")),
            ["CR"] = rows => Utf8(Text(rows).Replace('\n', '\r')),
            ["semicolons and decimal commas"] = rows => Utf8(Text(rows, ";", numberFormat: "{0},0")),
            ["3.0"] = rows => Utf8(Text(rows, numberFormat: "{0}.0")),
            ["sep line"] = rows => Utf8("sep=;\n" + Text(rows, ";")),
            ["loud header"] = rows => Utf8(Text(WithLoudHeader(rows))),
            ["titles and empty rows"] = rows => Utf8(WithTitlesAndEmptyRows(Text(rows))),
            ["totals row"] = rows => Utf8(Text(WithTotalsRow(rows))),
            ["columns reversed"] = rows => Utf8(Text(rows.Select(row => Enumerable.Reverse(row).ToArray()))),
            ["day first"] = rows => Utf8(Text(rows, dateFormat: "dd.MM.yyyy")),
            ["month first"] = rows => Utf8(Text(rows, dateFormat: "M/d/yy")),
            ["spelled out"] = rows => Utf8(Text(rows, dateFormat: "dddd, MMMM d, yyyy")),
            ["compact dates"] = rows => Utf8(Text(rows, dateFormat: "yyyyMMdd")),
            ["serial dates"] = rows => Utf8(Text(rows.Select(WithSerialDates))),
            ["gzip"] = rows => Gzip(Utf8(Text(rows))),
            ["JSON Lines"] = rows => Utf8(JsonLines(rows)),
            ["JSON Lines in UTF-16, gzipped"] = rows =>
                Gzip(Encoding.Unicode.GetBytes(ByteOrderMark + JsonLines(rows))),
            ["xlsx"] = Workbook,
        };

    private static List<object[]> WithLoudHeader(List<object[]> rows)
    {
        var header = Array.ConvertAll(rows[0], cell => cell is string name ? $" {name.ToUpperInvariant()} " : cell);
        return [header, .. rows.Skip(1)];
    }

    private static List<object[]> WithTotalsRow(List<object[]> rows)
    {
        var sums = rows[^1].Skip(1).Select(cell => cell is int ? "99" : "");
        return [.. rows, ["Total", .. sums]];
    }

    private static string WithTitlesAndEmptyRows(string text) =>
        "Stock report\nExported,2024-04-01\n\n" + text.Replace("\n", "\n\n") + ",,\n";

    private static object[] WithSerialDates(object[] row) =>
        Array.ConvertAll(row, cell => cell is DateTime day ? (int)day.ToOADate() : cell);

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Format(object cell, string dateFormat = IsoDate, string numberFormat = "{0}") =>
        cell switch
        {
            DateTime day => day.ToString(dateFormat, CultureInfo.InvariantCulture),
            string text => text,
            _ => string.Format(CultureInfo.InvariantCulture, numberFormat, cell),
        };

    private static string Text(
        IEnumerable<object[]> rows,
        string delimiter = ",",
        string dateFormat = IsoDate,
        string numberFormat = "{0}"
    )
    {
        return string.Concat(rows.Select(row => string.Join(delimiter, row.Select(Field)) + "\n"));

        string Field(object cell)
        {
            var text = Format(cell, dateFormat, numberFormat);
            return text.Contains(delimiter) ? $"\"{text}\"" : text;
        }
    }

    private static string JsonLines(List<object[]> rows)
    {
        var lines = new StringBuilder();
        foreach (var row in rows.Skip(1))
        {
            var fields = new Dictionary<string, object>();
            foreach (var (name, cell) in rows[0].Zip(row))
            {
                fields[Format(name)] = cell is int ? cell : Format(cell);
            }

            lines.Append(JsonSerializer.Serialize(fields)).Append('\n');
        }

        return lines.ToString();
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>A cover sheet, and then the table from cell B2.</summary>
    private static byte[] Workbook(List<object[]> rows)
    {
        using var workbook = new XLWorkbook();
        workbook.AddWorksheet("Cover").Cell(1, 1).Value = "Monthly report";
        var sheet = workbook.AddWorksheet("Data");
        foreach (var (i, row) in rows.Index())
        {
            foreach (var (j, cell) in row.Index())
            {
                sheet.Cell(i + 2, j + 2).Value = XLCellValue.FromObject(cell, CultureInfo.InvariantCulture);
            }
        }

        using var bytes = new MemoryStream();
        workbook.SaveAs(bytes);
        return bytes.ToArray();
    }
}
