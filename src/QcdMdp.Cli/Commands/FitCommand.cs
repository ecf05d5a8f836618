using System.CommandLine;
using QcdMdp.Cli.Reports;
using QcdMdp.Cli.Terminal;

namespace QcdMdp.Cli.Commands;

/// <summary>Prints a scenario with what a log teaches.</summary>
internal sealed class FitCommand : CommandWithExample
{
    private readonly ShelfFlags _shelf;
    private readonly Option<double?> _discount;
    private readonly LogFlags _log;

    public FitCommand()
        : base(
            "fit",
            "Learns seasons and priors from all items of a log, and prints a scenario for the adaptive controller.",
            "config/logs/sales.csv --holding-cost 1 --shortage-cost 9 > fitted.json"
        )
    {
        _shelf = new(this, "The scenario to start from (default: holding cost 1 and shortage cost 9)");
        _discount = Share("--discount", "What a cost one period later is worth now (default 0.99)");
        _log = new(this);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var scenario = _shelf.Read(parsed);
        scenario = scenario with { Discount = parsed.GetValue(_discount) ?? scenario.Discount };
        using var progress = new ProgressBar("Reading");
        using var log = _log.Open(parsed, progress);
        var series = log.Series();

        progress.Label = "Fitting";
        var fit = DemandFit.Learn(series, scenario, progress);
        ProgressBar.Clear();
        LogView.Summarise(Screen.Error, log.Summary);
        _shelf.WarnOfAssumedCosts(parsed);
        foreach (var note in fit.Notes)
        {
            ProgressBar.WriteLine(note);
        }

        // As bytes, since a Windows console would write the keys in its own code page.
        using var output = new StreamWriter(StandardOutput.Open());
        output.Write(fit.ToJson() + "\n");
    }
}
