using QcdMdp.Cli.Terminal;
using QcdMdp.Fitting;
using QcdMdp.Inventory;
using QcdMdp.Logs;
using QcdMdp.Streaming;

namespace QcdMdp.Cli.Replay;

/// <summary>
/// Takes a log through the controllers. A log with stock is replayed as it happened. One of sales alone is served from
/// a simulated shelf.
/// </summary>
internal sealed class Replayer(Plan plan, DecisionWriter output, Findings findings)
{
    private const int MostNoticesShown = 20;

    /// <summary>Where the plan is fitted as the log goes on: the plan of each period.</summary>
    public StagedPlans? Stages { get; init; }

    public void Run(Log log)
    {
        if (log.HasStock)
        {
            ReplayTransitions(log);
            return;
        }

        if (plan.Scenario.Inventory is null)
        {
            throw new UsageException(
                "The log holds sales, but the scenario is a general MDP. "
                    + "Give a log of transitions, or an inventory scenario."
            );
        }

        foreach (var series in log.Series())
        {
            ServeSales(series);
        }
    }

    private void ReplayTransitions(Log log)
    {
        var controllers = new ControllerSet(plan);
        var batch = new ReplayBatch(
            controllers,
            (observation, decision) => Record(in observation, in decision),
            (notice, row) => Report(notice, log, row)
        );
        var seriesByKey = Stages is null ? null : log.Series().ToDictionary(series => series.Key);
        try
        {
            foreach (var observation in log.Observations())
            {
                // A ledger comes period by period, so all of its keys move to a new plan together.
                if (Stages?.For(seriesByKey![observation.Key], observation.Step) is { } due && due != controllers.Plan)
                {
                    batch.Decide();
                    controllers.ChangePlan(due);
                }

                batch.Add(in observation, log.LastRow());
            }
        }
        finally
        {
            // The rows before one that stops the reading still get their decisions.
            batch.Decide();
        }
    }

    // The controller is told the whole demand, whatever its own shelf could have sold.
    private void ServeSales(DemandSeries series)
    {
        var planInUse = Stages?.For(series, step: 0) ?? plan;
        var controller = planInUse.CreateController(series.Key);
        var shelf = new RecordedShelf(series, plan.For(series.Key).Scenario.Inventory!, ReportedDemand.Whole);
        controller.TryReceive(shelf.Request(), notices: null, out var decision);
        while (shelf.Trade(decision.Action) is { } period)
        {
            if (Stages?.For(series, period.Step) is { } due && due != planInUse)
            {
                planInUse = due;
                controller = due.RestoreController(series.Key, controller.Save());
            }

            if (controller.TryReceive(in period, notices: null, out decision))
            {
                Record(in period, in decision);
            }
        }
    }

    private void Record(in Observation observation, in Decision decision)
    {
        output.Write(in decision, observation.Time);
        findings.Add(in observation, in decision);
    }

    private void Report(Notice notice, Log log, (string File, long Line) row)
    {
        if (notice.Kind == NoticeKind.Rejected)
        {
            log.Reject(row, notice.ToString());
            return;
        }

        // A ledger's adjustments land in the state by design, and its summary counts them and any jumps.
        if (notice.Kind == NoticeKind.StateMismatch && log.Layout == LogLayout.Ledger)
        {
            return;
        }

        findings.Add(notice.Kind);
        if (findings.Notices[notice.Kind] <= MostNoticesShown)
        {
            ProgressBar.WriteLine(notice.ToString());
        }
    }
}
