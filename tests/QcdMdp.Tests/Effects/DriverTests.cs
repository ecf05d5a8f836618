using QcdMdp.Backtesting;
using QcdMdp.Calendars;
using QcdMdp.Forecasting;
using QcdMdp.Hindsight;
using QcdMdp.Inventory;
using QcdMdp.Ordering;
using static QcdMdp.Tests.SampleSales;

namespace QcdMdp.Tests.Effects;

/// <summary>Simulated items sell 30 a day. Each has a week of promotion in every seven, at three times that.</summary>
public class DriverTests
{
    private const int Days = 364;

    private static readonly Scenario WithPromo = Scenarios.Adaptive with { Drivers = ["promo"] };

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    public void A_promotion_is_forecast_at_its_true_size(int items)
    {
        var series = Promoted(items);
        var forecaster = Taught(DemandFit.Learn(series, WithPromo).Scenario, series[0]);

        Assert.Equal(90, forecaster.Forecast(1, [Said("promo", 1)]).Mean, tolerance: 7);
        Assert.Equal(30, forecaster.Forecast(1).Mean, tolerance: 2);
    }

    [Fact]
    public void With_no_fit_a_key_learns_a_driver_for_itself() =>
        Assert.Equal(90, Taught(WithPromo, Promoted(1)[0]).Forecast(1, [Said("promo", 1)]).Mean, tolerance: 12);

    [Fact]
    public void Promotions_that_sold_out_are_floors()
    {
        // Half of the promotions' days would have sold more than 90.
        DemandSeries[] series =
        [
            .. Promoted(6)
                .Select(item =>
                    item with
                    {
                        Demand = [.. item.Demand.Select(units => (int?)Math.Min(units.Value, 90))],
                        InStock = [.. item.Demand.Select(units => units < 90)],
                    }
                ),
        ];

        var forecaster = Taught(DemandFit.Learn(series, WithPromo).Scenario, series[0]);

        Assert.Equal(3, forecaster.Forecast(1, [Said("promo", 1)]).Mean / forecaster.Forecast(1).Mean, tolerance: 0.1);
    }

    [Theory]
    [InlineData("price")]
    [InlineData("PVP")]
    public void A_price_counts_against_the_usual_one_so_inflation_is_no_promotion(string name)
    {
        // Prices rise by 40% in the year. A cut to 0.8 sells 1 / 0.8³ = 1.95 times as much.
        static double Cut(int item, int day) => IsOn(item, day) ? 0.8 : 1;
        static double Price(int item, int day) => (1 + item) * Math.Pow(1.4, day / (double)Days) * Cut(item, day);
        var series = With(name, Price, (item, day) => 30 / Math.Pow(Cut(item, day), 3));

        var forecaster = Taught(DemandFit.Learn(series, WithPromo with { Drivers = [name] }).Scenario, series[0]);

        Assert.Equal(30, forecaster.Forecast(1).Mean, tolerance: 2.5);
        Assert.Equal(30, forecaster.Forecast(1, [Said(name, 1.4)]).Mean, tolerance: 2.5);
        Assert.Equal(58.6, forecaster.Forecast(1, [Said(name, 1.12)]).Mean, tolerance: 5);
        Assert.InRange(forecaster.Forecast(1, [Said(name, 0.0112)]).Mean, 58, 400);
    }

    [Fact]
    public void Steps_of_inflation_are_no_change_even_in_a_log_that_begins_with_a_cut()
    {
        // The list price rises by a fifth every 120 days, the last time four days ago. Only cuts move demand.
        static double Cut(int item, int day) =>
            IsOn(item, day + 14) && day < 350 && (day < 120 || day % 120 > 14) ? 0.8 : 1;
        var series = With(
            "price",
            (item, day) => 2 * Math.Pow(1.2, day / 120) * Cut(item, day),
            (item, day) => 30 / Math.Pow(Cut(item, day), 3)
        );

        var scenario = Scenario.Parse(DemandFit.Learn(series, WithPromo with { Drivers = ["price"] }).ToJson());

        Assert.All(series, item =>
            Assert.Equal(30, Taught(scenario, item).Forecast(1, [Said("price", 3.456)]).Mean, tolerance: 3)
        );
        Assert.Empty(LookBack.FindChanges(series, scenario));
    }

    [Fact]
    public void A_flag_is_one_whatever_its_name()
    {
        var series = With(
            "price cut",
            (item, day) => IsOn(item, day) ? 1 : 0,
            (item, day) => IsOn(item, day) ? 90 : 30
        );

        var scenario = DemandFit.Learn(series, WithPromo with { Drivers = ["price cut"] }).Scenario;

        Assert.Equal(90, Taught(scenario, series[0]).Forecast(1, [Said("price cut", 1)]).Mean, tolerance: 7);
    }

