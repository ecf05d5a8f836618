using System.Diagnostics;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>A span for each outcome of a batch, from taking its message until it has been published.</summary>
internal sealed class BatchTrace : IDisposable
{
    private static readonly ActivitySource Source = new(WorkerMonitor.MeterName);

    private readonly List<Activity> _spans = [];

    private BatchTrace() { }

    /// <summary>Starts the spans, and makes each the parent of its decision. Null when nobody listens.</summary>
    public static BatchTrace? Start(List<Outcome> outcomes)
    {
        if (!Source.HasListeners())
        {
            return null;
        }

        var trace = new BatchTrace();
        var ambient = Activity.Current;
        for (var index = 0; index < outcomes.Count; index++)
        {
            // A message with no context starts a trace of its own, and is no child of the span before it.
            Activity.Current = null;
            if (StartSpan(outcomes[index]) is { } span)
            {
                trace._spans.Add(span);
                var context = TraceContext.From(span.Id, span.TraceStateString);
                outcomes[index] = outcomes[index] with { Message = outcomes[index].Message with { Trace = context } };
            }
        }

        Activity.Current = ambient;
        return trace;
    }

    public void Dispose()
    {
        var ambient = Activity.Current;
        _spans.ForEach(span => span.Dispose());
        Activity.Current = ambient;
    }

    private static Activity? StartSpan(Outcome outcome)
    {
        var message = outcome.Message;
        ActivityContext.TryParse(message.Trace?.Parent, message.Trace?.State, isRemote: true, out var parent);
        var waited = message.Arrived == 0 ? TimeSpan.Zero : Stopwatch.GetElapsedTime(message.Arrived);
        var span = Source.StartActivity(
            "decide",
            ActivityKind.Consumer,
            parent,
            startTime: DateTimeOffset.UtcNow - waited
        );
        if (span is { IsAllDataRequested: true })
        {
            Describe(span, outcome);
        }

        return span;
    }

    private static void Describe(Activity span, Outcome outcome)
    {
        span.SetTag("messaging.message.id", outcome.Message.Id);
        if (outcome.Decision is not { } decision)
        {
            span.SetStatus(ActivityStatusCode.Error, outcome.Rejection);
            return;
        }

        span.SetTag("qcdmdp.key", decision.Key);
        span.SetTag("qcdmdp.step", decision.Step);
        span.SetTag("qcdmdp.action", decision.Action);
        span.SetTag("qcdmdp.mode", MessageText.KebabCase(decision.Mode));
        span.SetTag("qcdmdp.alarm", decision.Alarm);
    }
}
