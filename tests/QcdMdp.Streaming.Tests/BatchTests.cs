using System.Reactive;
using System.Reactive.Linq;
using CsCheck;

namespace QcdMdp.Streaming.Tests;

public class BatchTests
{
    private static readonly Plan Plan = Scenarios.Paper.Plan();

    /// <summary>With repeats, gaps, impossible stock, missing keys and retirements among them.</summary>
    private static readonly Gen<Observation> AnyObservation = Gen.Select(
        Gen.Int[0, 40],
        Gen.Int[1, 9],
        Gen.Int[-1, 6],
        (key, step, left) =>
            left == 6 && step < 3
                ? new Observation { Key = $"k{key}", Retire = true }
                : new Observation(key == 0 ? null : $"k{key}", step, 0, 5, left)
    );

    [Fact]
    public void Batches_of_any_size_give_the_decisions_and_notices_of_single_observations() =>
        Gen.Select(AnyObservation.Array[0, 300], Gen.Int[1, 100], Gen.Bool)
            .Seeded()
            .Sample(
                (observations, size, holdsSet) =>
                {
                    var single = Pipeline.Run(Plan, observations);
                    var notices = new List<Notice>();
                    var options = new ControlOptions { Notices = Observer.Create<Notice>(notices.Add) };
                    var batches = observations.ToObservable().Buffer(size);

                    var answers = holdsSet
                        ? batches.Control(new ControllerSet(Plan), options)
                        : batches.Control(Plan, options);

                    Assert.Equal(single.Decisions, answers.ToList().Wait().SelectMany(batch => batch));
                    Assert.Equal(single.Notices, notices);
                }
            );

    [Fact]
    public void Places_say_which_observations_were_answered()
    {
        Observation[] observations =
        [
            new("a", 1, 0, 5, 3),
            new("a", 1, 0, 5, 3),
            new("b", 1, -1, 0, 0),
            new("b", 1, 0, 5, 0),
        ];
        var (decisions, places) = (new Decision[4], new int[4]);

        var count = new ControllerSet(Plan).ReceiveAll(observations, decisions, notices: null, places);

        Assert.Equal([0, 3], places[..count]);
        Assert.Equal(["a", "b"], decisions[..count].Select(decision => decision.Key));
    }

    [Fact]
    public void Too_little_room_is_refused_before_anything_is_taken()
    {
        var set = new ControllerSet(Plan);

        Assert.Throws<ArgumentOutOfRangeException>(() => set.ReceiveAll([new("a", 1, 0, 5, 3)], []));

        Assert.Equal(0, set.Count);
    }
}
