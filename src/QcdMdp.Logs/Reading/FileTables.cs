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
                .. SheetRowCursor
                    .ListSheets(file)
                    .Where(sheet => sheet.IsVisible)
                    .Select(sheet => OfSheet(file, sheet)),
            ];
        }

        return [JsonLinesDetector.IsJsonLines(file) ? OfJsonLines(file) : OfText(file, EncodingDetector.Detect(file))];
    }

    public static Table OfText(LogFile file, System.Text.Encoding encoding) =>
        new(file.Name, progress => new DelimitedRowCursor(file, encoding, progress));

    public static Table OfSheet(LogFile file, Sheet sheet) =>
        new($"{file.Name} [{MessageText.OneLine(sheet.Name)}]", progress => new SheetRowCursor(
            file,
            sheet.Index,
            progress
        ));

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
