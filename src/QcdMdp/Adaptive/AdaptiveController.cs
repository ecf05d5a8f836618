using System.Runtime.InteropServices;
using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>The paper's three modes for inventory whose regimes are unknown: order for the belief, probe when stock hides it, switch on a shift.</summary>
internal sealed class AdaptiveController(AdaptivePlan plan) : Controller
{
    private const string RegimeName = "learned";

    // A run of stock-outs this improbable, in nats, starts probing whatever the statistic.
    private const double Suspicious = 5.6;
    private const double WaitPerLostSale = 25;
    private const double LongestWait = 120;

    // The variance guessed for a hidden period is partly the old estimate over again, so it counts for less than one that was seen.
    private const double UnseenWeight = 0.6;

    private readonly Calendar _calendar = new(plan.Seasonality);
    private readonly OutstandingOrders? _orders =
        plan.Rule.Settings.LeadTime > 0 ? new(plan.Rule.Settings.LeadTime) : null;
    private Belief _belief;

    public override double Statistic => _belief.Watch.Statistic;

    /// <summary>The seasonal factor that the controller now holds for some period.</summary>
    public double FactorAt(long step, DateTimeOffset? time) => _calendar.FactorAt(step, time);

    internal override bool Accept(in Observation observation, out Decision decision)
    {
        if (observation.Reset)
        {
            _belief = default;
            _calendar.Clear();
            _orders?.Clear();
        }

        var step = observation.Step;
        var stock = observation.NextState ?? observation.State;
        _calendar.MoveTo(step, step - LastStep, observation.Time, observation.Action.HasValue);
        var position = stock + (_orders?.Advance(step - LastStep, observation.OnOrder) ?? 0);
        LastStep = step;
        Alarm = false;
        var sold = observation.State + observation.Action.GetValueOrDefault() - stock;
        var possible = observation.Demand is null ? sold >= 0 : observation.Demand >= sold;
        if (observation.Action.HasValue && possible)
        {
            Learn(step, observation.Demand ?? sold, observation.Demand is null && stock == 0);
        }

        var shift = Alarm ? Switch() : default;
        var action = Order(stock, position);
        _orders?.Place(action);
        decision = new Decision
        {
            Key = observation.Key,
            Step = step,
            State = stock,
            Action = action,
            Mode = Mode,
            Regime = RegimeName,
            Statistic = Statistic,
            Alarm = Alarm,
            ChangedAt = Alarm ? shift.Step : null,
            LevelBefore = Alarm ? shift.Before : null,
            LevelAfter = Alarm ? shift.After : null,
        };
        return possible;
    }

    private protected override string? ModelRefusal(in Observation observation) =>
        plan.Rule.Settings.Refusal(in observation);

    private protected override void SaveBelief(BinaryWriter writer)
    {
        writer.Write(MemoryMarshal.AsBytes(new Span<Belief>(ref _belief)));
        _calendar.Save(writer);
        OutstandingOrders.Save(_orders, writer);
    }

    private protected override void LoadBelief(BinaryReader reader)
    {
        reader.ReadExactly(MemoryMarshal.AsBytes(new Span<Belief>(ref _belief)));
        _calendar.Load(reader);
        OutstandingOrders.Load(_orders, reader);
    }

    private void Learn(long step, double sold, bool emptied)
    {
        ref var belief = ref _belief;
        if (emptied && sold == 0)
        {
            belief.BlindPeriods++;
            return;
        }

        var factor = _calendar.Factor(0);
        belief.BlindPeriods = 0;
        belief.StockOuts = emptied ? belief.StockOuts + 1 : 0;
        belief.LastSales = sold / factor;
        var demand = sold;
        var unseen = 0.0;
        if (belief.WholePeriods == 0)
        {
            // Until the shelf has once outlasted demand, all that is known is a floor, and the latest is the best.
            belief.Levels = default;
        }
        else
        {
            var forecast = belief.Levels.Forecast(factor);
            if (emptied)
            {
                (demand, unseen) = forecast.AtLeast(sold);
            }
            belief.Surprise = emptied ? belief.Surprise - Math.Log(forecast.Tail(sold)) : 0;

            // One spike counts only so far. A second in a row counts in full.
            var most = forecast.Mean + (4 * (forecast.Deviation + forecast.Dispersion));
            belief.Spikes = demand > most ? belief.Spikes + 1 : 0;
            demand = belief.Spikes == 1 && belief.StockOuts == 0 && belief.WholePeriods > 3 ? most : demand;

            // An alarm states the new level, so it waits a few periods for the shelf to outlast demand.
            var ceiling = emptied && belief.StockOuts < 8 ? plan.Thresholds.Alarm : double.PositiveInfinity;
            belief.Watch.Update(step, sold, emptied, demand, factor, belief.Levels.Dispersion, ceiling);
            Alarm = Statistic > plan.Thresholds.Alarm;
        }

        belief.WholePeriods += emptied ? 0 : 1;
        belief.Levels.Learn(demand, unseen * UnseenWeight, factor);
        if (belief.WholePeriods > 0)
        {
            _calendar.Learn(demand, belief.Levels.Dispersion);
        }
    }

