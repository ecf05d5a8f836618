using QcdMdp.Adaptive;
using QcdMdp.Calendars;
using QcdMdp.Effects;

namespace QcdMdp.Ordering;

/// <summary>Turns one controller's decision into advice that a planner can check.</summary>
/// <param name="plan">The plan of all items.</param>
/// <param name="controller">The item's controller, at the end of its history.</param>
/// <param name="history">That history. Null for a new item.</param>
internal sealed class ItemAdvisor(Plan plan, AdaptiveController controller, ItemHistory? history)
{
    /// <summary>A range leaves out this share of the outcomes at each end.</summary>
    private const double ShareOutsideRange = 0.1;

    private const int Decimals = 3;

    public OrderAdvice Advise(in Observation request)
    {
        var decision = controller.Review(in request, out var risks);
        var periodsCovered = controller.PeriodsCovered;
        var nextPeriod = controller.Forecaster.Forecast(periodsAhead: 1);
        var advice = new OrderAdvice
        {
            Key = decision.Key,
            Order = decision.Action,
            OnHand = decision.State,
            OnOrder = (int)request.UnitsOnOrder!.Value,
            UpTo = decision.UpTo!.Value,
            Forecast = decision.Forecast!.Value,
            ForecastLow = (int)nextPeriod.Quantile(ShareOutsideRange),
            ForecastHigh = (int)nextPeriod.Quantile(1 - ShareOutsideRange),
            PeriodsCovered = periodsCovered,
            CoveredDemand = Math.Round(controller.Forecaster.ForecastTotal(periodsCovered).Mean, Decimals),
            StockOutChance = Chance(risks.AfterDelivery),
            EarlyStockOutChance = Chance(risks.BeforeDelivery),
            Mode = decision.Mode,
            Reason = "",
        };
        var doubts = new OrderDoubts(controller, history, advice);
        return advice with
        {
            Reason = new OrderReason(plan, controller, history, advice, doubts).Text(),
            Check = [.. doubts.All()],
        };
    }

    public List<PeriodForecast> Foresee(in Observation request)
    {
        controller.Review(in request, out _);
        var forecaster = controller.Forecaster;
        var coming = new ComingPeriod[controller.PeriodsCovered];
        var outlook = forecaster.LookAhead(coming.Length, coming, ahead: null);
        var periods = new List<PeriodForecast>();
        for (var period = 1; period <= coming.Length; period++)
        {
            var days = forecaster.Seasons.Dates.DaysOf(period, coming[period - 1].DaysAhead);
            var effect = forecaster.Effects.Of(days, said: null);
            DateOnly? date = days.Count > 0 ? DaySpan.DateOf(days.First) : null;
            periods.Add(
                new(
                    date,
                    Math.Round(outlook.Total(period, period).Mean, Decimals),
                    Math.Round(effect.ShareOpen * Math.Exp(effect.LogFactor), Decimals)
                )
            );
        }

        return periods;
    }

    private static double Chance(double chance) => Math.Round(Math.Clamp(chance, 0, 1), Decimals);
}
