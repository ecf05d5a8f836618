using System.CommandLine;
using QcdMdp.Cli.Reports;
using QcdMdp.Cli.Terminal;

namespace QcdMdp.Cli.Commands;

/// <summary>Says how a log was read.</summary>
internal sealed class InspectCommand : CommandWithExample
{
    private readonly Option<bool> _json;
    private readonly Option<string?> _drivers;
    private readonly StockFlags _stock;
    private readonly LogFlags _log;

    public InspectCommand()
        : base(
            "inspect",
            "Says how a log is read: its system, columns, first rows, best sellers and every rule applied.",
            "config/logs/ledger.csv"
        )
    {
        _json = Flag<bool>("--json", "Print JSON");
        _drivers = CalendarFlags.DriversFlag(this);
        _stock = new(this, "Also say how this stock list is read");
        _log = new(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        using var progress = new ProgressBar("Reading");
        using var log = _log.Open(parsed, progress, CalendarFlags.Names(parsed.GetValue(_drivers)));

        // The summary is whole once every row has been read. Transitions are only counted, which takes flat memory.
        _ = log.HasStock ? log.Observations().LongCount() : log.Series().Count;
        var stock = _stock.Read(parsed, _log, log);
        ProgressBar.Clear();
        if (parsed.GetValue(_json))
        {
            Json.Print(log.Summary);
        }
        else
        {
            LogView.Describe(Screen.Out, log.Summary);
        }

        foreach (var line in stock?.Notes.Concat(stock.Warnings) ?? [])
        {
            Console.Error.WriteLine(line);
        }
    }
}
