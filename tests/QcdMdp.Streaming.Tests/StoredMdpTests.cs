using System.Globalization;
using System.Reactive.Linq;

namespace QcdMdp.Streaming.Tests;

/// <summary>The stored state of controllers of a general MDP.</summary>
public class StoredMdpTests
{
    [Theory]
    [InlineData("v1-mdp-window", "v1-mdp-window")]
    [InlineData("v4-recurring", "v4-recurring")]
    [InlineData("v4-learning", "v4-learning")]
    [InlineData("v4-learning", "r11-learning")]
    public void A_stored_snapshot_carries_on_as_its_writer_did(string name, string snapshot)
    {
        var plan = Scenario.Load(SeasonalFixture.Stored($"{name}.json")).Plan();
        using var file = File.OpenRead(SeasonalFixture.Stored($"{snapshot}.snapshot"));
        var steps = File.ReadLines(SeasonalFixture.Stored("mdp-steps.csv")).Select(Transition);

        var resumed = steps.ToObservable().Control(ControllerSet.Restore(plan, file)).Collect();

        Assert.Equal(
            File.ReadLines(SeasonalFixture.Stored($"{name}-next.csv")),
            resumed.Select(next => FormattableString.Invariant($"{next.Action},{next.Regime},{next.Statistic:G6}"))
        );
    }

    private static Observation Transition(string line, int index)
    {
        var cells = Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
        return new("kept", index + 1, (int)cells[0], (int)cells[1], (int)cells[2]) { Reward = cells[3] };
    }
}