    [Fact]
    public void A_calendar_that_lists_only_its_cuts_does_not_wear_down_the_usual_price()
    {
        var price = new UsualPrice(2);
        for (var day = 0; day < 700; day++)
        {
            price.Learn(day % 21 < 7 ? 1.5 : double.NaN, new DaySpan(day, 1));
        }

        for (var day = 0; day < 3; day++)
        {
            price.Learn(double.NaN, new DaySpan(day, 1));
        }

        Assert.Equal(2, price.Value);
    }

    [Fact]
    public void A_measure_counts_from_its_mean()
    {
        static double Degrees(int item, int day) => 15 + (10 * Math.Sin(day * 0.5));
        var series = With("degrees", Degrees, (item, day) => 30 * Math.Exp(0.04 * (Degrees(item, day) - 15)));

        var forecaster = Taught(DemandFit.Learn(series, WithPromo with { Drivers = ["degrees"] }).Scenario, series[0]);

        Assert.Equal(30, forecaster.Forecast(1).Mean, tolerance: 2);
        Assert.Equal(44.8, forecaster.Forecast(1, [Said("degrees", 25)]).Mean, tolerance: 3);
    }

    [Fact]
    public void A_driver_that_explains_nothing_moves_no_order()
    {
        var series = With("promo", (item, day) => IsOn(item, day) ? 1 : 0, (_, _) => 30);

        var fit = DemandFit.Learn(series, WithPromo);

        Assert.Contains("'promo' explains nothing, so it moves no order.", fit.Notes);
        var forecaster = Taught(fit.Scenario, series[0]);
        Assert.Equal(forecaster.Forecast(1).Quantile(0.9), forecaster.Forecast(1, [Said("promo", 1)]).Quantile(0.9));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_marked_promotion_raises_no_alarm_and_a_shift_during_one_does(bool isFitted)
    {
        // The promotion of item 0 runs from day 294 to day 300.
        const int Shift = 297;
        var steady = Promoted(6);
        var scenario = isFitted ? DemandFit.Learn(steady, WithPromo).Scenario : WithPromo;
        var shifted = With(
            "promo",
            (item, day) => IsOn(item, day) ? 1 : 0,
            (item, day) => (IsOn(item, day) ? 3 : 1) * (day < Shift ? 30 : 60)
        )[0];
        List<Decision> Alarms(Scenario under, DemandSeries item) =>
            Replay(under.Plan().CreateController(item.Key), item).FindAll(decision => decision.Alarm);

        Assert.All(steady, item => Assert.Empty(Alarms(scenario, item)));
        Assert.NotEmpty(Alarms(Scenarios.Adaptive, steady[0]));
        Assert.InRange(Alarms(scenario, shifted)[0].Step, Shift + 1, Shift + 12);
        Assert.Empty(LookBack.FindChanges(steady, DemandFit.Learn(steady, WithPromo).Scenario));
    }

    [Fact]
    public void Later_sales_never_change_an_earlier_order_and_the_drivers_save_much()
    {
        const int Cut = 200;
        var series = Promoted(6);
        DemandSeries[] changed =
        [
            .. series.Select(item =>
                item with
                {
                    Demand = [.. item.Demand.Select((units, day) => day < Cut ? units : 5 * units)],
                }
            ),
        ];

        var result = Backtest.Run(series, WithPromo, new() { WarmUp = 100 });
        var other = Backtest.Run(changed, WithPromo, new() { WarmUp = 100 });

        Assert.Equal(
            result.Items.Select(item => item.Orders.Take(Cut + 1)),
            other.Items.Select(item => item.Orders.Take(Cut + 1))
        );
        Assert.InRange(result.Policies["adaptive"].Cost / result.Policies["without-drivers"].Cost, 0.2, 0.6);
    }

    [Fact]
    public void A_value_that_comes_with_its_sale_is_not_told_ahead()
    {
        var series = new DemandSeries("a", [1, 1, 1])
        {
            Drivers = [new("price", [2, 3, 4]) { IsKnownAhead = false }, new("promo", [0, 1, double.NaN])],
        };

        var observation = series.WithDrivers(new Observation("a", 1, 0, 1, 0), periodsAhead: 9);

        Assert.Equal(
            ["[price, 2] [promo, 1]", "[price, 2]"],
            observation.Ahead.Select(period => string.Join(' ', period))
        );
    }

    [Fact]
    public void A_fitted_scenario_and_a_saved_key_do_the_same_from_their_bytes()
    {
        var series = Promoted(6);
        var calendar = new ShopCalendar([
            new(Date(Days))
            {
                Key = "ITEM-0",
                Drivers = Said("Promo", 1),
                Event = "fair",
            },
            new(Date(Days + 1)) { Closed = true },
        ]);
        var fit = DemandFit.Learn(
            series,
            WithPromo with
            {
                Calendar = calendar,
                Holidays = "DE",
                Inventory = Scenarios.Adaptive.Inventory with { ReviewPeriod = 3 },
            }
        );
        var stock = new StockLevel("item-0", OnHand: 0);

        var advice = History.Learn(fit.Scenario.Plan(), series).Advise(stock);

        Assert.Equal(advice, History.Learn(Scenario.Parse(fit.ToJson()).Plan(), series).Advise(stock));
        Assert.Equal(90 + 0 + 30, advice.CoveredDemand, tolerance: 10);
        Assert.Contains("on promotion on 2 January, about 3 times the usual; closed on 3 January", advice.Reason);
    }

    [Fact]
    public void What_a_key_has_learned_of_a_driver_survives_a_change_of_the_others()
    {
        var item = Promoted(1)[0];
        var saved = Taught(WithPromo, item).Save();

        var restored = new Forecaster(WithPromo with { Drivers = ["price", "Promo"] }, item.Key);
        restored.Restore(saved);

        Assert.Equal(
            Taught(WithPromo, item).Forecast(1, [Said("promo", 1)]).Mean,
            restored.Forecast(1, [Said("Promo", 1)]).Mean
        );
    }

    [Fact]
    public void A_message_comes_before_the_calendar()
    {
        var calendar = new ShopCalendar([
            new(Date(Days)) { Drivers = Said("promo", 1) },
            new(Date(Days + 1)) { Drivers = Said("promo", 1) },
        ]);
        var series = Promoted(6);
        var forecaster = Taught(DemandFit.Learn(series, WithPromo).Scenario with { Calendar = calendar }, series[0]);

        Assert.Equal(30 + 90, forecaster.ForecastTotal(2, [Said("promo", 0)]).Mean, tolerance: 8);
        Assert.Equal(0, forecaster.Forecast(1, [Said("closed", 1)]).Mean);
    }

    [Fact]
    public void A_step_with_drivers_and_a_calendar_allocates_nothing()
    {
        var series = Promoted(6);
        var calendar = new ShopCalendar([new(Date(20)) { Key = "item-0", Factor = 2 }]);
        var plan = DemandFit
            .Learn(series, WithPromo with { Drivers = ["promo", "price"], Calendar = calendar })
            .Scenario.Plan();
        Observation[] steps =
        [
            .. Enumerable
                .Range(1, 50)
                .Select(step => new Observation("item-0", step, 0, 99, 69)
                {
                    Time = Day(step),
                    Drivers = Said("price", 2 - (step % 2)),
                    Ahead = [Said("promo", 1)],
                }),
        ];
        var notices = new Notices();
        void Run(Controller controller)
        {
            foreach (var step in steps)
            {
                controller.TryReceive(
                    step with
                    {
                        State = controller.LastState,
                        Action = 99 - controller.LastState,
                    },
                    notices,
                    out _
                );
            }
        }

        Allocation.AssertNone(() => plan.CreateController("item-0"), Run);
        Assert.Empty(notices);
    }

    [Theory]
    [InlineData("promo", double.NaN, false, "drivers.promo must be a number")]
    [InlineData("factor", -1, false, "drivers.factor must be a number from 0 to 1000")]
    [InlineData(
        "prmo",
        1,
        true,
        "'prmo' is not one of the scenario's drivers, so it is passed over. Did you mean 'promo'?"
    )]
    public void A_wrong_driver_gets_a_notice(string name, double value, bool isDecided, string reason)
    {
        var notices = new Notices();
        var observation = new Observation("a", 1, 0, 5, 1) { Drivers = Said(name, value) };

        Assert.Equal(isDecided, WithPromo.Plan().CreateController("a").TryReceive(observation, notices, out _));
        Assert.StartsWith(reason, Assert.Single(notices).Reason);
    }

    private static DateOnly Date(int day) => DateOnly.FromDateTime(Day(day).Date);

    private static Dictionary<string, double> Said(string name, double value) => new() { [name] = value };

    private static bool IsOn(int item, int day) => day >= 14 && ((day / 7) + item) % 7 == 0;

    private static DemandSeries[] Promoted(int items) =>
        With("promo", (item, day) => IsOn(item, day) ? 1 : 0, (item, day) => IsOn(item, day) ? 90 : 30)[..items];

    private static DemandSeries[] With(string name, Func<int, int, double> valueOf, Func<int, int, double> meanOf) =>
        [
            .. Enumerable
                .Range(0, 6)
                .Select(item =>
                    Series(item, Shop.Poissons(item, Days, day => meanOf(item, day)), Day) with
                    {
                        Drivers = [new(name, [.. Enumerable.Range(0, Days).Select(day => valueOf(item, day))])],
                    }
                ),
        ];
}
