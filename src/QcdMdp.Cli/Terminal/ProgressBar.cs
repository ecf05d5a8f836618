namespace QcdMdp.Cli.Terminal;

/// <summary>
/// One line on standard error for work that takes more than a moment. On a terminal it is redrawn in place and then wiped; in a log
/// it is a new line every ten seconds.
/// </summary>
internal sealed class ProgressBar(string label, bool visible = true) : IProgress<double>, IProgress<string>, IDisposable
{
    private const int Cells = 30;

    private static readonly Lock Gate = new();
    private static int _drawn;

    private long _next = Environment.TickCount64 + (Console.IsErrorRedirected ? 10_000 : 300);

    public string Label { get; set; } = label;

    /// <summary>Writes a line to standard error, clear of any bar.</summary>
    public static void WriteLine(string line)
    {
        lock (Gate)
        {
            Wipe();
            Console.Error.WriteLine(line);
        }
    }

    public void Report(double value)
    {
        if (Environment.TickCount64 >= _next)
        {
            Draw(Label, value);
        }
    }

    /// <summary>A stage that ends with a percentage gets a bar.</summary>
    public void Report(string value)
    {
        var words = value.Split(' ');
        if (words[^1] is [.. var digits, '%'] && int.TryParse(digits, out var percent))
        {
            Draw($"{Label}: {string.Join(' ', words[..^1])}", percent / 100.0);
        }
        else
        {
            Draw($"{Label}: {value}", null);
        }
    }

    public void Dispose()
    {
        lock (Gate)
        {
            Wipe();
        }
    }

    private static void Wipe()
    {
        if (_drawn > 0)
        {
            Console.Error.Write($"\r{new string(' ', _drawn)}\r");
        }
        _drawn = 0;
    }

    private void Draw(string text, double? share)
    {
        lock (Gate)
        {
            if (!visible || Environment.TickCount64 < _next)
            {
                return;
            }
            _next = Environment.TickCount64 + (Console.IsErrorRedirected ? 10_000 : 100);
            var filled = (int)(Math.Clamp(share ?? 0, 0, 1) * Cells);
            var line = share is null
                ? text
                : $"{text} {new string('█', filled)}{new string('░', Cells - filled)} {100 * share:F0}%";
            if (Console.IsErrorRedirected)
            {
                Console.Error.WriteLine(line);
                return;
            }

            line = MessageText.OneLine(line, Screen.Error.Profile.Width - 2);
            Console.Error.Write($"\r{line.PadRight(_drawn)}");
            _drawn = Math.Max(_drawn, line.Length);
        }
    }
}
