using Spectre.Console;

namespace QcdMdp.Cli.Terminal;

/// <summary>Standard output and error as places to draw on. Users' text goes in as <see cref="Text"/>, never as markup.</summary>
internal static class Screen
{
    public static IAnsiConsole Out { get; } = Open(Console.Out, Console.IsOutputRedirected);

    public static IAnsiConsole Error { get; } = Open(Console.Error, Console.IsErrorRedirected);

    /// <summary>Draws a table whose first column is text and whose others are figures.</summary>
    public static void Table(this IAnsiConsole screen, string[] header, IEnumerable<string[]> rows)
    {
        var table = new Table().Border(TableBorder.SimpleHeavy);
        foreach (var (index, name) in header.Index())
        {
            table.AddColumn(
                new TableColumn(new Text(name, new Style(decoration: Decoration.Bold)))
                {
                    Alignment = index == 0 ? Justify.Left : Justify.Right,
                    Padding = new(0, 0),
                }
            );
        }
        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(MessageText.OneLine(cell))));
        }
        screen.Write(table);
    }

    public static string Figure(double? value, string format = "#,0.##") =>
        value switch
        {
            null => "–",
            _ when Math.Abs(value.Value) is >= 1e9 or (> 0 and < 0.005) => Invariant($"{value:0.0e0}"),
            _ => value.Value.ToString(format, null),
        };

    private static IAnsiConsole Open(TextWriter writer, bool redirected)
    {
        var console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = redirected ? AnsiSupport.No : AnsiSupport.Detect,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        if (redirected || console.Profile.Width < 20)
        {
            console.Profile.Width = redirected ? 1000 : 100;
        }
        return console;
    }
}
