using QcdMdp.Backtesting;
using QcdMdp.Cli.Terminal;
using Spectre.Console;
using static QcdMdp.Cli.Terminal.Screen;

namespace QcdMdp.Cli.Reports;

/// <summary>A backtest's totals, and its best and worst items alike.</summary>
internal static class BacktestView
{
    private const int MostItemsShown = 5;

    /// <summary>The strongest fair rival.</summary>
    private const string Rival = "informed-smoothing";

    /// <summary>The rival that the headline leads with, and that items are held against.</summary>
    private const string Ordinary = "smoothing";

    public static void Show(IAnsiConsole screen, Scenario scenario, BacktestResult result)
    {
        screen.WriteLine(Headline(scenario, result));
        ShowTotals(screen, result);
        ShowGainsAndLosses(screen, result);
        foreach (var note in result.Notes)
        {
            screen.WriteLine(note);
        }
    }

    /// <summary>
    /// The answer in words: the adaptive controller against ordinary practice, and against the best rival.
    /// </summary>
    public static string Headline(Scenario scenario, BacktestResult result) =>
        AgainstRivals(scenario, result) + WorthOfDrivers(scenario, result);

    private static string WorthOfDrivers(Scenario scenario, BacktestResult result)
    {
        if (!result.Policies.TryGetValue("without-drivers", out var without))
        {
            return "";
        }

        var known = scenario.Drivers.Count > 0 ? "the drivers" : "the calendar";
        return scenario.Inventory!.FillRate is null
            ? $" With {known} it costs {Compared(result.Policies["adaptive"].Cost, without.Cost)} without."
            : Invariant($" Without {known} the advice serves {without.FillRate:0.0%} from {without.MeanStock:#,0.#}.");
    }

    private static string AgainstRivals(Scenario scenario, BacktestResult result)
    {
        var ours = result.Policies["adaptive"];
        var ordinary = result.Policies[Ordinary];
        if (scenario.Inventory!.FillRate is not null)
        {
            return Invariant(
                $"On this log the advice would have served {ours.FillRate:0.0%} of demand, from a mean "
                    + $"stock of {ours.MeanStock:#,0.#} an item. "
                    + $"Ordinary smoothing, with the same aim, serves {ordinary.FillRate:0.0%} "
                    + $"from {ordinary.MeanStock:#,0.#}."
            );
        }

        return $"On this log the advice would have cost {Compared(ours.Cost, ordinary.Cost)} ordinary smoothing, "
            + $"and {Compared(ours.Cost, result.Policies[Rival].Cost)} smoothing that is told every lost sale.";
    }

    private static string Compared(double cost, double rivalCost)
    {
        if (cost == rivalCost)
        {
            return "the same as";
        }

        var difference = Math.Abs(cost - rivalCost);
        var share = rivalCost > 0 ? Invariant($" ({difference / rivalCost:0%})") : "";
        return $"{Figure(difference, "N0")}{share} {(cost < rivalCost ? "less" : "more")} than";
    }

    private static void ShowTotals(IAnsiConsole screen, BacktestResult result)
    {
        string Against(string rival, double cost) =>
            Figure(result.Policies[rival].Cost > 0 ? cost / result.Policies[rival].Cost : null, "F3");

        var rows = new List<string[]>();
        foreach (var (name, score) in result.Policies)
        {
            rows.Add([
                WithConstant(name, result),
                Figure(score.Cost, "N0"),
                Against(Rival, score.Cost),
                Against(Ordinary, score.Cost),
                Figure(score.FillRate, "0.0%"),
                Figure(score.MeanStock, "N2"),
            ]);
        }

        screen.Table(["Policy", "Cost", "Against informed", "Against smoothing", "Fill rate", "Mean stock"], rows);
        screen.WriteLine("Informed smoothing is told all demand, lost sales included, and has its best constant.");
    }

    private static string WithConstant(string policy, BacktestResult result)
    {
        return policy switch
        {
            "best-smoothing" => Invariant($"{policy} ({result.BestSmoothingConstant})"),
            Rival => Invariant($"{policy} ({result.InformedSmoothingConstant})"),
            _ => policy,
        };
    }

    private static void ShowGainsAndLosses(IAnsiConsole screen, BacktestResult result)
    {
        var items = result
            .Items.Select(item => new ItemCosts(
                item.Series.Key,
                item.Policies["adaptive"].Cost,
                item.Policies[Ordinary].Cost
            ))
            .OrderByDescending(item => item.Saved)
            .ToList();
        var gains = items.Where(item => item.Saved > 0).ToList();
        var losses = items.Where(item => item.Saved < 0).Reverse().ToList();
        screen.WriteLine(
            Invariant(
                $"After a warm-up of {result.WarmUp}, adaptive costs less than ordinary smoothing "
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
            screen.Table([title, "Adaptive", "Ordinary smoothing", "Saved"], items.Take(MostItemsShown).Select(Row));
        }
    }

    private sealed record ItemCosts(string Key, double Adaptive, double Smoothing)
    {
        public double Saved => Smoothing - Adaptive;
    }
}
