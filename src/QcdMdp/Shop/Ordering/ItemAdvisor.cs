using QcdMdp.Adaptive;
using QcdMdp.Calendars;
using QcdMdp.Effects;
using QcdMdp.Suppliers;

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

    public OrderAdvice Advise(in Observation request, StockLevel stock, AdviceOptions options)
    {
        var choice = controller.Review(in request, Listed(stock), new(options.Order));
        var words = new PeriodWords(history?.Series.Times, options.Unit);
        var (periodsCovered, risks) = (choice.PeriodsCovered, choice.Risks);
        var nextPeriod = controller.Forecaster.Forecast(periodsAhead: 1);
        var advice = new OrderAdvice
        {
            Key = request.Key,
            Order = choice.Order,
            OnHand = request.State,
            OnOrder = (int)request.UnitsOnOrder!.Value,
            UpTo = choice.UpTo,
            Forecast = choice.Forecast,
            ForecastLow = (int)nextPeriod.Quantile(ShareOutsideRange),
            ForecastHigh = (int)nextPeriod.Quantile(1 - ShareOutsideRange),
            PeriodsCovered = periodsCovered,
            CoveredDemand = Math.Round(controller.Forecaster.ForecastTotal(periodsCovered).Mean, Decimals),
            StockOutChance = Chance(risks.AfterDelivery),
            EarlyStockOutChance = Chance(risks.BeforeDelivery),
            Mode = choice.IsProbe ? Mode.Probe : Mode.Nominal,
            LeadTime = choice.LeadTime ?? controller.Plan.Supplier.Usual,
            Overdue = choice.Overdue,
            Reason = "",
        };
        var doubts = new OrderDoubts(controller, history, advice, words) { IsSettled = options.Order is not null };
        var setAside =
            stock.Unavailable > 0 ? $"; {words.Quantity(stock.Unavailable)} committed or expired do not count" : "";
        var shortfall = (long)request.State + stock.Unavailable - stock.OnHand;
        string[] unmet =
            shortfall > 0
                ? [$"{words.Quantity(shortfall)} more are committed than there are, and the order does not cover those"]
                : [];
        return advice with
        {
            OnHand = stock.OnHand,
            Reason = new OrderReason(plan, controller, history, advice, doubts, words).Text() + setAside,
            Check = [.. doubts.All(), .. unmet],
        };
    }

    public List<OrderOption> Price(in Observation request, StockLevel stock, OrderPrices prices)
    {
        controller.Review(in request, Listed(stock), new(Prices: prices));
        return prices.Sizes.ConvertAll(size => new OrderOption(size.Units, size.Cost, size.Lost, prices.Demand));
    }

    public List<PeriodForecast> Foresee(in Observation request, StockLevel stock)
    {
        var choice = controller.Review(in request, Listed(stock), new());
        var forecaster = controller.Forecaster;
        var coming = new ComingPeriod[choice.PeriodsCovered];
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

    private static BookEntry[]? Listed(StockLevel stock) =>
        stock
            .Orders?.OrderByDescending(order => order.Age)
            .Select(order => new BookEntry
            {
                Units = order.Units,
                Age = (short)Math.Clamp(order.Age, -OpenOrders.MostDated, short.MaxValue),
                IsRest = order.IsRest,
            })
            .ToArray();

    private static double Chance(double chance) => Math.Round(Math.Clamp(chance, 0, 1), Decimals);
}