    private (long Step, double Before, double After) Switch()
    {
        var (step, before, after, periods) = _belief.Watch.Shift();

        // The run may begin with a few periods from before the change, which the latest level has already left behind.
        if ((_belief.Levels.Level - after) * Math.Sign(after - before) > 2 * Math.Sqrt(_belief.Levels.Doubt))
        {
            after = _belief.Levels.Level;
            periods = 1;
        }
        _belief.Levels.Restart(after, periods);
        _belief.Watch.Restart();
        return (step, before, after);
    }

    private int Order(int stock, long position)
    {
        var rule = plan.Rule;
        var known = !_belief.Levels.IsEmpty;
        var nominal = known ? OrderFor(1, stock, position) : 0;
        var order = nominal;
        if (known && plan.Probing && ProbeRatio() is > 1 and var ratio)
        {
            order = Math.Max(order, OrderFor(ratio, stock, position));
        }

        // An empty shelf shows nothing. It is stocked again once the wait has outweighed the price of looking.
        if (order == 0 && position == 0 && rule.Pays && (!known || (plan.Probing && _belief.BlindPeriods > Wait())))
        {
            order = rule.Settings.LegalOrder(1, position);
        }

        Mode =
            Alarm ? Mode.Switched
            : order > nominal ? Mode.Probe
            : Mode.Nominal;
        return order;
    }

    private double Wait() =>
        Math.Min(WaitPerLostSale * plan.Rule.PriceOfLooking(_belief.Levels.Forecast(1)), LongestWait - 1);

    // While stock-outs hide a suspected rise: how many times the believed level to stock for. It grows with each one in a row.
    private double ProbeRatio()
    {
        ref var belief = ref _belief;
        var level = belief.Levels.Level;
        var run = Math.Min(belief.StockOuts, 8);
        if (belief.WholePeriods == 0)
        {
            return plan.Rule.Settings.LeadTime == 0 ? run * 0.75 : Math.Min(run, 2);
        }
        if (
            run < 2
            || !(belief.Surprise > Suspicious || (Statistic > plan.Thresholds.Probe && belief.Watch.SuspectsRise))
        )
        {
            return 1;
        }
        var noise = Math.Clamp(Math.Sqrt(belief.Levels.Dispersion / level), 0.1, 0.5);
        return belief.LastSales
            / level
            * Math.Min(2, 1 + (0.3 * noise * double.ExpM1(0.46 * (Math.Min(belief.Surprise, 30) - 4.6))));
    }

    private int OrderFor(double ratio, int stock, long position)
    {
        ref var levels = ref _belief.Levels;
        var expected = ((double)stock, 0.0);
        var due = _orders is null ? [] : _orders.Due;
        for (var i = 0; i < due.Length; i++)
        {
            expected = OrderRule.Project(expected, due[i], levels.Forecast(ratio * _calendar.Factor(i + 1)));
        }
        var forecast = levels.Forecast(_calendar.Factor(due.Length + 1));
        return plan.Rule.Order(
            new Forecast(forecast.Mean * ratio, forecast.Dispersion),
            expected,
            position,
            Math.Sqrt(levels.Doubt) / levels.Level
        );
    }

    /// <summary>Saved as its bytes, so a change to these fields, or to theirs, is a new version of the state format.</summary>
    private struct Belief
    {
        public LevelBank Levels;
        public ShiftWatch Watch;
        public double LastSales;

        // −ln of the probability that the forecasts gave to the present run of stock-outs.
        public double Surprise;

        // Periods whose demand was seen whole; then the present runs of stock-outs, of spikes, and of periods with nothing to sell.
        public long WholePeriods;
        public long StockOuts;
        public long Spikes;
        public long BlindPeriods;
    }
}
