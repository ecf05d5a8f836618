using MathNet.Numerics.Distributions;
using QcdMdp.Inventory;
using QcdMdp.Streaming;

namespace QcdMdp.Tests.Suppliers;

/// <summary>The controller in closed loop with suppliers who do not keep their word.</summary>
public class SupplierTests
{
    private readonly Notices _notices = [];

    public static TheoryData<string, Telling> Unreliable =>
        [
            .. Carrier
                .ByName.Keys.Skip(1)
                .SelectMany(name => new[] { (name, Telling.Ordered), (name, Telling.OnOrder) }),
            ("late", Telling.Nothing),
            ("short", Telling.Nothing),
            ("lost", Telling.Nothing),
        ];

    internal static Plan PlanFor(InventorySettings shelf) => (Scenarios.Adaptive with { Inventory = shelf }).Plan();

    [Theory]
    [MemberData(nameof(Unreliable))]
    public void A_fill_rate_is_met(string carrier, Telling telling)
    {
        foreach (var (target, reviewPeriod) in new[] { (0.9, 1), (0.95, 1), (0.95, 7) })
        {
            var shop = new SuppliedShop(seed: 11, periods: 3000, _ => 10, _ => Carrier.ByName[carrier])
            {
                ReviewPeriod = reviewPeriod,
            };

            var outcome = shop.Run(
                PlanFor(
                    new()
                    {
                        FillRate = target,
                        LeadTime = 3,
                        ReviewPeriod = reviewPeriod,
                    }
                ),
                telling
            );

            Assert.Equal(target, outcome.FillRate, tolerance: 0.02);
        }
    }

    [Theory]
    [InlineData(1, Telling.Ordered)]
    [InlineData(1, Telling.Nothing)]
    [InlineData(7, Telling.OnOrder)]
    public void A_slower_supplier_is_noticed_once_within_ten_orders(int reviewPeriod, Telling telling)
    {
        var shop = new SuppliedShop(seed: 12, periods: 560, _ => 10, period => period < 280 ? new(2, 2) : new(6, 6))
        {
            ReviewPeriod = reviewPeriod,
        };

        var decisions = shop.Run(
            PlanFor(
                new()
                {
                    FillRate = 0.95,
                    LeadTime = 2,
                    ReviewPeriod = reviewPeriod,
                }
            ),
            telling,
            _notices
        ).Decisions;

        var notice = Assert.Single(_notices);
        Assert.Equal(NoticeKind.SupplierChanged, notice.Kind);
        Assert.Contains("since step 281: the lead time has gone from 2 to 6.", notice.Reason);
        Assert.InRange(decisions[280..(int)notice.Step].Count(decision => decision.Action > 0), 1, 10);
        Assert.Equal(6, decisions[^1].LeadTime.Value, tolerance: 0.2);
    }

    [Fact]
    public void One_that_has_stopped_is_noticed_and_its_orders_are_not_counted_on()
    {
        var shop = new SuppliedShop(
            seed: 13,
            periods: 240,
            _ => 10,
            period => new(2, 2, ChanceOfLoss: period < 210 ? 0 : 1)
        );

        var decisions = shop.Run(PlanFor(new() { FillRate = 0.95, LeadTime = 2 }), Telling.OnOrder, _notices).Decisions;

        Assert.Contains("seems to have stopped", _notices[0].Reason);
        Assert.InRange(_notices[0].Step, 215, 225);
        Assert.True(decisions[^1].Overdue > 0);
        Assert.InRange(decisions.Max(decision => decision.Action), 10, 200);
    }

    [Fact]
    public void Suppliers_that_stay_as_they_are_raise_under_one_notice_in_500_orders()
    {
        var plan = PlanFor(
            new()
            {
                HoldingCost = 1,
                ShortageCost = 9,
                LeadTime = 3,
            }
        );

        var orders = Carrier.ByName.Values.Sum(carrier =>
            new SuppliedShop(seed: 14, periods: 2000, _ => 10, _ => carrier).Run(plan, Telling.Ordered, _notices).Orders
        );

        Assert.InRange(_notices.Count(notice => notice.Kind == NoticeKind.SupplierChanged), 0, orders / 500);
    }

    [Fact]
    public void A_punctual_supplier_costs_the_same_however_orders_are_reported_and_adds_no_fields()
    {
        var shop = new SuppliedShop(seed: 15, periods: 1000, _ => 10, _ => Carrier.ByName["punctual"]);
        var plan = PlanFor(
            new()
            {
                HoldingCost = 1,
                ShortageCost = 9,
                LeadTime = 3,
            }
        );

        var (told, total, untold) = (shop.Run(plan), shop.Run(plan, Telling.OnOrder), shop.Run(plan, Telling.Nothing));

        Assert.Equal(1, told.Cost / untold.Cost, tolerance: 0.005);
        Assert.Equal(1, total.Cost / untold.Cost, tolerance: 0.005);
        Assert.All(untold.Decisions.Concat(total.Decisions), decision =>
            Assert.True(decision is { LeadTime: null, Overdue: null })
        );
        Assert.True(told.Decisions[^1] is { LeadTime: 3, Overdue: 0 });
    }

