using System.CommandLine;
using QcdMdp.Cli.Reports;
using QcdMdp.Cli.Terminal;
using QcdMdp.Logs;
using QcdMdp.Logs.Numbers;

namespace QcdMdp.Cli.Commands;

/// <summary>Marks the changes in a file of plain numbers.</summary>
internal sealed class DetectCommand : CommandWithExample
{
    private readonly Argument<string[]> _paths;
    private readonly Option<bool> _json;
    private readonly Option<string?> _report;
    private readonly Option<string?> _key;
    private readonly Option<string?> _time;
    private readonly Option<string?> _value;
    private readonly Option<DateOrder?> _dateOrder;
    private readonly Option<bool?> _decimalComma;
    private readonly Option<string?> _encoding;

    public DetectCommand()
        : base(
            "detect",
            "Marks the changes of level, slope or spread in any series of numbers.",
            "config/logs/latency.csv --report changes.html"
        )
    {
        _paths = Paths("LOG", "A table such as step,value, or - for standard input");

        _json = Flag<bool>("--json", "Print JSON");
        _report = Flag<string?>("--report", "Also write a self-contained page of the changes", "FILE.html");
        _key = Flag<string?>("--key", "The columns that tell series apart, separated by commas", "COLUMNS");
        _time = Flag<string?>("--time", "The columns that give the date or step", "COLUMNS");
        _value = Flag<string?>("--value", "The columns to look at (default: all numbers)", "COLUMNS");
        (_dateOrder, _decimalComma, _encoding) = LogFlags.Notation(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var paths = parsed.GetRequiredValue(_paths);
        if (paths.Length > 1)
        {
            throw new UsageException($"detect reads one file, and was given {paths.Length}. Run it for each.");
        }

        var reportFile = OutputFile.For(_report, parsed, paths);
        string[]? Names(Option<string?> flag) => parsed.GetValue(flag)?.Split(',', StringSplitOptions.TrimEntries);
        var options = new SeriesOptions
        {
            Key = Names(_key),
            Time = Names(_time),
            Values = Names(_value),
            DateOrder = parsed.GetValue(_dateOrder),
            DecimalComma = parsed.GetValue(_decimalComma),
            Encoding = parsed.GetValue(_encoding),
        };
        var file = SeriesFile.Read(paths[0], options);
        foreach (var line in file.Notes.Concat(file.Warnings))
        {
            Console.Error.WriteLine($"qcdmdp: {line}");
        }

        ReviewedSeries[] reviewed =
        [
            .. file.Series.AsParallel().AsOrdered().Select(series => new ReviewedSeries(series)),
        ];
        reportFile?.Write(stream => DetectionReport.Write(stream, paths, file, reviewed));
        if (parsed.GetValue(_json))
        {
            Json.Print(reviewed.SelectMany(series => series.Changes));
        }
        else
        {
            DetectionReport.Show(Screen.Out, reviewed);
        }
    }
}
