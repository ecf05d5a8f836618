using System.Text;
using QcdMdp.Hosting.Processing;
using QcdMdp.Nats.Delivery;
using QcdMdp.Streaming;

namespace QcdMdp.Delivery.Tests;

/// <summary>Who may publish, and when one worker takes that right from another.</summary>
public class ClaimTests
{
    private readonly FakeBroker _broker = new(Mischief.None, new BrokerHabits());

    // Each row is what the pings find. The worker takes over at the last, and no sooner.
    [Theory]
    [InlineData("Gone")]
    [InlineData("Silent Gone")]
    [InlineData("Silent Silent Silent Silent")]
    [InlineData("Alive Gone Gone Gone Gone")]
    [InlineData("Alive Alive Gone Gone Gone Gone")]
    [InlineData("Silent Silent Silent Alive Silent Silent Silent Silent")]
    public async Task A_restart_takes_over_at_once_and_a_standby_after_four_missed_pings(string pings)
    {
        await TakeAsync(Claim("first"));
        var second = Claim("second");

        await TakeAtLastPingAsync(second, pings);

        Assert.Equal("second", second.Record.Owner);
    }

    [Theory]
    [InlineData("Gone")]
    [InlineData("Silent Silent Silent Silent")]
    public async Task What_a_standby_heard_from_one_rival_does_not_count_for_the_next(string pings)
    {
        await TakeAsync(Claim("first"));
        var standby = Claim("standby");
        await AssertWaitsAsync(standby, Presence.Alive, Presence.Silent, Presence.Silent);
        _broker.Rival = Presence.Gone;
        await TakeAsync(Claim("restarted"));

        await TakeAtLastPingAsync(standby, pings);

        Assert.Equal("standby", standby.Record.Owner);
    }

    [Fact]
    public async Task A_partition_is_taken_unasked_but_never_taken_back()
    {
        _broker.Rival = Presence.Alive;
        var first = Claim("first", partition: 3);
        await TakeAsync(first);

        await TakeAsync(Claim("second", partition: 3));

        await Assert.ThrowsAsync<TryAgainException>(() => first.WriteAsync(_broker, first.Record, default));
        await Assert.ThrowsAsync<OwnershipLostException>(() => first.EnsureHeldAsync(_broker, default));
    }

    [Fact]
    public async Task A_record_that_was_deleted_is_written_again_with_its_progress()
    {
        var claim = Claim("only");
        await claim.TakeAsync(_broker, "e", acknowledged: 7, default);
        _broker.Records.Remove(sequence: 1);

        await claim.RefreshAsync(_broker, default);

        var stored = DeliveryRecord.FromJson(_broker.Records.Get(2).Body, "subject");
        Assert.Equal(("only", 7, 7), (stored.Owner, stored.Decisions.Through, stored.DeadLetters.Through));
    }

    [Theory]
    [InlineData("{", "is damaged")]
    [InlineData("null", "is damaged")]
    [InlineData("""{"version":1,"decisions":null}""", "is damaged")]
    [InlineData("""{"version":2}""", "has format version 2")]
    public async Task A_record_that_cannot_be_read_is_refused_and_left_alone(string json, string cause)
    {
        _broker.Records.Store(new Publication("qcdmdp.state.delivery", Encoding.UTF8.GetBytes(json)));

        var refusal = await Assert.ThrowsAsync<StateException>(() => TakeAsync(Claim("new")));

        Assert.Contains($"qcdmdp.state.delivery {cause}", refusal.Message);
        Assert.Single(_broker.Records.History);
    }

    private static OutputClaim Claim(string worker, int? partition = null) => new(FakeBroker.Names, worker, partition);

    private Task TakeAsync(OutputClaim claim) => claim.TakeAsync(_broker, "e", acknowledged: 0, default);

    private async Task TakeAtLastPingAsync(OutputClaim claim, string pings)
    {
        var found = pings.Split(' ').Select(Enum.Parse<Presence>).ToArray();
        await AssertWaitsAsync(claim, found[..^1]);
        _broker.Rival = found[^1];
        await TakeAsync(claim);
    }

    private async Task AssertWaitsAsync(OutputClaim claim, params Presence[] pings)
    {
        foreach (var presence in pings)
        {
            _broker.Rival = presence;
            var wait = await Assert.ThrowsAsync<TryAgainException>(() => TakeAsync(claim));
            Assert.True(wait.IsOutage);
        }
    }
}
