using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>
/// Where a source, a sink or a store reports its troubles, from any thread. Resolve it from dependency injection. While
/// any part is down the worker is not ready, and each reason is logged once.
/// </summary>
public sealed class WorkerHealth
{
    private readonly ConcurrentDictionary<string, Outage> _outagesByPart = new();
    private readonly ILogger _logger;
    private long _lostInput;

    internal WorkerHealth(ILogger logger) => _logger = logger;

    /// <summary>True after a fault that only a restart can mend. An outage of the broker is not one.</summary>
    internal bool HasFailed { get; set; }

    internal long LostInput => Interlocked.Read(ref _lostInput);

    internal IEnumerable<string> Outages =>
        _outagesByPart
            .OrderBy(outage => outage.Key, StringComparer.Ordinal)
            .Select(outage => $"{outage.Key}: {outage.Value.Reason}");

    /// <summary>Says that a part cannot do its work, and is trying again.</summary>
    /// <param name="part">Its name as the subject of a sentence, such as "The broker's input".</param>
    /// <param name="reason">Why, with no secret in it.</param>
    public void ReportDown(string part, string reason)
    {
        var outage = _outagesByPart.GetOrAdd(part, _ => new Outage(reason));
        if (outage.Update(reason))
        {
            _logger.Unavailable(part, reason);
        }
    }

    /// <summary>Says that a part works. It costs next to nothing if the part was not down.</summary>
    public void ReportUp(string part)
    {
        if (_outagesByPart.TryRemove(part, out _))
        {
            _logger.Available(part);
        }
    }

    /// <summary>Says that a part is no longer in use.</summary>
    public void Forget(string part) => _outagesByPart.TryRemove(part, out _);

    /// <summary>Says that the broker dropped messages before they were read. That is a warning and a metric.</summary>
    /// <param name="source">The stream or queue.</param>
    /// <param name="count">How many.</param>
    /// <param name="first">The position of the first.</param>
    /// <param name="last">The position of the last.</param>
    public void ReportLostInput(string source, long count, long first, long last)
    {
        Interlocked.Add(ref _lostInput, count);
        _logger.InputLost(source, count, first, last);
    }

    private sealed class Outage(string firstReason)
    {
        /// <summary>Keeps a part whose reasons never repeat from flooding the log.</summary>
        private const int MostReasonsLogged = 10;

        private readonly ConcurrentDictionary<string, bool> _logged = new();

        public string Reason { get; private set; } = firstReason;

        /// <returns>True if the reason is news. One that differs only in its numbers is not.</returns>
        public bool Update(string reason)
        {
            Reason = reason;
            var words = string.Concat(reason.Where(letter => !char.IsAsciiDigit(letter)));
            return _logged.Count < MostReasonsLogged && _logged.TryAdd(words, true);
        }
    }
}
