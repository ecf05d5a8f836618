using QcdMdp.Backtesting;
using QcdMdp.Cli.Terminal;
using Spectre.Console;
using static QcdMdp.Cli.Terminal.Screen;

namespace QcdMdp.Cli.Reports;

/// <summary>A backtest's totals, and its best and worst items alike.</summary>
internal static class BacktestView
{
    private const int MostItemsShown = 5;

    public static void Show(IAnsiConsole screen, BacktestResult result)
    {
        ShowTotals(screen, result);
        ShowGainsAndLosses(screen, result);
        if (result.Seasonality is { Factors: { } factors })
        {
            screen.WriteLine(
                $"Seasonal factors to start from, as a scenario's seasonality.factors: [{string.Join(", ", factors)}]"
            );
        }

        foreach (var note in result.Notes)
        {
            screen.WriteLine(note);
        }
    }

    private static void ShowTotals(IAnsiConsole screen, BacktestResult result)
    {
        var rivalCost = result.Policies["smoothing"].Cost;
        var rows = new List<string[]>();
        foreach (var (name, score) in result.Policies)
        {
            rows.Add([
                name == "best-smoothing" ? Invariant($"{name} ({result.BestSmoothingConstant})") : name,
                Figure(score.Cost, "N0"),
                Figure(rivalCost > 0 ? score.Cost / rivalCost : null, "F3"),
                Figure(score.FillRate, "0.0%"),
                Figure(score.MeanStock, "N2"),
            ]);
        }

        screen.Table(["Policy", "Cost", "Against smoothing", "Fill rate", "Mean stock"], rows);
    }

    private static void ShowGainsAndLosses(IAnsiConsole screen, BacktestResult result)
    {
        var items = result
            .Items.Select(item => new ItemCosts(
                item.Series.Key,
                item.Policies["adaptive"].Cost,
                item.Policies["smoothing"].Cost
            ))
            .OrderByDescending(item => item.Saved)
            .ToList();
        var gains = items.Where(item => item.Saved > 0).ToList();
        var losses = items.Where(item => item.Saved < 0).Reverse().ToList();
        screen.WriteLine(
            Invariant(
                $"After a warm-up of {result.WarmUp}, adaptive costs less than smoothing "
                    + $"on {gains.Count:N0} of {Counted(items.Count, "item")}, and more on {losses.Count:N0}."
            )
        );
        ShowItems(screen, "Largest gains", gains);
        ShowItems(screen, "Largest losses", losses);
    }

    private static void ShowItems(IAnsiConsole screen, string title, List<ItemCosts> items)
    {
        static string[] Row(ItemCosts item) =>
            [item.Key, Figure(item.Adaptive, "N0"), Figure(item.Smoothing, "N0"), Figure(item.Saved, "N0")];

        if (items.Count > 0)
        {
            screen.Table([title, "Adaptive", "Smoothing", "Saved"], items.Take(MostItemsShown).Select(Row));
        }
    }

    private sealed record ItemCosts(string Key, double Adaptive, double Smoothing)
    {
        public double Saved => Smoothing - Adaptive;
    }
}
