using Microsoft.Extensions.Logging;

namespace QcdMdp.Hosting;

/// <summary>Every line that the worker logs. Event ids are stable, so alerts can be written against them.</summary>
internal static partial class WorkerLog
{
    [LoggerMessage(1, LogLevel.Information, "{Note}")]
    public static partial void Planned(this ILogger logger, string note);

    [LoggerMessage(2, LogLevel.Information, "Started on the {Source} source, with state in {State}.")]
    public static partial void Started(this ILogger logger, string source, string state);

    [LoggerMessage(
        3,
        LogLevel.Information,
        "Stopped after {Steps} decisions, {Alarms} alarms and {Rejects} rejected messages."
    )]
    public static partial void Stopped(this ILogger logger, long steps, long alarms, long rejects);

    [LoggerMessage(4, LogLevel.Critical, "The worker has failed: {Reason}")]
    public static partial void Failed(this ILogger logger, string reason, Exception? fault);

    [LoggerMessage(
        5,
        LogLevel.Information,
        "Key {Key} changed to {Regime}: alarm at step {Step}, likeliest start at step {ChangedAt}."
    )]
    public static partial void Alarm(this ILogger logger, string key, string regime, long step, long? changedAt);

    [LoggerMessage(6, LogLevel.Warning, "Rejected {Place}: {Reason}")]
    public static partial void Rejected(this ILogger logger, string place, string reason);

    [LoggerMessage(7, LogLevel.Warning, "Key {Key}, step {Step} ({Kind}): {Reason}")]
    public static partial void Noticed(this ILogger logger, string key, long step, string kind, string reason);

    [LoggerMessage(
        8,
        LogLevel.Warning,
        "{Count} more lines about alarms and doubtful records were left out of the log. The metrics count them all."
    )]
    public static partial void Suppressed(this ILogger logger, long count);

    [LoggerMessage(
        9,
        LogLevel.Warning,
        "The stored position is in '{Stored}', but the source is now '{Present}'. "
            + "It is read from its start, and steps already seen are not counted again."
    )]
    public static partial void SourceChanged(this ILogger logger, string stored, string present);

    [LoggerMessage(
        10,
        LogLevel.Information,
        "The status page is at {Url}, with /metrics, /health/live and /health/ready."
    )]
    public static partial void Serving(this ILogger logger, string url);

    [LoggerMessage(11, LogLevel.Warning, "{Part} is unavailable, and will be tried again: {Reason}")]
    public static partial void Unavailable(this ILogger logger, string part, string reason);

    [LoggerMessage(12, LogLevel.Information, "{Part} is available again.")]
    public static partial void Available(this ILogger logger, string part);

    [LoggerMessage(
        13,
        LogLevel.Warning,
        "{Source} no longer holds {Count} unread messages, from {First} to {Last}. "
            + "Any of them that were for this worker have had no decision. Raise the stream's limits."
    )]
    public static partial void InputLost(this ILogger logger, string source, long count, long first, long last);

    [LoggerMessage(
        14,
        LogLevel.Information,
        "The scenario has changed, and is now {Fingerprint}. Keys keep what they learned."
    )]
    public static partial void ScenarioChanged(this ILogger logger, string fingerprint);

    [LoggerMessage(15, LogLevel.Warning, "The scenario has changed, but the old plan stays: {Reason}")]
    public static partial void ScenarioRefused(this ILogger logger, string reason);

    [LoggerMessage(16, LogLevel.Information, "Key {Key} has been returned to its start, as was asked.")]
    public static partial void KeyReset(this ILogger logger, string key);

    [LoggerMessage(
        17,
        LogLevel.Warning,
        "There is no durable state, and this source cannot give old messages again. "
            + "A restart will forget all that was learned. Set State, or --state, to keep it."
    )]
    public static partial void NothingKept(this ILogger logger);

    [LoggerMessage(18, LogLevel.Information, "Key {Key} has been removed, as was asked.")]
    public static partial void KeyRemoved(this ILogger logger, string key);

    [LoggerMessage(19, LogLevel.Information, "{Count} held events have been dropped, as was asked.")]
    public static partial void HeldDropped(this ILogger logger, int count);

    [LoggerMessage(40, LogLevel.Information, "The events' clock has been put back to {Time:u}, as was asked.")]
    public static partial void ClockPutBack(this ILogger logger, DateTimeOffset time);

    [LoggerMessage(
        41,
        LogLevel.Error,
        "Key {Key}, step {Step}: the sink failed, so the action may not have been taken."
    )]
    public static partial void NotCarriedOut(this ILogger logger, string key, long step, Exception fault);
}
