using QcdMdp.Backtesting;
using Spectre.Console;
using static QcdMdp.Cli.Terminal.Screen;

namespace QcdMdp.Cli.Terminal;

/// <summary>A backtest's totals, and its best and worst items alike.</summary>
internal static class BacktestView
{
    private const int MostShown = 5;

    public static void Show(IAnsiConsole screen, BacktestResult result)
    {
        var usual = result.Policies["smoothing"].Cost;
        screen.Table(
            ["Policy", "Cost", "Against smoothing", "Fill rate", "Mean stock"],
            result.Policies.Select(policy =>
                new[]
                {
                    policy.Key == "best-smoothing"
                        ? Invariant($"best-smoothing ({result.BestSmoothingConstant})")
                        : policy.Key,
                    Figure(policy.Value.Cost, "N0"),
                    Figure(usual > 0 ? policy.Value.Cost / usual : null, "F3"),
                    Figure(policy.Value.FillRate, "0.0%"),
                    Figure(policy.Value.MeanStock, "N2"),
                }
            )
        );

        var savings = result
            .Items.Select(item =>
                (item.Series.Key, Ours: item.Policies["adaptive"].Cost, Theirs: item.Policies["smoothing"].Cost)
            )
            .OrderByDescending(item => item.Theirs - item.Ours)
            .ToArray();
        var wins = savings.Where(item => item.Ours < item.Theirs).ToArray();
        var losses = savings.Where(item => item.Ours > item.Theirs).Reverse().ToArray();
        screen.WriteLine(
            Invariant(
                $"After a warm-up of {result.WarmUp}, adaptive costs less than smoothing on {wins.Length:N0} of {LogView.Counted(savings.Length, "item")}, and more on {losses.Length:N0}."
            )
        );
        foreach (
            var (title, items) in new[] { ("Largest gains", wins), ("Largest losses", losses) }.Where(list =>
                list.Item2.Length > 0
            )
        )
        {
            screen.Table(
                [title, "Adaptive", "Smoothing", "Saved"],
                items
                    .Take(MostShown)
                    .Select(item =>
                        new[]
                        {
                            item.Key,
                            Figure(item.Ours, "N0"),
                            Figure(item.Theirs, "N0"),
                            Figure(item.Theirs - item.Ours, "N0"),
                        }
                    )
            );
        }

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
}
