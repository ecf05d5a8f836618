using QcdMdp.Logs.Files;
using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Reading;

/// <summary>Opens a file's tables, whatever its format.</summary>
internal static class FileTables
{
    /// <summary>A workbook has one for each sheet that is not hidden, and any other file has one.</summary>
    public static List<Table> Of(LogFile file)
    {
        if (file.IsWorkbook)
        {
            return
            [
                .. Workbooks.ListSheets(file).Where(sheet => sheet.IsVisible).Select(sheet => OfSheet(file, sheet)),
            ];
        }

        if (file.IsParquet)
        {
            return [OfParquet(file)];
        }

        return [JsonLinesDetector.IsJsonLines(file) ? OfJsonLines(file) : OfText(file, EncodingDetector.Detect(file))];
    }

    /// <summary>Reads something that must be in one file, while that is open.</summary>
    /// <param name="path">The file, or <c>-</c> for standard input.</param>
    /// <param name="what">Such as "a stock list".</param>
    /// <param name="encoding">The user's word, if any.</param>
    /// <param name="notes">Receives how the file was opened.</param>
    /// <param name="read">From its tables to the result.</param>
    public static T ReadOne<T>(
        string path,
        string what,
        string? encoding,
        List<string> notes,
        Func<List<Table>, T> read
    )
    {
        ArgumentNullException.ThrowIfNull(path);
        using var files = new LogFileSet(encoding, notes.Add, CancellationToken.None);
        files.Add([path], Console.OpenStandardInput);
        return files.Files is [var file]
            ? read(Of(file))
            : throw new LogException($"{path} holds several files, but {what} is one. Name it.");
    }

    public static Table OfText(LogFile file, System.Text.Encoding encoding) =>
        new(file.Name, progress => new DelimitedRowCursor(file, encoding, progress));

    public static Table OfParquet(LogFile file) => new(file.Name, progress => new ParquetRowCursor(file, progress));

    public static Table OfSheet(LogFile file, Sheet sheet) =>
        new($"{file.Name} [{MessageText.OneLine(sheet.Name)}]", progress =>
            Workbooks.Open(file, sheet.Index, progress)
        );

    public static Table OfJsonLines(LogFile file)
    {
        var lines = file.FirstLines(Thresholds.Sample.JsonLines);
        var fieldNames = lines.SelectMany(JsonRowCursor.FieldNames).Distinct().ToArray();
        if (fieldNames.Length == 0)
        {
            throw new LogException(
                $"{file.Name} line 1: no line is a JSON object in UTF-8. "
                    + "Write one object a line, or name the encoding with --encoding."
            );
        }

        return new Table(file.Name, progress => new JsonRowCursor(file, fieldNames, progress));
    }
}
