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
    : IWorkInput,
        IDisposable
{
    private readonly EventReader _reader = new(stored.Periods.Options.TimeZone);
    private readonly IEventSource? _log = source as IEventSource;
    private readonly TickRelay? _ticks = source is IEventSource log ? new(log, stored.Periods) : null;
    private readonly ClosingTimer _timer = new(stored.Periods, scheduler, inbox.AddTick);
    private readonly List<Work> _work = [];

    // The last message taken from the source. Until there is one, it stands for the stored position.
    private Message _last = new(stored.StartPosition, Body: default);

    /// <summary>Told of events that are late or far ahead.</summary>
    public required IObserver<Notice> Notices { get; init; }

    /// <summary>False with durable state, under which open periods carry on at the next start.</summary>
    public required bool ClosesAtEnd { get; init; }

    /// <summary>The most outcomes in one batch.</summary>
    public required int MostInBatch { get; init; }

    private PeriodSet Periods => stored.Periods;

    public async IAsyncEnumerable<List<Work>> ReadAsync(
        IReadOnlyList<Message> messages,
        [EnumeratorCancellation] CancellationToken abort
    )
    {
        // Round 0 takes no message, since the last run may have stopped in the middle of closing a period.
        for (var taken = 0; taken <= messages.Count; taken++)
        {
            if (taken > 0)
            {
                await AddAsync(messages[taken - 1], abort).ConfigureAwait(false);
            }

            while (TakeClosed())
            {
                yield return await EndBatchAsync(abort).ConfigureAwait(false);
                _work.Clear();
            }
        }

        if (messages.Count > 0)
        {
            _timer.Update();
        }

        if (messages.Count > 0 || _work.Count > 0)
        {
            yield return await EndBatchAsync(abort).ConfigureAwait(false);
            _work.Clear();
        }
    }

    public IAsyncEnumerable<List<Work>> FinishAsync(CancellationToken abort)
    {
        if (inbox.HasSourceEnded && ClosesAtEnd)
        {
            Periods.CloseAll(Notices);
        }
        else if (inbox.HasSourceEnded && ClosingTimer.TickForSilence(Periods) is { } tick)
        {
            Periods.Add(in tick, scheduler.Now, Notices);
        }

        return ReadAsync([], abort);
    }

    public void Dispose() => _timer.Dispose();

    private ValueTask AddAsync(Message message, CancellationToken abort)
    {
        if (!message.IsFromClock)
        {
            _last = message;
        }
        else if (_ticks is not null)
        {
            // It comes back behind whatever the log already holds, and so closes nothing too early.
            return _ticks.ReportAsync(message.Event!.Value.Time, abort);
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

        _ticks?.Hear(in stockEvent);
        return problem ?? Periods.Add(in stockEvent, message.Received ?? scheduler.Now, Notices)?.ToString();
    }

    // Returns true if it stopped because the batch is full.
    private bool TakeClosed()
    {
        while (_work.Count < MostInBatch)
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
        if (_ticks is not null)
        {
            await _ticks.TellOthersAsync(abort).ConfigureAwait(false);
        }

        _work.Add(Work.EndAt(_last));
        return _work;
    }

    private string IdOf(long number) => _log?.IdOf(number) ?? Invariant($"{number}");
}
