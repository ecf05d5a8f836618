using System.Globalization;
using System.Reactive.Linq;

namespace QcdMdp.Streaming.Tests;

/// <summary>The stored state of controllers of a general MDP.</summary>
public class StoredMdpTests
{
    [Theory]
    [InlineData("v1-mdp-window", "v1-mdp-window")]
    [InlineData("v4-recurring", "v4-recurring")]
    public void A_stored_snapshot_carries_on_as_its_writer_did(string name, string snapshot)
    {
        var resumed = Resume(name, snapshot);

        Assert.Equal(
            File.ReadLines(SeasonalFixture.Stored($"{name}-next.csv")),
            resumed.Select(next => FormattableString.Invariant($"{next.Action},{next.Regime},{next.Statistic:G6}"))
        );
    }

    /// <summary>The learner has more guesses than its writer had, so its figures may differ a little.</summary>
    [Theory]
    [InlineData("v4-learning")]
    [InlineData("r11-learning")]
    public void A_stored_learner_keeps_its_evidence_and_the_regimes_that_it_knew(string snapshot)
    {
        var written = File.ReadLines(SeasonalFixture.Stored("v4-learning-next.csv"))
            .Select(line => line.Split(','))
            .ToList();

        var pairs = Resume("v4-learning", snapshot).Zip(written).ToList();

        var sameRegime = pairs.Count(pair => pair.First.Regime == pair.Second[1]);
        var sameAction = pairs.Count(pair => $"{pair.First.Action}" == pair.Second[0]);
        TestContext.Current.TestOutputHelper.WriteLine($"Of {pairs.Count}: {sameRegime} regimes, {sameAction} actions");
        Assert.Equal(
            1,
            pairs[0].First.Statistic / double.Parse(written[0][2], CultureInfo.InvariantCulture),
            tolerance: 0.05
        );
        Assert.Equal(written.Select(line => line[1]).Distinct(), pairs.Select(pair => pair.First.Regime).Distinct());
        Assert.InRange(Math.Min(sameRegime, sameAction), 0.9 * written.Count, written.Count);
    }

    private static List<Decision> Resume(string name, string snapshot)
    {
        var plan = Scenario.Load(SeasonalFixture.Stored($"{name}.json")).Plan();
        using var file = File.OpenRead(SeasonalFixture.Stored($"{snapshot}.snapshot"));
        var steps = File.ReadLines(SeasonalFixture.Stored("mdp-steps.csv")).Select(Transition);
        return steps.ToObservable().Control(ControllerSet.Restore(plan, file)).Collect();
    }

    private static Observation Transition(string line, int index)
    {
        var cells = Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
        return new("kept", index + 1, (int)cells[0], (int)cells[1], (int)cells[2]) { Reward = cells[3] };
    }
}
