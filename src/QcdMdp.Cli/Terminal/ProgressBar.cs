namespace QcdMdp.Cli.Terminal;

/// <summary>
/// One line on standard error for work that takes more than a moment. On a terminal it is redrawn in place and then
/// wiped. In a log it is a new line every ten seconds.
/// </summary>
internal sealed class ProgressBar(string label, bool visible = true) : IProgress<double>, IProgress<string>, IDisposable
{
    private const int BarCells = 30;
    private const int MillisecondsBeforeFirstDraw = 300;
    private const int MillisecondsBetweenDraws = 100;
    private const int MillisecondsBetweenLogLines = 10_000;

    // There is one standard error, however many bars there are.
    private static readonly Lock Gate = new();
    private static int _columnsDrawn;

    private long _nextDraw = After(MillisecondsBeforeFirstDraw);

    public string Label { get; set; } = label;

    private bool IsDue => visible && Environment.TickCount64 >= _nextDraw;

    /// <summary>Writes a line to standard error, clear of any bar.</summary>
    public static void WriteLine(string line)
    {
        lock (Gate)
        {
            Clear();
            Console.Error.WriteLine(line);
        }
    }

    /// <summary>Wipes the bar, so that other output starts on a clean line.</summary>
    public static void Clear()
    {
        lock (Gate)
        {
            if (_columnsDrawn > 0)
            {
                Console.Error.Write($"\r{new string(' ', _columnsDrawn)}\r");
            }

            _columnsDrawn = 0;
        }
    }

    public void Report(double value)
    {
        if (IsDue)
        {
            Draw($"{Label} {Bar(value)}");
        }
    }

    /// <summary>A stage that ends with a percentage gets a bar.</summary>
    public void Report(string value)
    {
        var words = value.Split(' ');
        if (words[^1] is [.. var digits, '%'] && int.TryParse(digits, out var percent))
        {
            Draw($"{Label}: {string.Join(' ', words[..^1])} {Bar(percent / 100.0)}");
        }
        else
        {
            Draw($"{Label}: {value}");
        }
    }

    public void Dispose() => Clear();

    private static long After(int millisecondsOnTerminal) =>
        Environment.TickCount64 + (Console.IsErrorRedirected ? MillisecondsBetweenLogLines : millisecondsOnTerminal);

    private static string Bar(double share)
    {
        var filled = (int)(Math.Clamp(share, 0, 1) * BarCells);
        return $"{new string('█', filled)}{new string('░', BarCells - filled)} {100 * share:F0}%";
    }

    private void Draw(string line)
    {
        lock (Gate)
        {
            if (!IsDue)
            {
                return;
            }

            _nextDraw = After(MillisecondsBetweenDraws);
            if (Console.IsErrorRedirected)
            {
                Console.Error.WriteLine(line);
                return;
            }

            // A line that wrapped could not be redrawn in place.
            var fitted = MessageText.OneLine(line, Screen.Error.Profile.Width - 2);
            Console.Error.Write($"\r{fitted.PadRight(_columnsDrawn)}");
            _columnsDrawn = Math.Max(_columnsDrawn, fitted.Length);
        }
    }
}
