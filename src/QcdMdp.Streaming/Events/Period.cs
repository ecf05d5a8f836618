using System.Diagnostics.CodeAnalysis;

namespace QcdMdp.Streaming.Events;

/// <summary>The length of the periods into which events are folded. Each becomes one step.</summary>
public sealed record Period
{
    private static readonly TimeSpan Shortest = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Longest = TimeSpan.FromDays(366);

    private Period(TimeSpan length, bool isMonth)
    {
        Length = length;
        IsMonth = isMonth;
    }

    /// <summary>From midnight to midnight, which is 23 or 25 hours when the clocks change.</summary>
    public static Period Day { get; } = Of(TimeSpan.FromDays(1));

    /// <summary>From Monday to Sunday.</summary>
    public static Period Week { get; } = Of(TimeSpan.FromDays(7));

    /// <summary>A calendar month.</summary>
    public static Period Month { get; } = new(TimeSpan.FromDays(31), isMonth: true);

    /// <summary>Its length, leaving aside clock changes and short months.</summary>
    public TimeSpan Length { get; }

    internal bool IsMonth { get; }

    /// <summary>
    /// Periods of one length. Those longer than an hour follow the local clock, so that shifts of 8 hours always start
    /// at 0, 8 and 16. Shorter ones are all equally long.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is under a second, or over 366 days.</exception>
    public static Period Of(TimeSpan length)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(length, Shortest);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, Longest);
        return new Period(length, isMonth: false);
    }

    /// <summary>Reads <c>day</c>, <c>week</c>, <c>month</c> or <c>HH:MM:SS</c>, whose hours may pass 23.</summary>
    public static bool TryParse(string? text, [NotNullWhen(true)] out Period? period)
    {
        period = text?.Trim().ToLowerInvariant() switch
        {
            "day" => Day,
            "week" => Week,
            "month" => Month,
            var other when Durations.Parse(other) is { } length && length >= Shortest && length <= Longest => Of(
                length
            ),
            _ => null,
        };
        return period is not null;
    }

    /// <summary>As <see cref="TryParse"/> reads it.</summary>
    public override string ToString()
    {
        if (IsMonth)
        {
            return "month";
        }

        if (this == Day || this == Week)
        {
            return this == Day ? "day" : "week";
        }

        return Durations.Text(Length);
    }
}
