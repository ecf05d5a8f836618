using System.Runtime.CompilerServices;
using QcdMdp.Calendars;

namespace QcdMdp.Effects;

/// <summary>The learned occasions that fall on each day.</summary>
internal sealed class OccasionDays
{
    // Items with terms of their own each have a plan, and all of those share one of these.
    private static readonly ConditionalWeakTable<LearnedEffects, OccasionDays> Made = [];

    private readonly (CalendarDays? Calendar, string? Country) _source;
    private readonly Dictionary<long, List<LearnedOccasion>> _moving = [];
    private readonly Dictionary<(int Month, int Day), LearnedOccasion> _fixed = [];

    private OccasionDays(LearnedEffects learned, CalendarDays? calendar, string? country)
    {
        _source = (calendar, country);
        var feasts = Feasts.All(calendar, country).ToLookup(feast => feast.Name, StringComparer.OrdinalIgnoreCase);
        foreach (var occasion in learned.Occasions)
        {
            foreach (var feast in feasts[occasion.Feast])
            {
                Add(occasion, feast);
            }

            if (!feasts.Contains(occasion.Feast) && Feasts.FixedDays.TryGetValue(occasion.Feast, out var dayOfYear))
            {
                _fixed[dayOfYear] = occasion;
            }
        }
    }

    public static OccasionDays For(LearnedEffects learned, CalendarDays? calendar, string? country)
    {
        if (!Made.TryGetValue(learned, out var days) || days._source != (calendar, country))
        {
            days = new OccasionDays(learned, calendar, country);
            Made.AddOrUpdate(learned, days);
        }

        return days;
    }

    /// <summary>What the occasions of a period do to an item.</summary>
    /// <param name="key">The item.</param>
    /// <param name="scopes">Its scopes in the calendar.</param>
    /// <param name="days">The period.</param>
    /// <returns>The share that they add to its demand, and the one that does most.</returns>
    public (Estimate Share, LearnedOccasion? Strongest) In(string key, int[] scopes, DaySpan days)
    {
        var sum = new Sum(key);
        for (var day = days.First; day < days.End; day++)
        {
            var (_, month, dayOfMonth) = DaySpan.DateOf(day);
            if (_fixed.TryGetValue((month, dayOfMonth), out var ofDay))
            {
                sum.Add(ofDay);
            }

            foreach (var scope in scopes)
            {
                var moving = _moving.GetValueOrDefault(CalendarScopes.Place(scope, day));
                for (var index = 0; index < moving?.Count; index++)
                {
                    sum.Add(moving[index]);
                }
            }
        }

        var count = Math.Max(1, days.Count);
        return (new Estimate(sum.Size / count, sum.Error / count), sum.Strongest);
    }

    private void Add(LearnedOccasion occasion, Feast feast)
    {
        foreach (var days in feast.Times.Select(occasion.Days.Of))
        {
            for (var day = days.First; day < days.End; day++)
            {
                var place = CalendarScopes.Place(feast.Scope, day);
                _moving.TryAdd(place, []);
                _moving[place].Add(occasion);
            }
        }
    }

    private struct Sum(string key)
    {
        private double _greatest;

        public double Size { get; private set; }

        public double Error { get; private set; }

        public LearnedOccasion? Strongest { get; private set; }

        public void Add(LearnedOccasion occasion)
        {
            var (size, error) = occasion.Effect.On(key);
            Size += size;
            Error += error;
            if (Math.Abs(size) > _greatest)
            {
                (_greatest, Strongest) = (Math.Abs(size), occasion);
            }
        }
    }
}
