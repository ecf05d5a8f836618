namespace QcdMdp.Service.Tests;

/// <summary>What the tests of a lone worker share: a broker that remembers no duplicates, and a state folder.</summary>
public abstract class LoneWorkerTests : IAsyncLifetime
{
    private protected TempFolder Folder { get; } = new();

    private protected Broker Broker { get; private set; }

    private protected string[] DurableArguments => [.. Broker.WorkerArguments, "--state", Folder["state"]];

    public async ValueTask InitializeAsync()
    {
        LongTests.SkipUnlessAsked();
        Broker = await Broker.StartAsync();
        await Broker.CreateStreamsAsync();
        await Broker.ForgetDuplicatesAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await (Broker?.DisposeAsync() ?? default);
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected Running StartDurableWorker(params string[] more) => Qcdmdp([.. DurableArguments, .. more]);

    /// <summary>Waits for a worker to finish the input, and stops it.</summary>
    private protected async Task DrainAsync(Running worker)
    {
        using (worker)
        {
            await Broker.AcknowledgedAsync((long)(await Broker.InfoAsync(Broker.In)).State.LastSeq);
            await worker.StopWorkerAsync();
            Assert.DoesNotContain("unavailable", worker.Error);
        }
    }

    /// <summary>Has a new worker finish the load, and checks all that the output then holds.</summary>
    private protected async Task FinishAsync(Load load)
    {
        await DrainAsync(StartDurableWorker());
        await load.AssertDecidedOnceAndInOrderAsync(Broker);
    }

    private protected static string ScenarioText(int shortageCost) =>
        $$"""
            {
              "inventory": { "holdingCost": 1, "shortageCost": {{shortageCost}}, "leadTime": 3 },
              "controller": { "type": "adaptive" }
            }
            """;

    /// <summary>A shortage cost of 90 takes over from 9, with the orders that really went out.</summary>
    private protected async Task AssertNewCostsStartAtOnePointAsync(Load load, int earliest)
    {
        var lines = (await Broker.ReadAsync(Broker.Out)).Select(message => message.Body);
        var published = ReferenceTrace.Decisions(string.Join('\n', lines));
        var underOldCosts = published.AsSpan().CommonPrefixLength(DecideWithNewCostsFrom(int.MaxValue, load));
        Assert.InRange(underOldCosts, earliest, published.Length - 1);
        Assert.Equal(DecideWithNewCostsFrom(underOldCosts, load), published);
    }

    private static Decision[] DecideWithNewCostsFrom(int firstIndex, Load load)
    {
        var oldPlan = Scenario.Parse(ScenarioText(shortageCost: 9)).Plan();
        var newPlan = Scenario.Parse(ScenarioText(shortageCost: 90)).Plan();
        var states = new Dictionary<string, byte[]>();
        var decisions = new Decision[load.Observations.Length];
        foreach (var (index, observation) in load.Observations.Index())
        {
            var plan = index < firstIndex ? oldPlan : newPlan;
            var controller = states.TryGetValue(observation.Key, out var saved)
                ? plan.RestoreController(observation.Key, saved)
                : plan.CreateController(observation.Key);
            controller.TryReceive(observation, notices: null, out decisions[index]);
            states[observation.Key] = controller.Save();
        }

        return decisions;
    }
}
