namespace QcdMdp.Inventory;

/// <summary>How a log's demand behaves over time: its surprises, and what becomes of a level.</summary>
/// <remarks>Each list goes by spans of periods that double: 1, 2, 3 to 4, 5 to 8, and so on.</remarks>
internal sealed record DemandHabits
{
    /// <summary>The spans of a surprise's age. The last is from 129 periods on.</summary>
    public const int AgeSpans = 9;

    /// <summary>The spans of periods ahead. The last is from 17 periods on.</summary>
    public const int HorizonSpans = 6;

    /// <summary>Of stretches above the usual level.</summary>
    public required SurpriseHabit Rises { get; init; }

    /// <summary>Of stretches below it.</summary>
    public required SurpriseHabit Falls { get; init; }

    /// <summary>Of stretches in which nothing can sell.</summary>
    public required SurpriseHabit Pauses { get; init; }

    /// <summary>The share of periods that an item spends in a rise.</summary>
    public required double RisingShare { get; init; }

    /// <summary>One for each span of periods ahead.</summary>
    public required Horizon[] Horizons { get; init; }

    /// <summary>The index of the span that holds a number of periods, from 1.</summary>
    public static int SpanOf(int periods, int spans) =>
        Math.Min(32 - int.LeadingZeroCount(Math.Max(1, periods) - 1), spans - 1);

    /// <summary>The number of periods in the middle of a span.</summary>
    public static int MiddleOf(int span) => ((3 << span) + 3) / 4;
}
