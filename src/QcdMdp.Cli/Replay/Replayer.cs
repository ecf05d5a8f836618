using System.Reactive;
using QcdMdp.Cli.Terminal;
using QcdMdp.Inventory;
using QcdMdp.Logs;
using QcdMdp.Streaming;

namespace QcdMdp.Cli.Replay;

/// <summary>Takes a log through the controllers. A log with stock is replayed as it happened; one of sales alone is served from a simulated shelf.</summary>
internal sealed class Replayer(Plan plan, DecisionWriter output, Findings findings)
{
    private const int MostNoticesShown = 20;

    private readonly ControllerSet _set = new(plan);

    public void Run(Log log)
    {
        var notices = Observer.Create<Notice>(notice =>
        {
            if (notice.Kind == NoticeKind.Rejected)
            {
                log.Reject(notice.ToString());
            }
            else if (findings.Count(notice.Kind) <= MostNoticesShown)
            {
                ProgressBar.WriteLine(notice.ToString());
            }
        });
        if (log.HasStock)
        {
            foreach (var observation in log.Observations())
            {
                Step(in observation, notices);
            }
            return;
        }

        if (plan.Scenario.Inventory is null)
        {
            throw new UsageException(
                "The log holds sales, but the scenario is a general MDP. Give a log of transitions, or an inventory scenario."
            );
        }
        foreach (var series in log.Series())
        {
            Serve(series);
        }
    }

    // The controller is told the whole demand, whatever its own shelf could have sold.
    private void Serve(DemandSeries series)
    {
        var shelf = new Shelf(plan.For(series.Key).Scenario.Inventory!);
        var order = _set.Step(Observation.Request(series.Key, 0, 0), null).Action;
        for (var index = 0; index < series.Demand.Count; index++)
        {
            if (series.Demand[index] is not { } demand)
            {
                continue;
            }
            var opening = shelf.Stock;
            shelf.Trade(order, demand);
            order = Step(
                shelf.Report(series.Key, index + 1, opening) with
                {
                    Demand = demand,
                    Time = series.Times?[index],
                },
                null
            );
        }

        _set.Remove(series.Key);
    }

    private int Step(in Observation observation, IObserver<Notice>? notices)
    {
        if (_set.Step(in observation, notices) is not { Key: not null } decision)
        {
            return 0;
        }
        output.Write(in decision, observation.Time);
        findings.Add(in observation, in decision);
        return decision.Action;
    }
}
