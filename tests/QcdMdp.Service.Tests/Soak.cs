using System.Diagnostics;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace QcdMdp.Service.Tests;

/// <summary>
/// A steady load on a broker of three servers, with one random upset after another. It runs only when asked for, by
/// <c>.ci/soak</c>.
/// </summary>
/// <remarks>
/// Servers are killed and frozen in the first half, and the output fills in the second. The two cannot be mixed: a
/// replica of nats-server 2.9 that restarts under a limit refuses what the others have confirmed, and so loses it.
/// </remarks>
public sealed class Soak : IAsyncLifetime
{
    private const int MessagesPerSecond = 1000;
    private const int Workers = 2;

    /// <summary>
    /// Long enough for a frozen worker to be replaced, and for a frozen server to lose its leaderships.
    /// </summary>
    private const int LongestUpsetSeconds = 15;

    /// <summary>The most messages in the output, once it has a limit.</summary>
    private const int OutputLimit = 60 * MessagesPerSecond;

    /// <summary>What is left in the output when room is made in it, so that it fills every half minute.</summary>
    private const int OutputKept = OutputLimit / 2;

    private static readonly TimeSpan TimeFull = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan TimeToCatchUp = TimeSpan.FromMinutes(5);

    private readonly TempFolder _folder = new();
    private readonly RedisServer _redis = new();
    private readonly Running[] _workers = new Running[Workers];
    private readonly Random _random = new(Setting("QCDMDP_SOAK_SEED", 1));
    private readonly Stopwatch _clock = new();
    private Broker _broker;
    private OutputDrain _drain;
    private bool _isCluster;
    private bool _isSecondHalf;

    public ValueTask InitializeAsync() => default;

    public async ValueTask DisposeAsync()
    {
        Array.ForEach(_workers, worker => worker?.Dispose());
        await (_broker?.DisposeAsync() ?? default);
        _redis.Dispose();
        _folder.Dispose();
    }

    [Fact(Explicit = true)]
    public Task A_lone_worker_and_its_standby() => RunAsync();

    [Fact(Explicit = true)]
    public async Task A_cluster()
    {
        _isCluster = true;
        await _redis.StartAsync();
        await RunAsync();
    }

