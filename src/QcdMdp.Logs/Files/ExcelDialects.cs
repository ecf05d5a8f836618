using System.IO.Compression;

namespace QcdMdp.Logs.Files;

/// <summary>
/// Two lawful forms of xlsx that the library misreads without a word: a Strict workbook seems empty, and dates that
/// count from 1904 are four years early unless that is said with a 1.
/// </summary>
internal static class ExcelDialects
{
    private const string StrictMain = "http://purl.oclc.org/ooxml/spreadsheetml/main";

    private static readonly (string Odd, string Usual)[] OfStrict =
    [
        (StrictMain, "http://schemas.openxmlformats.org/spreadsheetml/2006/main"),
        (
            "http://purl.oclc.org/ooxml/officeDocument/relationships",
            "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        ),
    ];

    private static readonly (string Odd, string Usual)[] Of1904 =
    [
        ("date1904=\"true\"", "date1904=\"1\""),
        ("date1904='true'", "date1904='1'"),
    ];

    /// <summary>Rewrites a workbook in memory, if it is of either form.</summary>
    public static void MakeUsual(MemoryStream workbook)
    {
        var book = workbook.GetBuffer().StartsWith(ZipArchives.Signature) ? ReadBook(workbook) : "";
        var isStrict = book.Contains(StrictMain, StringComparison.Ordinal);
        if (isStrict || Of1904.Any(words => book.Contains(words.Odd, StringComparison.Ordinal)))
        {
            using var zip = new ZipArchive(workbook, ZipArchiveMode.Update, leaveOpen: true);
            foreach (
                var part in zip.Entries.Where(part =>
                    IsBook(part) || (isStrict && Path.GetExtension(part.Name) is ".xml" or ".rels")
                )
            )
            {
                Rewrite(part);
            }
        }

        workbook.Position = 0;
    }

    private static bool IsBook(ZipArchiveEntry part) =>
        part.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase);

    private static string ReadBook(MemoryStream workbook)
    {
        using var zip = new ZipArchive(workbook, ZipArchiveMode.Read, leaveOpen: true);
        using var text = new StreamReader(zip.Entries.FirstOrDefault(IsBook)?.Open() ?? Stream.Null);
        return text.ReadToEnd();
    }

    private static void Rewrite(ZipArchiveEntry part)
    {
        using var bytes = part.Open();
        using var reader = new StreamReader(bytes, leaveOpen: true);
        var text = OfStrict
            .Concat(Of1904)
            .Aggregate(reader.ReadToEnd(), (soFar, words) =>
                soFar.Replace(words.Odd, words.Usual, StringComparison.Ordinal)
            );
        bytes.SetLength(0);
        using var writer = new StreamWriter(bytes, leaveOpen: true);
        writer.Write(text);
    }
}
