using System.Globalization;
using System.Text.RegularExpressions;

namespace QcdMdp.Shared;

/// <summary>
/// Lengths of time as HH:MM:SS. <see cref="TimeSpan.Parse(string)"/> would read 48:00:00 as 48 days, and 1 as a day.
/// </summary>
internal static partial class Durations
{
    /// <summary>Null for any other text. Days may come first, as in 2.00:00:00.</summary>
    public static TimeSpan? Parse(string? text)
    {
        if (Pattern().Match(text ?? "") is not { Success: true } match)
        {
            return null;
        }

        int Part(string name) =>
            match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        return new TimeSpan(Part("days"), Part("hours"), Part("minutes"), Part("seconds"));
    }

    public static string Text(TimeSpan length) =>
        Invariant($"{(long)length.TotalHours:00}:{length:mm\\:ss\\.FFFFFFF}").TrimEnd('.');

    /// <summary>Roughly, in the largest unit that fits, such as "2 days" or "1.5 hours".</summary>
    public static string InWords(TimeSpan length)
    {
        // So that a day less some seconds is a day.
        const double NearlyOne = 0.95;
        var (amount, unit) = length.Duration() switch
        {
            { TotalDays: >= NearlyOne and var days } => (days, "day"),
            { TotalHours: >= NearlyOne and var hours } => (hours, "hour"),
            { TotalMinutes: >= NearlyOne and var minutes } => (minutes, "minute"),
            var brief => (brief.TotalSeconds, "second"),
        };
        var shown = Invariant($"{amount:0.#}");
        return $"{shown} {unit}{(shown == "1" ? "" : "s")}";
    }

    [GeneratedRegex(@"^((?<days>[0-9]{1,4})\.)?(?<hours>[0-9]{1,5}):(?<minutes>[0-5][0-9]):(?<seconds>[0-5][0-9])$")]
    private static partial Regex Pattern();
}
