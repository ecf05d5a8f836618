using System.CommandLine;
using QcdMdp.Cli.Reports;
using QcdMdp.Cli.Terminal;
using QcdMdp.Logs;
using QcdMdp.Ordering;

namespace QcdMdp.Cli.Commands;

/// <summary>Prints a scenario with what a log teaches.</summary>
internal sealed class FitCommand : CommandWithExample
{
    private readonly ShelfFlags _shelf;
    private readonly PurchasesFlag _purchases;
    private readonly Option<double?> _discount;
    private readonly Option<int?> _regimes;
    private readonly CalendarFlags _calendar;
    private readonly LogFlags _log;

    public FitCommand()
        : base(
            "fit",
            "Prints a scenario learned from a log: seasons and priors from sales, or "
                + "regimes from transitions with rewards.",
            "config/logs/sales.csv --holding-cost 1 --shortage-cost 9 > fitted.json"
        )
    {
        _shelf = new(this, "The scenario to start from (default for sales: holding cost 1 and shortage cost 9)");
        _discount = Share("--discount", "What a cost one period later is worth now (default 0.99)");
        _regimes = Whole(
            "--regimes",
            "Fit this many recurring regimes (default: none for sales, and as many as transitions show)",
            min: 1,
            RegimeFit.MaxRegimes
        );
        _purchases = new(this);
        _calendar = new(this);
        _log = new(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var basis = _shelf.Read(parsed);
        basis = basis with { Discount = parsed.GetValue(_discount) ?? basis.Discount };
        using var progress = new ProgressBar("Reading");
        using var log = _log.Open(parsed, progress, _calendar.Drivers(parsed, basis), basis);

        basis = _calendar.Apply(parsed, basis, log);
        var purchases = _purchases.Read(parsed, log, _log.ListOptions(parsed, log));
        var suppliers = purchases is null ? null : SupplierFit.Learn(purchases.Lines, log.Series(), basis);
        basis = suppliers?.Scenario ?? basis;

        // Transitions are those of a shelf only if the user has described one.
        var isOfShelf =
            log.Layout != LogLayout.Transitions || (basis.Inventory is not null && _shelf.IsAnyGiven(parsed));
        var regimes = parsed.GetValue(_regimes);
        var (json, notes) = isOfShelf
            ? FitSales(log, basis, regimes, progress)
            : Printed(RegimeFit.FromTransitions(log.Observations(), basis, regimes, progress));
        ProgressBar.Clear();
        LogView.Summarise(Screen.Error, log.Summary, isOfShelf);
        if (isOfShelf)
        {
            _shelf.WarnOfAssumedCosts(parsed);
        }

        CalendarFlags.Warn(basis, log);
        foreach (var note in notes.Concat(purchases?.Notes ?? []).Concat(suppliers?.Notes ?? []))
        {
            ProgressBar.WriteLine(note);
        }

        // As bytes, since a Windows console would write the keys in its own code page.
        using var output = new StreamWriter(StandardOutput.Open());
        output.Write(json + "\n");
    }

    private static (string Json, IReadOnlyList<string> Notes) FitSales(
        Log log,
        Scenario basis,
        int? regimes,
        ProgressBar progress
    )
    {
        var series = log.Series();
        progress.Label = "Fitting";
        if (regimes is not null && basis is not { Drivers: [], Calendar: null, Holidays: null })
        {
            throw new UsageException(
                "--regimes fits regimes with no drivers, calendar or holidays. Leave out one or the other."
            );
        }

        if (regimes is { } count)
        {
            return Printed(RegimeFit.FromSales(series, basis, count, progress));
        }

        var fit = DemandFit.Learn(series, basis, progress);
        return (fit.ToJson(), fit.Notes);
    }

    private static (string Json, IReadOnlyList<string> Notes) Printed(RegimeFit fit) => (fit.ToJson(), fit.Notes);
}
