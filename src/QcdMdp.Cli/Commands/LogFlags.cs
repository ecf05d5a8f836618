using System.CommandLine;
using QcdMdp.Cli.Terminal;
using QcdMdp.Logs;
using QcdMdp.Logs.Stock;

namespace QcdMdp.Cli.Commands;

/// <summary>The arguments of every command that reads a log.</summary>
internal sealed class LogFlags
{
    private const int MostRejectsShown = 100;

    private readonly Argument<string[]> _paths;
    private readonly Option<string?> _key;
    private readonly Option<string?> _time;
    private readonly Option<string?> _demand;
    private readonly Option<string?> _opening;
    private readonly Option<string?> _received;
    private readonly Option<string?> _closing;
    private readonly Option<string?> _waste;
    private readonly Option<string[]> _where;
    private readonly Option<string[]> _ignore;
    private readonly Option<string?> _profile;
    private readonly Option<string?> _saveProfile;
    private readonly Option<double?> _unit;
    private readonly Option<EmptyDays?> _emptyDays;
    private readonly Option<SalesSign?> _salesSign;
    private readonly Option<LogPeriod?> _period;
    private readonly Option<TimeOnly?> _dayStarts;
    private readonly Option<LogLayout?> _layout;
    private readonly Option<DateOrder?> _dateOrder;
    private readonly Option<bool?> _decimalComma;
    private readonly Option<string?> _encoding;
    private readonly Option<string?> _sheet;
    private readonly Option<bool> _blankIsZero;
    private readonly Option<bool> _strict;
    private long _rejects;

    // Where the answer to a question has been saved.
    private string? _savedTo;

    public LogFlags(CommandWithExample command)
    {
        _paths = command.Paths("LOG", "Files or folders that make one log, or - for standard input");
        _key = command.Flag<string?>("--key", "The columns that name an item, separated by commas", "COLUMNS");
        _time = command.Flag<string?>("--time", "The columns that give the period, separated by commas", "COLUMNS");
        _demand = command.Flag<string?>("--demand", "The column of units sold, or none for one a row", "COLUMN");
        _opening = command.Flag<string?>("--opening", "The column of opening stock", "COLUMN");
        _received = command.Flag<string?>("--received", "The column of units received", "COLUMN");
        _closing = command.Flag<string?>("--closing", "The column of closing stock", "COLUMN");
        _waste = command.Flag<string?>("--waste", "The column of units thrown away", "COLUMN");
        _where = command.Flag<string[]>(
            "--where",
            "Read only these rows, or with != all others. It may be repeated",
            "COLUMN=VALUE"
        );
        _ignore = command.Flag<string[]>("--ignore", "Read the log as if these columns were not there", "COLUMNS");
        _profile = command.Flag<string?>(
            "--profile",
            "A saved reading, or the system that wrote the log",
            "FILE|NAME|none"
        );
        _saveProfile = command.Flag<string?>("--save-profile", "Save how the files were read, for --profile", "FILE");
        _unit = command.Number("--unit", "The quantity that counts as one unit, such as 0.1");
        _emptyDays = command.Choice<EmptyDays>("--empty-days", "What a day with no sale at all is");
        _salesSign = command.Choice<SalesSign>("--sales-sign", "The sign that a sale is written with");
        _period = command.Choice<LogPeriod>("--period", "Sum sales by this period");
        _dayStarts = command.Clock("--day-starts", "When a trading day begins, if sales go on past midnight");
        _layout = command.Choice<LogLayout>("--layout", "What a row stands for");
        (_dateOrder, _decimalComma, _encoding) = Notation(command);
        _sheet = command.Flag<string?>("--sheet", "The sheet of a workbook", "NAME");
        _blankIsZero = command.Flag<bool>(
            "--blank-is-zero",
            "Take blank cells and missing periods as no sales, not as unknown"
        );
        _strict = command.Flag<bool>("--strict", "Stop at the first rejected row");
    }

    /// <summary>Adds the flags for how dates, numbers and text are written.</summary>
    public static (Option<DateOrder?>, Option<bool?>, Option<string?>) Notation(CommandWithExample command) =>
        (
            command.Choice<DateOrder>("--date-order", "How to read dates such as 03/04/2025"),
            command.Flag<bool?>("--decimal-comma", "Whether 1,200 is 1.2", "true|false"),
            command.Flag<string?>("--encoding", "The text encoding, such as windows-1250", "NAME")
        );

