using System.Text;
using QcdMdp.Logs.Files;

namespace QcdMdp.Logs;

/// <summary>Reads a calendar that may be a workbook.</summary>
public static class CalendarFile
{
    /// <summary>
    /// Reads a workbook's first sheet that is not hidden, or a file that <see cref="ShopCalendar.Load"/> takes.
    /// </summary>
    /// <exception cref="LogException">The file is missing or damaged.</exception>
    /// <exception cref="ScenarioException">Its table is wrong.</exception>
    public static ShopCalendar Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (Path.GetExtension(path).ToUpperInvariant() is not (['.', 'X', 'L', 'S', ..] or ".ODS"))
        {
            return ShopCalendar.Load(path);
        }

        using var files = new LogFileSet(null, _ => { }, CancellationToken.None);
        files.Add([path], Console.OpenStandardInput);
        if (files.Files is not [{ IsWorkbook: true } file])
        {
            return ShopCalendar.Load(path);
        }

        var sheet = Workbooks.ListSheets(file).Find(sheet => sheet.IsVisible);
        using var rows = Workbooks.Open(file, sheet?.Index ?? 0, progress: null);
        var text = new StringBuilder();
        while (rows.MoveNext())
        {
            // A row stays one line, so that messages give the sheet's own numbers.
            var cells = rows.ToArray().Select(cell => $"\"{cell.ReplaceLineEndings(" ").Replace("\"", "\"\"")}\"");
            text.AppendJoin(';', cells).Append('\n');
        }

        return ShopCalendar.Parse(text.ToString(), Path.GetFileName(path));
    }
}
