using System.Globalization;
using QcdMdp.Logs.Cells;

namespace QcdMdp.Logs.Files;

/// <summary>Turns a cell that has a type into text that has only one reading.</summary>
internal static class TypedCell
{
    /// <summary>Excel's calendar starts here, so a time of day with no date comes back as earlier.</summary>
    private const int ExcelFirstYear = 1900;

    public static string AsText(object? value) =>
        value switch
        {
            null => "",
            DateTime { Year: < ExcelFirstYear } clock => Invariant($"{clock:HH:mm:ss}"),
            DateTime date when date.TimeOfDay == TimeSpan.Zero => Invariant($"{date:yyyy-MM-dd}"),
            DateTime time => Invariant($"{time:yyyy-MM-dd HH:mm:ss}"),
            DateOnly date => Invariant($"{date:yyyy-MM-dd}"),
            double or float or decimal => NumberText.MakeUnambiguous(Invariant($"{value}")),
            ReadOnlyMemory<byte> bytes => Convert.ToHexString(bytes.Span),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
