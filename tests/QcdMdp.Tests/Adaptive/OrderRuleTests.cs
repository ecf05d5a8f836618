using MathNet.Numerics.Distributions;
using QcdMdp.Adaptive;
using QcdMdp.Forecasting;
using QcdMdp.Inventory;

namespace QcdMdp.Tests.Adaptive;

/// <summary>The order rule on Poisson demand that it is told, against sums over that distribution.</summary>
public class OrderRuleTests
{
    private static readonly InventorySettings Costs = new() { HoldingCost = 1, ShortageCost = 9 };

    [Theory]
    [InlineData(0.05, 9)]
    [InlineData(0.2, 9)]
    [InlineData(5, 3)]
    [InlineData(10, 9)]
    [InlineData(25, 99)]
    [InlineData(1000, 19)]
    public void With_one_course_it_is_the_newsvendors_quantile(double mean, double shortage)
    {
        var best = Enumerable.Range(0, 2000).First(units => Poisson.CDF(mean, units) >= shortage / (shortage + 1));

        Assert.Equal(best, Order(Costs with { ShortageCost = shortage }, mean), mean < 30 ? 0.0 : 1);
    }

    [Theory]
    [InlineData(1, 0.9)]
    [InlineData(3, 0.99)]
    [InlineData(0.4, 0.95)]
    public void Under_a_fill_rate_it_is_the_least_stock_that_loses_little_enough(double mean, double fillRate)
    {
        double Lost(int stock) =>
            Enumerable.Range(stock, 200).Sum(units => (units - stock) * Poisson.PMF(7 * mean, units));
        var least = Enumerable.Range(0, 100).First(stock => Lost(stock) <= (1 - fillRate) * 7 * mean);

        Assert.Equal(least, Order(new() { FillRate = fillRate, ReviewPeriod = 7 }, mean));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(14)]
    public void Sales_that_are_lost_before_the_delivery_take_nothing_from_it(int stock)
    {
        const double Mean = 6;
        double LostFrom(int units) =>
            Enumerable.Range(units, 60).Sum(demand => (demand - units) * Poisson.PMF(Mean, demand));
        double Lost(int order) =>
            Enumerable
                .Range(0, 60)
                .Sum(first => Poisson.PMF(Mean, first) * LostFrom(Math.Max(0, stock - first) + order));
        var least = Enumerable.Range(0, 100).First(order => Lost(order) <= 0.05 * Mean);

        Assert.Equal(least, Order(new() { FillRate = 0.95, LeadTime = 1 }, Mean, stock), 1.0);
    }

    [Fact]
    public void What_would_be_left_if_demand_fell_back_is_priced_for_as_long_as_it_would_take_to_sell()
    {
        // An even chance of 300 or of the usual. A unit saves 9 half of the time, and is otherwise held until it sells.
        var surge = new Course(Chance: 0.5, Level: 300, Periods: 1, Doubt: 0, PeriodsAfter: 0);

        // At 2 a period, the unit that waits 9 periods is about the twentieth. At 200 a period, none waits so long.
        Assert.InRange(Order(Costs, usual: 2, surprise: surge), 12, 30);
        Assert.InRange(Order(Costs, usual: 200, surprise: surge), 300, 320);
    }

    [Theory]
    [InlineData(0, 1, 8)]
    [InlineData(2, 7, 8)]
    [InlineData(3, 1, 200)]
    public void A_needless_shelf_life_changes_no_order(int leadTime, int reviewPeriod, double mean)
    {
        var shelf = Costs with { LeadTime = leadTime, ReviewPeriod = reviewPeriod };
        var demands = Shop.NegativeBinomials(seed: 1, periods: 400, mean, variance: 3 * mean);
        int[] Orders(InventorySettings terms) =>
            [
                .. Shop.Trade((Scenarios.Adaptive with { Inventory = terms }).Plan(), demands)
                    .Select(period => period.Order),
            ];

        Assert.Equal(Orders(shelf), Orders(shelf with { ShelfLife = 400 }));
    }

    private static int Order(InventorySettings shelf, double usual, int stock = 0, Course? surprise = null)
    {
        var outlook = new Outlook(factors: [], noise: default);
        ((Span<double>)outlook.UsualLevels).Fill(usual);
        outlook.Add(new Course(1 - (surprise?.Chance ?? 0), Level: 0, Periods: 0, Doubt: 0, PeriodsAfter: 0));
        if (surprise is { } course)
        {
            outlook.Add(course);
        }

        var rule = new OrderRule(shelf, discount: 0.99);
        var pipeline = new Pipeline
        {
            Stock = stock,
            Ages = null,
            Open = [],
            Supplier = new() { LeadTime = shelf.LeadTime },
        };
        var cover = pipeline.Cover(in outlook, rule, shelf.ReviewPeriod, new CourseCover[outlook.Courses.Length]);
        return rule.Order(in cover, account: default, curiosity: 1).Order;
    }
}