    [Theory]
    [InlineData(0, Telling.Nothing)]
    [InlineData(3, Telling.Nothing)]
    [InlineData(3, Telling.OnOrder)]
    [InlineData(3, Telling.Ordered)]
    public void Advice_that_is_not_followed_is_not_blamed_on_the_supplier(int leadTime, Telling telling)
    {
        var random = new Random(16);
        var shop = new SuppliedShop(seed: 16, periods: 600, _ => 30, _ => new(leadTime, leadTime));

        var outcome = shop.Run(
            PlanFor(new() { FillRate = 0.95, LeadTime = leadTime }),
            telling,
            _notices,
            overrule: (_, _) => Poisson.Sample(random, 29)
        );

        Assert.Empty(_notices);
        Assert.All(outcome.Decisions, decision =>
            Assert.Equal((leadTime, 0), (decision.LeadTime ?? leadTime, decision.Overdue ?? 0))
        );
    }

    [Fact]
    public void Advice_from_a_trial_in_which_nothing_was_ordered_is_not_taken_for_lost_orders()
    {
        var shop = new SuppliedShop(seed: 17, periods: 400, _ => 30, _ => new(2, 2)) { History = 60 };

        var decisions = shop.Run(PlanFor(new() { FillRate = 0.95, LeadTime = 2 }), Telling.Nothing).Decisions;

        Assert.All(decisions, decision => Assert.Null(decision.LeadTime));
    }

    [Fact]
    public void A_receipt_that_nobody_ordered_gets_a_notice_and_teaches_nothing()
    {
        var controller = PlanFor(new() { FillRate = 0.95, LeadTime = 2 }).CreateController("a");
        var decisions = new List<Decision>();

        // 20 are ordered every other period and come on time. 37 come at step 20, and are only booked as ordered at
        // step 21.
        for (var step = 1; step <= 60; step++)
        {
            var received = (step > 2 && step % 2 == 0 ? 20 : 0) + (step == 20 ? 37 : 0);
            var period = new Observation("a", step, 50, received, 50)
            {
                Ordered = step == 21 ? 37 : 20 * (1 - (step % 2)),
            };
            controller.TryReceive(period, _notices, out var decision);
            decisions.Add(decision);
        }

        var notice = Assert.Single(_notices);
        Assert.Equal((NoticeKind.UnexpectedReceipt, 20), (notice.Kind, notice.Step));
        Assert.All(decisions, decision => Assert.Equal((2, 0), (decision.LeadTime, decision.Overdue)));
    }

    [Theory]
    [InlineData(Telling.Ordered)]
    [InlineData(Telling.OnOrder)]
    [InlineData(Telling.Nothing)]
    public void A_restart_at_every_step_changes_no_decision_and_no_step_allocates(Telling telling)
    {
        var plan = PlanFor(new() { FillRate = 0.95, LeadTime = 3 });
        var outcome = new SuppliedShop(seed: 18, periods: 300, _ => 100, _ => Carrier.ByName["all three"]).Run(
            plan,
            telling,
            _notices
        );
        var restarted = plan.CreateController("a");

        foreach (var (observation, expected) in outcome.Observations.Zip(outcome.Decisions))
        {
            restarted = plan.RestoreController("a", restarted.Save());
            Assert.Equal(expected, restarted.Observe(observation));
        }

        Assert.Contains(outcome.Decisions, decision => decision.Overdue > 0);
        Observation[] observations = [.. outcome.Observations];
        Allocation.AssertNone(
            () => plan.CreateController("a"),
            steady =>
            {
                foreach (var observation in observations)
                {
                    steady.Observe(observation);
                }
            }
        );
    }

    [Fact]
    public void Orders_that_never_come_do_not_make_the_state_grow()
    {
        var controller = PlanFor(new() { FillRate = 0.95, LeadTime = 3 }).CreateController("a");
        int SizeAfter(int firstStep)
        {
            for (var step = firstStep; step < firstStep + 1000; step++)
            {
                controller.Observe(new Observation("a", step, 0, 0, 0) { Ordered = 5, Demand = 5 });
            }

            return controller.Save().Length;
        }

        Assert.InRange(SizeAfter(1) - SizeAfter(1001), -2, 2);
    }
}
