using Microsoft.Extensions.Logging;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>Limits the lines about single records, so that a flood of bad ones cannot fill the disk. What is left out is counted.</summary>
internal sealed class LogBudget(ILogger logger)
{
    private const int LinesAMinute = 1000;

    private readonly Lock _gate = new();
    private long _since = Environment.TickCount64;
    private long _lines;

    public bool Take()
    {
        lock (_gate)
        {
            if (Environment.TickCount64 - _since > 60_000)
            {
                Settle();
            }
            return ++_lines <= LinesAMinute;
        }
    }

    public void Settle()
    {
        lock (_gate)
        {
            if (_lines > LinesAMinute)
            {
                logger.Suppressed(_lines - LinesAMinute);
            }
            _since = Environment.TickCount64;
            _lines = 0;
        }
    }
}
