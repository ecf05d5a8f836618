namespace QcdMdp.Logs.Files;

/// <summary>A worksheet and its place in the workbook, from 0.</summary>
internal sealed record Sheet(int Index, string Name, bool IsVisible);

/// <summary>Opens the sheets of a workbook, whether it is Excel's or OpenDocument.</summary>
internal static class Workbooks
{
    /// <summary>The characters of a library's own message that fit in ours.</summary>
    private const int MaxCauseLength = 200;

    public static List<Sheet> ListSheets(LogFile file) =>
        file.IsOpenDocument ? OpenDocumentCursor.ListSheets(file) : SheetRowCursor.ListSheets(file);

    public static RowCursor Open(LogFile file, int sheetIndex, Action<double>? progress) =>
        file.IsOpenDocument ? new OpenDocumentCursor(file, sheetIndex) : new SheetRowCursor(file, sheetIndex, progress);

    /// <summary>A copy that can be sought in, as a zip needs.</summary>
    public static MemoryStream Bytes(LogFile file)
    {
        using var stream = file.Open();
        var bytes = new MemoryStream();
        stream.CopyTo(bytes);
        bytes.Position = 0;
        return bytes;
    }

    /// <summary>
    /// A damaged workbook fails in the zip, XML or spreadsheet layer, each with exceptions of its own.
    /// </summary>
    public static T Guard<T>(LogFile file, Func<T> read, string format = "a workbook")
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (LogException or OperationCanceledException))
        {
            throw new LogException(
                $"{file.Name} cannot be read as {format}: {MessageText.OneLine(error.Message, MaxCauseLength)} "
                    + "Unzip it if it is an archive, or save it again as xlsx or CSV.",
                error
            );
        }
    }
}
