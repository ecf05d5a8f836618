using QcdMdp.Hosting.Processing;
using QcdMdp.Hosting.Transport;
using QcdMdp.Inventory;
using QcdMdp.Ordering;
using QcdMdp.Streaming;

namespace QcdMdp.Delivery.Tests;

public class BatchDeciderTests
{
    [Fact]
    public void A_key_that_comes_back_in_the_batch_that_retires_it_starts_from_its_history()
    {
        var plan = Scenarios.Adaptive.Plan();
        var history = History.Learn(plan, [new DemandSeries("a", [.. Enumerable.Repeat<int?>(40, 30)])]);
        var back = new Observation("a", 31, 0, 50, 10);
        Observation[] batch = [new() { Key = "a", Retire = true }, back];
        using var decider = new BatchDecider(new ControllerSet(plan), _ => { }, silentAfter: null, scheduler: null)
        {
            History = history,
        };

        var outcomes = decider.Decide([
            .. batch.Select(seen => new Work(new Message(1, default), seen, Problem: null)),
        ]);

        Assert.Equal(plan.RestoreController("a", history.StateOf("a")).Observe(back), Assert.Single(outcomes).Decision);
    }
}
