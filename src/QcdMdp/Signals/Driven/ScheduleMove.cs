namespace QcdMdp.Driven;

/// <summary>A way to vary a schedule at one step ahead, by some number of places in the list of actions.</summary>
internal enum ScheduleMove
{
    /// <summary>That step alone.</summary>
    Step,

    /// <summary>It and the like steps that follow it, where changing the action costs something.</summary>
    Run,

    /// <summary>It one way and the next step the other, where actions add up, as orders do.</summary>
    Borrow,

    /// <summary>It changes places with the next.</summary>
    Swap,

    /// <summary>All that follows comes a step sooner, or a step later.</summary>
    Slide,

    /// <summary>It and the next step whose action is not the first in its list: one gives to the other.</summary>
    Share,
}

/// <summary>Makes the <see cref="ScheduleMove"/>s.</summary>
internal static class ScheduleMoves
{
    /// <summary>Varies a schedule from its first entry on. Places may end up outside their lists.</summary>
    public static void Apply(this ScheduleMove move, Span<int> schedule, int places)
    {
        switch (schedule.Length == 1 ? ScheduleMove.Step : move)
        {
            case ScheduleMove.Run:
                var end = schedule.IndexOfAnyExcept(schedule[0]);
                schedule[..(end < 0 ? schedule.Length : end)].Fill(schedule[0] + places);
                break;
            case ScheduleMove.Borrow:
                Transfer(schedule, from: 1, places);
                break;
            case ScheduleMove.Swap:
                (schedule[0], schedule[1]) = (schedule[1], schedule[0]);
                break;
            case ScheduleMove.Slide when places < 0:
                schedule[1..].CopyTo(schedule);
                break;
            case ScheduleMove.Slide:
                schedule[..^1].CopyTo(schedule[1..]);
                schedule[0] = schedule[^1];
                break;
            case ScheduleMove.Share:
                Transfer(schedule, from: 1 + Math.Max(0, schedule[1..].IndexOfAnyExcept(0)), places);
                break;
            default:
                schedule[0] += places;
                break;
        }
    }

    private static void Transfer(Span<int> schedule, int from, int places)
    {
        places = Math.Clamp(places, -schedule[0], schedule[from]);
        schedule[0] += places;
        schedule[from] -= places;
    }
}
