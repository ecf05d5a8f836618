using System.Collections.Immutable;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Reactive.Disposables;
using Microsoft.Extensions.Logging;
using QcdMdp.Hosting.Transport;
using QcdMdp.Streaming;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>Turns what the pumps do into metrics and log lines. No metric has a label for the key.</summary>
internal sealed class WorkerMonitor
{
    public const string MeterName = "QcdMdp";

    private readonly ILogger _logger;
    private readonly LogBudget _alarmLines;
    private readonly LogBudget _warningLines;
    private readonly RecentActivity? _activity;
    private readonly Counter<long> _notices;
    private readonly Histogram<double> _latency;
    private ImmutableList<PumpGauges> _pumps = [];
    private long _steps;
    private long _rejects;
    private long _alarms;

    public WorkerMonitor(IMeterFactory meters, Health health, ILogger<Worker> logger, RecentActivity? activity = null)
    {
        Health = health;
        _logger = logger;
        _activity = activity;
        _alarmLines = new LogBudget(logger);
        _warningLines = new LogBudget(logger);
        var meter = meters.Create(MeterName);
        meter.CreateObservableCounter("qcdmdp.steps", () => Steps, null, "Decisions published.");
        meter.CreateObservableCounter(
            "qcdmdp.rejects",
            () => Rejects,
            null,
            "Messages that got no decision: malformed, outside the model or repeated."
        );
        meter.CreateObservableCounter("qcdmdp.alarms", () => Alarms, null, "Changes declared.");
        meter.CreateObservableGauge(
            "qcdmdp.keys",
            () =>
                Enum.GetValues<Mode>()
                    .Select(mode => new Measurement<long>(Keys(mode), Tag("mode", MessageText.KebabCase(mode)))),
            null,
            "Keys by mode, in memory or stored."
        );
        meter.CreateObservableGauge(
            "qcdmdp.keys_in_memory",
            () => _pumps.Sum(pump => (long)pump.Keys.InMemory),
            null,
            "Keys in memory."
        );
        meter.CreateObservableGauge(
            "qcdmdp.lag",
            () => Lag,
            null,
            "Messages not yet finished, in the broker or the worker."
        );
        _notices = meter.CreateCounter<long>(
            "qcdmdp.notices",
            null,
            "Doubtful records that were used, and silent keys, by kind."
        );
        _latency = meter.CreateHistogram<double>(
            "qcdmdp.step.latency",
            "s",
            "From taking a message to publishing its decision.",
            null,
            new() { HistogramBucketBoundaries = [1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 10] }
        );
    }

    public Health Health { get; }

    public long Steps => Interlocked.Read(ref _steps);

    public long Rejects => Interlocked.Read(ref _rejects);

    public long Alarms => Interlocked.Read(ref _alarms);

    public long Lag => _pumps.Sum(pump => pump.Lag());

    /// <summary>The pumps that have their source and store open.</summary>
    public int Running => _pumps.Count;

    public long Keys(Mode mode) => _pumps.Sum(pump => pump.Keys.KeysByMode[(int)mode]);

    public IDisposable Watch(PumpGauges pump)
    {
        ImmutableInterlocked.Update(ref _pumps, pumps => pumps.Add(pump));
        return Disposable.Create(() => ImmutableInterlocked.Update(ref _pumps, pumps => pumps.Remove(pump)));
    }

    public void Published(List<Outcome> outcomes)
    {
        var now = Stopwatch.GetTimestamp();
        var steps = 0;
        foreach (var (message, answer, rejection) in outcomes)
        {
            if (answer is not { } decision)
            {
                Interlocked.Increment(ref _rejects);
                if (_warningLines.Take())
                {
                    _logger.Rejected(Invariant($"message {message.Position}"), rejection!);
                }
                continue;
            }

            // The simulated plants' opening requests are not published.
            steps += message.Parsed is { Action: null } ? 0 : 1;
            if (_latency.Enabled)
            {
                _latency.Record(Stopwatch.GetElapsedTime(message.Arrived, now).TotalSeconds);
            }
            if (decision.Alarm)
            {
                Alarm(decision);
            }
        }

        Interlocked.Add(ref _steps, steps);
        _activity?.Add(outcomes);
    }

    public void Noticed(Notice notice)
    {
        _notices.Add(1, Tag("kind", MessageText.KebabCase(notice.Kind)));
        if (_warningLines.Take())
        {
            _logger.Noticed(
                MessageText.Quote(notice.Key),
                notice.Step,
                MessageText.KebabCase(notice.Kind),
                notice.Reason
            );
        }
    }

    public void Stopped()
    {
        _alarmLines.Settle();
        _warningLines.Settle();
        _logger.Stopped(_steps, _alarms, _rejects);
    }

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);

    private void Alarm(Decision decision)
    {
        Interlocked.Increment(ref _alarms);
        if (!_logger.IsEnabled(LogLevel.Information) || !_alarmLines.Take())
        {
            return;
        }
        var key = MessageText.Quote(decision.Key);
        var regime = decision.LevelAfter is { } level
            ? Invariant($"a level of {level:G3}")
            : MessageText.Quote(decision.Regime);
        _logger.Alarm(key, regime, decision.Step, decision.ChangedAt);
    }
}
