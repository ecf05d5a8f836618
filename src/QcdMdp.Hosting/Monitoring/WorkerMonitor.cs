using System.Collections.Immutable;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Reactive.Disposables;
using Microsoft.Extensions.Logging;
using QcdMdp.Hosting.Transport;
using QcdMdp.Simulation;
using QcdMdp.Streaming;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>Turns what the pipelines do into metrics and log lines. No metric has a label for the key.</summary>
internal sealed class WorkerMonitor
{
    public const string MeterName = "QcdMdp";

    /// <summary>A sink that has had one batch for this long is stuck, whether or not it says so.</summary>
    private static readonly TimeSpan LongestTimeInHand = TimeSpan.FromSeconds(30);

    private static readonly double[] LatencyBucketSeconds = [1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 10];

    private readonly ILogger _logger;
    private readonly LogBudget _alarmLines;
    private readonly LogBudget _warningLines;
    private readonly RecentActivity _activity;
    private readonly Counter<long> _notices;
    private readonly Histogram<double> _latency;
    private ImmutableList<PipelineGauges> _pipelines = [];
    private long _steps;
    private long _rejects;
    private long _alarms;

    public WorkerMonitor(IMeterFactory meters, WorkerHealth health, RecentActivity activity, ILogger<Worker> logger)
    {
        Health = health;
        _activity = activity;
        _logger = logger;
        _alarmLines = new LogBudget(logger);
        _warningLines = new LogBudget(logger);

        var meter = meters.Create(MeterName);
        CreateObservedMetrics(meter);
        _notices = meter.CreateCounter<long>(
            "qcdmdp.notices",
            description: "Doubtful records that were used, and silent keys, by kind."
        );
        _latency = meter.CreateHistogram<double>(
            "qcdmdp.step.latency",
            unit: "s",
            description: "From taking a message to publishing its decision.",
            advice: new() { HistogramBucketBoundaries = LatencyBucketSeconds }
        );
    }

    public WorkerHealth Health { get; }

    public long Steps => Interlocked.Read(ref _steps);

    public long Rejects => Interlocked.Read(ref _rejects);

    public long Alarms => Interlocked.Read(ref _alarms);

    public long Lag => _pipelines.Sum(pipeline => pipeline.Lag());

    public IReadOnlyList<PipelineGauges> Pipelines => _pipelines;

    public long Keys(Mode mode) => _pipelines.Sum(pipeline => pipeline.Keys.KeysByMode[(int)mode]);

    /// <summary>Why a message sent now might not be decided. Empty if it would be.</summary>
    public string[] ReadinessProblems()
    {
        string[] outages = [.. Health.Outages];
        if (outages.Length > 0)
        {
            return outages;
        }

        if (Health.HasFailed)
        {
            return ["The worker has failed."];
        }

        if (_pipelines.Exists(pipeline => pipeline.TimeInHand() > LongestTimeInHand))
        {
            return [$"The sink has taken no decision for over {Durations.InWords(LongestTimeInHand)}."];
        }

        return _pipelines.IsEmpty ? ["The source is not open."] : [];
    }

    /// <summary>Counts a pipeline in the gauges, until the result is disposed.</summary>
    public IDisposable Watch(PipelineGauges pipeline)
    {
        ImmutableInterlocked.Update(ref _pipelines, pipelines => pipelines.Add(pipeline));
        return Disposable.Create(() =>
            ImmutableInterlocked.Update(ref _pipelines, pipelines => pipelines.Remove(pipeline))
        );
    }

    public void Published(List<Outcome> outcomes)
    {
        var now = Stopwatch.GetTimestamp();
        var steps = 0;
        foreach (var (message, answer, rejection) in outcomes)
        {
            if (answer is not { } decision)
            {
                Rejected(message, rejection!);
                continue;
            }

            // The decision for a simulated plant's opening request goes no further than the plant.
            if (message is not { Envelope: PlantFleet, Observation.Action: null })
            {
                steps++;
            }

            if (_latency.Enabled && message.Arrived != 0)
            {
                _latency.Record(Stopwatch.GetElapsedTime(message.Arrived, now).TotalSeconds);
            }

            if (decision.Alarm)
            {
                Alarmed(decision);
            }
        }

        Interlocked.Add(ref _steps, steps);
        _activity.Add(outcomes);
    }

    public void Noticed(Notice notice)
    {
        var kind = MessageText.KebabCase(notice.Kind);
        _notices.Add(1, Tag("kind", kind));
        if (_warningLines.TryTake())
        {
            _logger.Noticed(MessageText.Quote(notice.Key), notice.Step, kind, notice.Reason);
        }
    }

    public void Stopped()
    {
        _alarmLines.EndMinute();
        _warningLines.EndMinute();
        _logger.Stopped(_steps, _alarms, _rejects);
    }

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);

    private void CreateObservedMetrics(Meter meter)
    {
        meter.CreateObservableCounter("qcdmdp.steps", () => Steps, description: "Decisions published.");
        meter.CreateObservableCounter(
            "qcdmdp.rejects",
            () => Rejects,
            description: "Messages that got no decision: malformed, outside the model or repeated."
        );
        meter.CreateObservableCounter("qcdmdp.alarms", () => Alarms, description: "Changes declared.");
        meter.CreateObservableCounter(
            "qcdmdp.input_lost",
            () => Health.LostInput,
            description: "Messages that the broker dropped before they were read."
        );
        meter.CreateObservableGauge(
            "qcdmdp.keys",
            () => Enum.GetValues<Mode>().Select(MeasureKeys),
            description: "Keys by mode, in memory or stored."
        );
        meter.CreateObservableGauge(
            "qcdmdp.keys_in_memory",
            () => _pipelines.Sum(pipeline => (long)pipeline.Keys.InMemory),
            description: "Keys in memory."
        );
        meter.CreateObservableGauge(
            "qcdmdp.lag",
            () => Lag,
            description: "Messages not yet finished, in the broker or the worker."
        );
    }

    private Measurement<long> MeasureKeys(Mode mode) => new(Keys(mode), Tag("mode", MessageText.KebabCase(mode)));

    private void Rejected(Message message, string reason)
    {
        Interlocked.Increment(ref _rejects);
        if (_warningLines.TryTake())
        {
            _logger.Rejected(Invariant($"message {message.Position}"), reason);
        }
    }

    private void Alarmed(Decision decision)
    {
        Interlocked.Increment(ref _alarms);
        if (!_logger.IsEnabled(LogLevel.Information) || !_alarmLines.TryTake())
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
