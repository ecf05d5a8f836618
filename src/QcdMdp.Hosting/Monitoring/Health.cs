using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>What is wrong right now. Each part reports its own outages, and only a change is logged.</summary>
internal sealed class Health(ILogger<Worker> logger)
{
    private readonly ConcurrentDictionary<string, string> _down = new();

    /// <summary>False after a fault that only a restart can mend. An outage of the broker is not one.</summary>
    public bool Live { get; private set; } = true;

    public IEnumerable<string> Problems =>
        _down.OrderBy(part => part.Key, StringComparer.Ordinal).Select(part => $"{part.Key}: {part.Value}");

    public void Down(string part, string reason)
    {
        if (_down.TryAdd(part, reason))
        {
            logger.Unavailable(part, reason);
        }
    }

    public void Up(string part)
    {
        if (_down.TryRemove(part, out _))
        {
            logger.Available(part);
        }
    }

    /// <summary>For a part that is no longer in use.</summary>
    public void Forget(string part) => _down.TryRemove(part, out _);

    public void Missed(string source, long first, long last) => logger.Missed(source, first, last);

    public void Fail() => Live = false;
}
