namespace QcdMdp.Calendars;

/// <summary>Days that share a name and may move demand, such as Easter or a calendar's event.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Times">Each time that it comes, in order.</param>
/// <param name="Scope">The items that have it, among a calendar's <see cref="CalendarScopes"/>.</param>
/// <param name="IsNamed">True if the user named it or its country, so that it is likely to matter.</param>
internal sealed record Feast(string Name, DaySpan[] Times, int Scope, bool IsNamed)
{
    /// <summary>Days in a row are one time.</summary>
    public static Feast On(string name, IEnumerable<int> days, int scope = CalendarScopes.All, bool isNamed = false)
    {
        var times = new List<DaySpan>();
        foreach (var day in days.Distinct().Order())
        {
            if (times is [.., var last] && last.End == day)
            {
                times[^1] = last with { Count = last.Count + 1 };
            }
            else
            {
                times.Add(new DaySpan(day, 1));
            }
        }

        return new Feast(name, [.. times], scope, isNamed);
    }

    public IEnumerable<int> Days => Times.SelectMany(time => Enumerable.Range(time.First, time.Count));
}
