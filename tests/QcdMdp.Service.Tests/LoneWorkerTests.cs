namespace QcdMdp.Service.Tests;

/// <summary>What the tests of a lone worker share: a broker that remembers no duplicates, and a state folder.</summary>
public abstract class LoneWorkerTests : IAsyncLifetime
{
    private protected TempFolder Folder { get; } = new();

    private protected Broker Broker { get; private set; }

    private protected string[] DurableArguments => [.. Broker.WorkerArguments, "--state", Folder["state"]];

    public async ValueTask InitializeAsync()
    {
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
            worker.Signal("TERM");
            await worker.EndsAsync(0);
            Assert.DoesNotContain("unavailable", worker.Error);
        }
    }

    /// <summary>Has a new worker finish the load, and checks all that the output then holds.</summary>
    private protected async Task FinishAsync(Load load)
    {
        await DrainAsync(StartDurableWorker());
        await load.AssertDecidedOnceAndInOrderAsync(Broker);
    }
}
