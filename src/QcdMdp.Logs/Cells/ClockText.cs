namespace QcdMdp.Logs.Cells;

/// <summary>Times of day: 9:30, 09:30:15 or 9:30 PM. A fraction of a second or a zone after them is ignored.</summary>
internal static class ClockText
{
    /// <summary>The digits of the minutes and the seconds, and the most of the hour.</summary>
    private const int FieldDigits = 2;
    private const int HoursPerHalfDay = 12;

    public static bool IsClock(string text) => SecondsOfDay(text) is not null;

    public static int? SecondsOfDay(ReadOnlySpan<char> text)
    {
        var colon = text.IndexOf(':');
        if (colon is < 1 or > FieldDigits || !NumberText.TryDigits(text[..colon], out var hour))
        {
            return null;
        }

        var rest = text[colon..];
        if (TakeField(ref rest) is not { } minute)
        {
            return null;
        }

        var second = TakeField(ref rest) ?? 0;
        if (text.Contains("pm", StringComparison.OrdinalIgnoreCase))
        {
            hour = (hour % HoursPerHalfDay) + HoursPerHalfDay;
        }
        else if (text.Contains("am", StringComparison.OrdinalIgnoreCase))
        {
            hour %= HoursPerHalfDay;
        }

        // 24:00 is a way to write the end of a day.
        if (hour > TimeSpan.HoursPerDay || minute >= TimeSpan.MinutesPerHour)
        {
            return null;
        }

        return (int)((hour * TimeSpan.SecondsPerHour) + (minute * TimeSpan.SecondsPerMinute) + second);
    }

    /// <summary>Takes a colon and two digits off the front.</summary>
    private static long? TakeField(ref ReadOnlySpan<char> rest)
    {
        if (rest is not [':', _, _, ..] || !NumberText.TryDigits(rest.Slice(1, FieldDigits), out var value))
        {
            return null;
        }

        rest = rest[(1 + FieldDigits)..];
        return value;
    }
}
