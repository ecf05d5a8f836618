namespace QcdMdp.Testing;

/// <summary>Twelve weeks of an item that sells most at weekends. The stored fixtures hold its first ten.</summary>
internal static class SeasonalFixture
{
    private const int StoredSteps = 70;
    private const int AllSteps = 84;

    private static readonly int[] SalesByWeekday = [10, 10, 10, 10, 15, 30, 30];
    private static readonly DateTimeOffset FirstMonday = new(2025, 1, 6, 0, 0, 0, TimeSpan.Zero);

    public static string ScenarioPath => Stored("v1-seasonal.json");

    /// <summary>The two weeks after those that are stored.</summary>
    public static Observation[] NextSteps => [.. Enumerable.Range(StoredSteps + 1, AllSteps - StoredSteps).Select(Day)];

    public static string NextLines => string.Concat(NextSteps.Select(day => ReferenceTrace.Line(day) + "\n"));

    /// <summary>The full path of a stored fixture.</summary>
    public static string Stored(string name) => Repository.File($"tests/Shared/Stored/{name}");

    public static Observation Day(int step)
    {
        var sold = SalesByWeekday[(step - 1) % 7] + (step % 3) - 1;
        return new Observation("kept", step, 5, sold, 5) { Time = FirstMonday.AddDays(step - 1) };
    }

    /// <summary>
    /// Checks decisions for <see cref="NextSteps"/> against those of the writer with no restart. Later releases may
    /// advise better, but each day's order is near the writer's, which it is not if the level or the week has been
    /// lost.
    /// </summary>
    public static void AssertCarriesOn(int version, IEnumerable<Decision> decisions)
    {
        // Version 3 came with a controller that learns a little differently.
        var file = version < 3 ? "v1-seasonal-next.jsonl" : "v3-seasonal-next.jsonl";
        Assert.Equal(ReferenceTrace.Decisions(File.ReadAllText(Stored(file))), decisions, IsNear);
    }

    private static bool IsNear(Decision expected, Decision actual) =>
        (expected.Key, expected.Step, expected.State, expected.Mode)
            == (actual.Key, actual.Step, actual.State, actual.Mode)
        && Math.Abs(expected.Action - actual.Action) <= 3;
}
