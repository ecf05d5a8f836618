using System.Reactive;
using System.Reactive.Subjects;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;
using QcdMdp.Streaming;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Hosting.Processing;

/// <summary>Takes a batch of messages through the <c>Control</c> operator, and pairs each with what came out.</summary>
internal sealed class BatchDecider : IDisposable
{
    private readonly ObservationReader _reader = new();
    private readonly Subject<Observation> _input = new();
    private readonly List<(Observation Observation, string? Refusal)> _parsed = [];
    private readonly List<Outcome> _outcomes = [];
    private readonly KeyCache _cache;
    private readonly WorkerMonitor _monitor;
    private readonly IDisposable _subscription;

    // The operator answers before OnNext returns, so these belong to the message being pushed.
    private Decision? _decision;
    private Notice? _refusal;

    public BatchDecider(ControllerSet set, ControlOptions options, KeyCache cache, WorkerMonitor monitor)
    {
        _cache = cache;
        _monitor = monitor;
        _subscription = _input
            .Control(set, options with { Notices = Observer.Create<Notice>(Hear) })
            .Subscribe(decision => _decision = decision);
    }

    /// <summary>One outcome for each message. The list is reused by the next call.</summary>
    public async ValueTask<List<Outcome>> DecideAsync(List<Message> batch)
    {
        _parsed.Clear();
        foreach (var message in batch)
        {
            var observation = message.Parsed.GetValueOrDefault();
            var refusal = message.Refusal
                ?? (message.Parsed is null ? _reader.Read(message.Body.Span, out observation) : null);
            _parsed.Add((observation, refusal));
        }

        await _cache
            .LoadAsync(_parsed.Where(entry => entry.Refusal is null).Select(entry => entry.Observation.Key))
            .ConfigureAwait(false);
        _outcomes.Clear();
        for (var i = 0; i < batch.Count; i++)
        {
            _decision = null;
            _refusal = null;
            if (_parsed[i].Refusal is null)
            {
                _input.OnNext(_parsed[i].Observation);
            }
            _outcomes.Add(new Outcome(batch[i], _decision, _parsed[i].Refusal ?? _refusal?.ToString()));
        }

        return _outcomes;
    }

    public void Dispose()
    {
        _subscription.Dispose();
        _input.Dispose();
    }

    private void Hear(Notice notice)
    {
        if (notice.Kind is NoticeKind.Rejected or NoticeKind.Repeated)
        {
            _refusal = notice;
        }
        else
        {
            _monitor.Noticed(notice);
        }
    }
}
