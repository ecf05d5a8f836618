using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using QcdMdp.Hosting;
using QcdMdp.Streaming;

namespace QcdMdp.Embedding.Tests;

/// <summary>A driven plant inside somebody else's host.</summary>
public sealed class PlantHostTests : IDisposable
{
    /// <summary>The best action is the signal itself. State 13 breaks it.</summary>
    private static readonly DrivenPlant<int, int> Follower = new(
        state => state == 13 ? [] : Enumerable.Range(0, 10),
        (_, action, signal) => (0, Math.Abs(action - signal))
    );

    private readonly TempFolder _folder = new();
    private readonly Channel<(string, int, double)> _steps = Channel.CreateUnbounded<(string, int, double)>();
    private readonly Channel<DrivenDecision<int>> _decisions = Channel.CreateUnbounded<DrivenDecision<int>>();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private string StateFile => Path.Combine(_folder.Root, "state", "plants.bin");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task What_was_learned_outlasts_a_restart()
    {
        await RunUntilDecidedAsync(("a", 0, 7));

        var decision = await RunUntilDecidedAsync(("a", 0, double.NaN));

        Assert.Equal((2, 7), (decision.Step, decision.Action));
    }

    [Fact]
    public async Task A_failing_plant_or_sink_costs_one_decision()
    {
        var decision = await RunUntilDecidedAsync(("a", 13, 7), ("unreachable", 0, 1), ("a", 0, 7));

        Assert.Equal(("a", 2), (decision.Key, decision.Step));
    }

    [Fact]
    public async Task A_damaged_state_file_fails_the_start_and_is_kept()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(StateFile));
        await File.WriteAllTextAsync(StateFile, "not a snapshot", Token);

        await Assert.ThrowsAsync<StateException>(() => RunUntilDecidedAsync());

        Assert.Equal("not a snapshot", await File.ReadAllTextAsync(StateFile, Token));
    }

    private async Task<DrivenDecision<int>> RunUntilDecidedAsync(params (string, int, double)[] steps)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddQcdMdpPlant(
            new PlantService<int, int>
            {
                Plant = Follower,
                Source = _ => _steps.Reader.ReadAllAsync(CancellationToken.None),
                Sink = (_, decision, token) =>
                    decision.Key == "unreachable"
                        ? throw new IOException()
                        : _decisions.Writer.WriteAsync(decision, token),
                StateFile = StateFile,
            }
        );
        using var host = builder.Build();
        await host.StartAsync(Token);
        Assert.All(steps, step => Assert.True(_steps.Writer.TryWrite(step)));
        var decision = await _decisions.Reader.ReadAsync(Token);
        await host.StopAsync(Token);
        return decision;
    }
}
