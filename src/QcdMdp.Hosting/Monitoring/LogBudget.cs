using Microsoft.Extensions.Logging;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>Limits the lines about single records, so that a flood of bad ones cannot fill the disk.</summary>
internal sealed class LogBudget(ILogger logger)
{
    private const int LinesAMinute = 1000;
    private const int MillisecondsAMinute = 60_000;

    private readonly Lock _gate = new();
    private long _minuteStart = Environment.TickCount64;
    private long _linesWanted;

    /// <summary>Counts a line, and says whether it may be written.</summary>
    public bool TryTake()
    {
        lock (_gate)
        {
            if (Environment.TickCount64 - _minuteStart > MillisecondsAMinute)
            {
                EndMinute();
            }

            _linesWanted++;
            return _linesWanted <= LinesAMinute;
        }
    }

    /// <summary>Logs how many lines were left out, and starts counting again.</summary>
    public void EndMinute()
    {
        lock (_gate)
        {
            if (_linesWanted > LinesAMinute)
            {
                logger.Suppressed(_linesWanted - LinesAMinute);
            }

            _minuteStart = Environment.TickCount64;
            _linesWanted = 0;
        }
    }
}