    private static int Setting(string name, int usual) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out var value) ? value : usual;

    // The test's own requests meet the same outages as the workers'.
    private static async Task PersistAsync(Func<Task> request)
    {
        while (true)
        {
            try
            {
                await request();
                return;
            }
            catch (Exception e) when (e is NatsException or OperationCanceledException or TimeoutException)
            {
                await Task.Delay(TimeSpan.FromSeconds(0.5));
            }
        }
    }

    private async Task RunAsync()
    {
        var load = new Load(Setting("QCDMDP_SOAK_SECONDS", 600) * MessagesPerSecond);
        _broker = await Broker.StartThreeAsync(_isCluster ? "nats-cluster.conf" : "nats.conf");
        await _broker.CreateStreamsAsync();
        _drain = new OutputDrain(_broker);
        using var stopDraining = new CancellationTokenSource();
        var draining = DrainAsync(stopDraining.Token);
        _clock.Start();
        var sending = SendAsync(load);
        var upsets = 0;
        while (!sending.IsCompleted)
        {
            StartMissingWorkers();
            _isSecondHalf = _clock.Elapsed.TotalSeconds * MessagesPerSecond > load.Messages.Length / 2;
            await PauseAsync(longestSeconds: 10);
            await UpsetAsync();
            upsets++;
        }

        await sending;
        var deadline = _clock.Elapsed + TimeToCatchUp;
        while (_drain.Received.Count < load.Messages.Length && _clock.Elapsed < deadline)
        {
            StartMissingWorkers();
            await Task.Delay(TimeSpan.FromSeconds(1));
        }

        // A few more rounds would show a decision that came twice at the very end.
        await PauseAsync(LongestUpsetSeconds);
        await stopDraining.CancelAsync();
        await draining;
        Log($"{upsets} upsets, {load.Messages.Length} observations, {_drain.Received.Count} decisions");
        await load.AssertDecidedOnceAndInOrderAsync(_drain.Received);
        Assert.Equal(await _broker.CountAsync(Broker.In) - load.Messages.Length, await _broker.CountAsync(Broker.Dead));
    }

    private async Task DrainAsync(CancellationToken stop)
    {
        var purged = 0;
        while (!stop.IsCancellationRequested)
        {
            await PersistAsync(() => stop.IsCancellationRequested ? Task.CompletedTask : _drain.DrainAsync());
            if (!_isSecondHalf || _drain.Received.Count - purged < OutputLimit)
            {
                continue;
            }

            var hasLimit = purged > 0;
            Log(hasLimit ? "the output is full" : "limit the output");
            await Task.Delay(TimeFull, CancellationToken.None);
            purged = _drain.Received.Count - OutputKept;
            var upToKept = new StreamPurgeRequest { Seq = (ulong)purged + 1 };
            await PersistAsync(async () => await _broker.JetStream.PurgeStreamAsync(Broker.Out, upToKept));
            if (!hasLimit)
            {
                await PersistAsync(() => _broker.LimitOutputAsync(OutputLimit));
            }
        }
    }

    // A round has one message of each key, and starts once the last round is stored. So a retry reorders no key.
    // It may repeat a message, which must then become a dead letter.
    private async Task SendAsync(Load load)
    {
        foreach (var round in load.Messages.Index().Chunk(Load.Keys))
        {
            var due = TimeSpan.FromSeconds((double)round[0].Index / MessagesPerSecond);
            await Task.Delay(due > _clock.Elapsed ? due - _clock.Elapsed : TimeSpan.Zero);
            await Task.WhenAll(round.Select(message => PersistAsync(() => SendOneAsync(message.Item))));
        }
    }

    private async Task SendOneAsync((string Token, string Body) message)
    {
        var receipt = await _broker.JetStream.PublishAsync($"qcdmdp.in.{message.Token}", message.Body);
        if (receipt.Error is { } refusal)
        {
            throw new NatsJSApiException(refusal);
        }
    }

    // As a service manager would.
    private void StartMissingWorkers()
    {
        for (var index = 0; index < Workers; index++)
        {
            if (_workers[index] is { HasExited: false })
            {
                continue;
            }

            _workers[index]?.Dispose();
            _workers[index] = _isCluster
                ? _broker.StartWorker("--redis", _redis.Address, "--cluster-port", $"{Ports.Next()}")
                : _broker.StartWorker("--state", _folder[$"state-{index}"]);
        }
    }

    private async Task UpsetAsync()
    {
        var worker = _workers[_random.Next(Workers)];
        var server = _broker.Servers[_random.Next(_broker.Servers.Length)];
        var stream = _random.GetItems([Broker.In, Broker.Out, Broker.Out, Broker.State], 1)[0];
        List<(string Name, Func<Task> Run)> upsets =
        [
            ("kill a worker", () => Task.Run(worker.Kill)),
            ("freeze a worker", () => FreezeAsync(worker)),
            ($"change the leader of {stream}", () => PersistAsync(() => _broker.ChangeLeaderAsync(stream))),
        ];
        if (!_isSecondHalf)
        {
            upsets.Add(("kill a server", () => RestartAsync(server.Process.Kill, server.StartAsync)));
            upsets.Add(("freeze a server", () => FreezeAsync(server.Process)));
        }

        if (_isCluster)
        {
            upsets.Add(("kill Redis", () => RestartAsync(_redis.Kill, () => _redis.StartAsync())));
        }

        var upset = upsets[_random.Next(upsets.Count)];
        Log(upset.Name);
        await upset.Run();
    }

    private async Task FreezeAsync(Running process)
    {
        process.Signal("STOP");
        await PauseAsync(LongestUpsetSeconds);
        process.Signal("CONT");
    }

    private async Task RestartAsync(Action kill, Func<Task> start)
    {
        kill();
        await PauseAsync(LongestUpsetSeconds);
        await start();
    }

    private Task PauseAsync(int longestSeconds) => Task.Delay(_random.Next(1000, 1000 * longestSeconds));

    private void Log(string text) => TestContext.Current.TestOutputHelper.WriteLine($"{_clock.Elapsed:mm\\:ss} {text}");
}