    /// <summary>The columns of a flag that may be repeated, and that may name several.</summary>
    public static string[] Columns(string[]? values) =>
        [.. (values ?? []).SelectMany(value => value.Split(',', StringSplitOptions.TrimEntries))];

    public string[] Paths(ParseResult parsed) => parsed.GetRequiredValue(_paths);

    /// <summary>Opens the log. Its first rejected rows are named on standard error as they are met.</summary>
    public Log Open(
        ParseResult parsed,
        IProgress<double> progress,
        IReadOnlyList<string>? drivers,
        Scenario? scenario = null
    )
    {
        var options = Options(parsed) with
        {
            Drivers = drivers,
            Backorders = scenario?.Inventory?.Backorders ?? false,
            Progress = progress,
            OnRejected = ShowReject,
        };
        return ReadOrAsk(
            parsed,
            chosen => Log.Open(Paths(parsed), chosen?.LogOptions ?? options),
            (log, profile) => log.SaveProfile(profile)
        );
    }

    /// <summary>
    /// Reads a file. Where it has several readings, a person at the terminal chooses, and may save that.
    /// </summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="read">Reads it by the flags, or else as has been chosen.</param>
    /// <param name="save">Saves its reading as a profile.</param>
    public T ReadOrAsk<T>(ParseResult parsed, Func<PossibleReading?, T> read, Action<T, string> save)
    {
        T file;
        var wasAsked = false;
        try
        {
            file = read(null);
        }
        catch (LogException question) when (question.Readings.Count > 0 && ReadingQuestion.HasPerson)
        {
            _rejects = 0;
            (file, wasAsked) = (read(ReadingQuestion.Ask(question)), true);
        }

        if ((parsed.GetValue(_saveProfile) ?? _savedTo) is { } profile)
        {
            save(file, profile);
        }
        else if (wasAsked)
        {
            _savedTo = ReadingQuestion.OfferToSave(path => save(file, path));
        }

        return file;
    }

    private LogOptions Options(ParseResult parsed) =>
        new()
        {
            Key = parsed.GetValue(_key)?.Split(',', StringSplitOptions.TrimEntries),
            Time = parsed.GetValue(_time)?.Split(',', StringSplitOptions.TrimEntries),
            Demand = parsed.GetValue(_demand),
            Opening = parsed.GetValue(_opening),
            Received = parsed.GetValue(_received),
            Closing = parsed.GetValue(_closing),
            Waste = parsed.GetValue(_waste),
            Where = parsed.GetValue(_where),
            Ignore = Columns(parsed.GetValue(_ignore)),
            Profile = parsed.GetValue(_profile),
            Unit = parsed.GetValue(_unit),
            EmptyDays = parsed.GetValue(_emptyDays),
            SalesSign = parsed.GetValue(_salesSign),
            Period = parsed.GetValue(_period),
            DayStarts = parsed.GetValue(_dayStarts) ?? default,
            Layout = parsed.GetValue(_layout),
            DateOrder = parsed.GetValue(_dateOrder),
            DecimalComma = parsed.GetValue(_decimalComma),
            Encoding = parsed.GetValue(_encoding),
            Sheet = parsed.GetValue(_sheet),
            BlankIsZero = parsed.GetValue(_blankIsZero),
            Strict = parsed.GetValue(_strict),
        };

    /// <summary>For the lists that go with the log, which are taken to be written as it is.</summary>
    public StockOptions ListOptions(ParseResult parsed, Log log) =>
        new()
        {
            Log = log,
            Profile = parsed.GetValue(_profile),
            Unit = log.Options.Unit,
            DecimalComma = log.Options.DecimalComma,
            DateOrder = log.Options.DateOrder,
            Encoding = log.Options.Encoding,
            Backorders = log.Options.Backorders,
        };

    private void ShowReject(RejectedRow row)
    {
        _rejects++;
        if (_rejects <= MostRejectsShown)
        {
            ProgressBar.WriteLine(Invariant($"Rejected {row.File} line {row.Line}: {row.Reason}"));
        }
        else if (_rejects == MostRejectsShown + 1)
        {
            ProgressBar.WriteLine("Further rejected rows are only counted.");
        }
    }
}
