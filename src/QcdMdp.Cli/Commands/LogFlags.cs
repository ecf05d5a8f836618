using System.CommandLine;
using QcdMdp.Logs;

namespace QcdMdp.Cli.Commands;

/// <summary>The arguments of every command that reads a log.</summary>
internal sealed class LogFlags(CommandWithExample command)
{
    private const int MostRejectsShown = 100;

    private readonly Argument<string[]> _paths = command.Paths(
        "LOG",
        "Files or folders that make one log, or - for standard input"
    );
    private readonly Option<string?> _key = command.Flag<string?>(
        "--key",
        "The columns that name an item, separated by commas",
        "COLUMNS"
    );
    private readonly Option<string?> _time = command.Flag<string?>(
        "--time",
        "The columns that give the period, separated by commas",
        "COLUMNS"
    );
    private readonly Option<string?> _demand = command.Flag<string?>(
        "--demand",
        "The column of units sold or issued",
        "COLUMN"
    );
    private readonly Option<string?> _opening = command.Flag<string?>(
        "--opening",
        "The column of opening stock",
        "COLUMN"
    );
    private readonly Option<string?> _received = command.Flag<string?>(
        "--received",
        "The column of units received",
        "COLUMN"
    );
    private readonly Option<string?> _closing = command.Flag<string?>(
        "--closing",
        "The column of closing stock",
        "COLUMN"
    );
    private readonly Option<LogPeriod?> _period = command.Choice<LogPeriod>("--period", "Sum sales by this period");
    private readonly Option<LogLayout?> _layout = command.Choice<LogLayout>("--layout", "What a row stands for");
    private readonly Option<DateOrder?> _dateOrder = command.Choice<DateOrder>(
        "--date-order",
        "How to read dates such as 03/04/2025"
    );
    private readonly Option<bool?> _decimalComma = command.Flag<bool?>(
        "--decimal-comma",
        "Whether 1,200 is 1.2",
        "true|false"
    );
    private readonly Option<string?> _encoding = command.Flag<string?>(
        "--encoding",
        "The text encoding, such as windows-1250",
        "NAME"
    );
    private readonly Option<string?> _sheet = command.Flag<string?>("--sheet", "The sheet of a workbook", "NAME");
    private readonly Option<bool> _blankIsZero = command.Flag<bool>(
        "--blank-is-zero",
        "Take blank cells and missing periods as no sales, not as unknown"
    );
    private readonly Option<bool> _strict = command.Flag<bool>("--strict", "Stop at the first rejected row");

    public string[] Paths(ParseResult parsed) => parsed.GetRequiredValue(_paths);

    /// <summary>Opens the log. Its first rejected rows are named on standard error as they are met.</summary>
    public Log Open(ParseResult parsed, IProgress<double> progress)
    {
        var rejected = 0;
        return Log.Open(
            Paths(parsed),
            new LogOptions
            {
                Key = parsed.GetValue(_key)?.Split(',', StringSplitOptions.TrimEntries),
                Time = parsed.GetValue(_time)?.Split(',', StringSplitOptions.TrimEntries),
                Demand = parsed.GetValue(_demand),
                Opening = parsed.GetValue(_opening),
                Received = parsed.GetValue(_received),
                Closing = parsed.GetValue(_closing),
                Period = parsed.GetValue(_period),
                Layout = parsed.GetValue(_layout),
                DateOrder = parsed.GetValue(_dateOrder),
                DecimalComma = parsed.GetValue(_decimalComma),
                Encoding = parsed.GetValue(_encoding),
                Sheet = parsed.GetValue(_sheet),
                BlankIsZero = parsed.GetValue(_blankIsZero),
                Strict = parsed.GetValue(_strict),
                Progress = progress,
                OnRejected = row =>
                {
                    if (++rejected <= MostRejectsShown + 1)
                    {
                        Terminal.ProgressBar.WriteLine(
                            rejected > MostRejectsShown
                                ? "Further rejected rows are only counted."
                                : Invariant($"Rejected {row.File} line {row.Line}: {row.Reason}")
                        );
                    }
                },
            }
        );
    }
}
