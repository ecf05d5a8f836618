using Spectre.Console;

namespace QcdMdp.Cli.Terminal;

/// <summary>
/// Standard output and error as places to draw on. Users' text goes in as <see cref="Text"/>, never as markup.
/// </summary>
internal static class Screen
{
    public const string NoValue = "–";

    /// <summary>Wide enough that nothing in a file or a pipe is wrapped.</summary>
    private const int RedirectedWidth = 1000;

    /// <summary>A terminal that claims to be narrower has not said its size.</summary>
    private const int NarrowestRealWidth = 20;

    private const int AssumedWidth = 100;

    public static IAnsiConsole Out { get; } = Open(Console.Out, Console.IsOutputRedirected);

    public static IAnsiConsole Error { get; } = Open(Console.Error, Console.IsErrorRedirected);

    /// <summary>Draws a table whose first column is text and whose others are figures.</summary>
    public static void Table(this IAnsiConsole screen, string[] header, IEnumerable<string[]> rows)
    {
        var table = new Table().Border(TableBorder.SimpleHeavy);
        foreach (var (index, name) in header.Index())
        {
            var column = new TableColumn(new Text(name, new Style(decoration: Decoration.Bold)))
            {
                Alignment = index == 0 ? Justify.Left : Justify.Right,
                Padding = new(0, 0),
            };
            table.AddColumn(column);
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(MessageText.OneLine(cell))));
        }

        screen.Write(table);
    }

    /// <summary>A number that would be very long, or would round to 0, gets an exponent.</summary>
    public static string Figure(double? value, string format = "#,0.##")
    {
        if (value is not { } number)
        {
            return NoValue;
        }

        if (double.IsInfinity(number))
        {
            return number > 0 ? "infinite" : "-infinite";
        }

        var needsExponent = Math.Abs(number) is >= 1e9 or (> 0 and < 0.005);
        return number.ToString(needsExponent ? "0.0e0" : format, null);
    }

    /// <summary>"1 item", "2 items".</summary>
    public static string Counted(long count, string noun) =>
        count == 1 ? $"1 {noun}" : Invariant($"{count:N0} {noun}s");

    private static IAnsiConsole Open(TextWriter writer, bool redirected)
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = redirected ? AnsiSupport.No : AnsiSupport.Detect,
            Enrichment = new() { UseDefaultEnrichers = false },
        };
        var console = AnsiConsole.Create(settings);
        if (redirected)
        {
            console.Profile.Width = RedirectedWidth;
        }
        else if (console.Profile.Width < NarrowestRealWidth)
        {
            console.Profile.Width = AssumedWidth;
        }

        return console;
    }
}
