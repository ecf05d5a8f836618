using System.Buffers;
using System.Reactive.Concurrency;
using System.Runtime.CompilerServices;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;
using QcdMdp.Streaming;
using QcdMdp.Streaming.Events;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Hosting.Processing;

/// <summary>
/// Reads messages as events, and gives the observations of the periods that they close. What it gives depends only on
/// the source's log, not on how that is cut into batches. So a worker that rebuilds its state finds the same outcomes,
/// under the same numbers.
/// </summary>
internal sealed class EventInput(StoredPeriods stored, IObservationSource source, Inbox inbox, IScheduler scheduler)
{
    /// <summary>Marks the ticks that workers send, so that they are not passed on again.</summary>
    private const string OwnTickId = "worker";

    private readonly EventReader _reader = new(stored.Periods.Options.TimeZone);
    private readonly IEventSource? _log = source as IEventSource;
    private readonly List<Work> _work = [];

    // The last message taken from the source. Until there is one, it stands for the stored position.
    private Message _last = new(stored.StartPosition, Body: default);

    // The latest time that every reader of a shared log has been told of, and when this one then closed next.
    private DateTimeOffset _toldTime;
    private DateTimeOffset? _toldClosing = stored.Periods.ClosesAt;

    /// <summary>Told of events that are late or far ahead.</summary>
    public required IObserver<Notice> Notices { get; init; }

    /// <summary>False with durable state, under which open periods carry on at the next start.</summary>
    public required bool ClosesAtEnd { get; init; }

    private PeriodSet Periods => stored.Periods;

    /// <summary>Batches of work, each of bounded size. The list is reused.</summary>
    public async IAsyncEnumerable<List<Work>> ReadAsync([EnumeratorCancellation] CancellationToken abort)
    {
        using var timer = new ClosingTimer(Periods, scheduler, inbox.AddTick);

        // The last run may have stopped in the middle of closing a period.
        while (TakeClosed() || _work.Count > 0)
        {
            yield return await EndBatchAsync(abort).ConfigureAwait(false);
            _work.Clear();
        }

        await foreach (var batch in inbox.ReadBatchesAsync().ConfigureAwait(false))
        {
            foreach (var message in batch)
            {
                await AddAsync(message, abort).ConfigureAwait(false);
                while (TakeClosed())
                {
                    yield return await EndBatchAsync(abort).ConfigureAwait(false);
                    _work.Clear();
                }
            }

            timer.Update();
            yield return await EndBatchAsync(abort).ConfigureAwait(false);
            _work.Clear();
        }

        if (ClosesAtEnd && inbox.HasSourceEnded)
        {
            Periods.CloseAll(Notices);
            while (TakeClosed() || _work.Count > 0)
            {
                yield return await EndBatchAsync(abort).ConfigureAwait(false);
                _work.Clear();
            }
        }
    }

    private ValueTask AddAsync(Message message, CancellationToken abort)
    {
        if (!message.IsFromClock)
        {
            _last = message;
        }
        else if (_log is not null)
        {
            // It comes back behind whatever the log already holds, and so closes nothing too early.
            return SendTickAsync(message.Event!.Value.Time, abort);
        }

        if (Fold(message) is { } problem)
        {
            var number = stored.NextNumber(message.Position);
            _work.Add(new Work(message with { Id = IdOf(number) }, Observation: default, problem) { Number = number });
        }

        return default;
    }

    // Returns why the message is not counted, or null.
    private string? Fold(Message message)
    {
        var stockEvent = message.Event?.Value ?? default;
        var problem = message.Refusal;
        if (problem is null && message.Event is null)
        {
            problem = _reader.Read(message.Body.Span, out stockEvent);
        }

        if (stockEvent.Key?.StartsWith(StoredPeriods.NamePrefix, StringComparison.Ordinal) == true)
        {
            return $"key starts with {StoredPeriods.NamePrefix}, which the worker keeps for itself. Rename the item.";
        }

        if (stockEvent is { Kind: EventKind.Tick, Id: OwnTickId } && stockEvent.Time > _toldTime)
        {
            _toldTime = stockEvent.Time;
        }

        return problem ?? Periods.Add(in stockEvent, message.Received ?? scheduler.Now, Notices)?.ToString();
    }

    // Returns true if it stopped because the batch is full.
    private bool TakeClosed()
    {
        while (_work.Count < Inbox.MaxBatch)
        {
            if (!Periods.TryTake(out var observation))
            {
                return false;
            }

            var number = stored.NextNumber(_last.Position);
            var message = new Message(_last.Position, Body: default)
            {
                Id = IdOf(number),
                Address = _log?.AddressOf(observation.Key) ?? _last.Address,
                Arrived = _last.Arrived,
                Trace = _last.Trace,
            };
            _work.Add(new Work(message, observation, Problem: null) { Number = number });
        }

        return true;
    }

    // The others are told before the commit, so that a crash can only tell them twice.
    private async ValueTask<List<Work>> EndBatchAsync(CancellationToken abort)
    {
        if (
            _log is { IsShared: true }
            && Periods.ClosesAt != _toldClosing
            && Periods.Time is { } time
            && time > _toldTime
        )
        {
            await SendTickAsync(time, abort).ConfigureAwait(false);
        }

        _toldClosing = Periods.ClosesAt;
        _work.Add(Work.EndAt(_last));
        return _work;
    }

    private ValueTask SendTickAsync(DateTimeOffset time, CancellationToken abort)
    {
        var json = new ArrayBufferWriter<byte>();
        MessageWriter.Write(json, StockEvent.Tick(time) with { Id = OwnTickId, IsSure = true });
        return _log!.SendToAllAsync(json.WrittenMemory, abort);
    }

    private string IdOf(long number) => _log?.IdOf(number) ?? Invariant($"{number}");
}
