using QcdMdp.Cli.Orders;
using QcdMdp.Cli.Replay;
using QcdMdp.Cli.Terminal;
using QcdMdp.Hindsight;
using Spectre.Console;
using static QcdMdp.Cli.Terminal.Screen;

namespace QcdMdp.Cli.Reports;

/// <summary>The changes of a replay: those that looking back found, or else the controller's alarms.</summary>
internal static class ChangesView
{
    private const int MostShown = 15;

    /// <summary>
    /// Twice what it takes to last. Whether such a level is still in force may be in doubt, but not that it held.
    /// </summary>
    private const int PeriodsToHaveHeld = 40;

    public static void Show(
        IAnsiConsole screen,
        Findings findings,
        IReadOnlyList<DemandChange>? lookingBack,
        ShopWords words
    )
    {
        var notices = findings.Notices.Select(count =>
            Invariant($", {LogView.InWords($"{count.Key}")} {count.Value:N0}")
        );
        screen.WriteLine(
            $"{Counted(findings.Decisions, "decision")}, {Counted(findings.Alarms, "change")} found"
                + $"{string.Concat(notices)}."
        );
        if (lookingBack is null)
        {
            ShowAlarms(screen, findings, words);
        }
        else
        {
            ShowLookingBack(screen, lookingBack, words);
        }
    }

    public static void WriteCsv(Stream stream, IReadOnlyList<DemandChange> changes)
    {
        using var writer = new StreamWriter(stream) { NewLine = "\n" };
        writer.WriteLine("key,step,date,levelBefore,levelAfter,periods,verdict,confidence,cost");
        foreach (var change in changes)
        {
            writer.WriteLine(
                Invariant(
                    $"{Csv.Text(change.Key)},{change.Step},{change.Time:yyyy-MM-dd},{change.LevelBefore},"
                        + $"{change.LevelAfter},{change.Periods},{VerdictOf(change)},{change.Confidence},{change.Cost}"
                )
            );
        }
    }

    public static string VerdictOf(DemandChange change) =>
        change.Verdict switch
        {
            Verdict.Lasting => change.HasEnded ? "ended" : "lasting",
            Verdict.Passing => "passing",
            _ => change.Periods >= PeriodsToHaveHeld ? "held" : "unclear",
        };

    /// <summary>The levels, the start, the length, the verdict, the confidence and the cost.</summary>
    public static string[] Cells(DemandChange change) =>
        [
            Invariant($"{change.LevelBefore:#,0.#} → {change.LevelAfter:#,0.#}"),
            change.Time?.ToString("yyyy-MM-dd", null) ?? Invariant($"step {change.Step}"),
            Figure(change.Periods),
            VerdictOf(change),
            change.Confidence > 0.999 ? "> 99.9%" : change.Confidence.ToString("0.0%", null),
            Figure(change.Cost, "N0"),
        ];

    /// <summary>An alarm in words: the two levels, or the new regime.</summary>
    public static string Describe(Change change, ShopWords words) =>
        change.Alarm is { LevelBefore: { } before, LevelAfter: { } after }
            ? words.Change(before, after)
            : $"to {change.Alarm.Regime}";

    private static void ShowLookingBack(IAnsiConsole screen, IReadOnlyList<DemandChange> changes, ShopWords words)
    {
        int Count(string verdict) => changes.Count(change => VerdictOf(change) == verdict);
        screen.WriteLine(
            Invariant(
                $"Those are the alarms raised at the time. Looking back: {Counted(Count("lasting"), "lasting shift")}, "
                    + $"{Count("held"):N0} that held long and may be ending, "
                    + $"{Count("ended"):N0} that lasted and then ended, {Counted(Count("passing"), "passing event")} "
                    + $"and {Count("unclear"):N0} unclear, being too new or too short."
            )
        );
        if (changes.Count > 0)
        {
            screen.Table(
                [
                    "Item",
                    "Change",
                    "Began",
                    $"{char.ToUpperInvariant(words.Period[0])}{words.Period[1..]}s",
                    "Verdict",
                    "Sure",
                    "Cost if missed",
                ],
                changes
                    .Take(MostShown)
                    .Select(change =>
                        (string[])
                            [change.Key, words.Change(change.LevelBefore, change.LevelAfter), .. Cells(change)[1..]]
                    )
            );
        }

        if (changes.Count > MostShown)
        {
            screen.WriteLine(Invariant($"These are the first {MostShown} by cost. --changes and --report have all."));
        }
    }

    private static void ShowAlarms(IAnsiConsole screen, Findings findings, ShopWords words)
    {
        if (findings.Alarms > 0)
        {
            screen.Table(
                ["Item", "Change", "Began at step", "Alarm at step", "Alarm on"],
                findings.Changes.Take(MostShown).Select(change => AlarmRow(change, words))
            );
        }

        if (findings.Alarms > MostShown)
        {
            var which = findings.Changes.First().Alarm.LevelAfter is null ? "latest" : "largest";
            screen.WriteLine(Invariant($"These are the {which} {MostShown}. --report ranks and draws every item."));
        }
    }

    private static string[] AlarmRow(Change change, ShopWords words) =>
        [
            change.Alarm.Key,
            Describe(change, words),
            Figure(change.Alarm.ChangedAt),
            Figure(change.Alarm.Step),
            change.Time?.ToString("yyyy-MM-dd", null) ?? NoValue,
        ];
}
