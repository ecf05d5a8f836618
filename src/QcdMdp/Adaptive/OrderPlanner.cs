namespace QcdMdp.Adaptive;

/// <summary>The ordering half of the adaptive controller: from a belief and a shelf to an order, or a probe.</summary>
/// <param name="learner">The belief.</param>
/// <param name="supply">The stock and the orders.</param>
/// <param name="account">Under a fill rate: how the orders so far stand against it.</param>
internal readonly ref struct OrderPlanner(DemandLearner learner, Supply supply, FillAccount account)
{
    private readonly Supply _supply = supply;

    private AdaptivePlan Plan => learner.Plan;

    /// <summary>The order, and whether it is larger than the belief alone calls for.</summary>
    public (OrderChoice Choice, bool IsProbe) Choose()
    {
        ref readonly var belief = ref learner.Belief;
        var hasHistory = !belief.Levels.IsEmpty;
        var nominal = hasHistory ? OrderFor(levelRatio: 1) : FirstOrder();
        var probeRatio = hasHistory && Plan.Probing ? ProbeRule.LevelRatio(in belief, Plan) : 1;
        if (probeRatio > 1 && OrderFor(probeRatio) is var probe && probe.Order > nominal.Order)
        {
            return (probe, IsProbe: true);
        }

        var wouldStayEmpty = nominal.Order == 0 && _supply.Position == 0 && Plan.OrderRule.SalesPay;
        if (wouldStayEmpty && (!hasHistory || (Plan.Probing && ProbeRule.IsTimeToLookAgain(in belief, Plan))))
        {
            var smallest = Plan.Shelf.LegalOrder(1, position: 0);
            return (new OrderChoice(smallest, Wanted: 1), IsProbe: smallest > 0);
        }

        return (nominal, IsProbe: false);
    }

    // An item with no history is stocked as the log's new items needed, with much doubt.
    private OrderChoice FirstOrder()
    {
        if (Plan.Prior is not { } prior)
        {
            return default;
        }

        if (Plan.CoverRule is { } rule)
        {
            return rule.Order(_supply, learner.Outlook(), account);
        }

        var level = prior.NewItemLevel * learner.Seasons.Factor(periodsAhead: Plan.Shelf.LeadTime + 1);
        var demand = new Forecast(level, prior.DispersionAt(prior.NewItemLevel));
        var stock = new Moments(_supply.Position, Variance: 0);
        return Plan.OrderRule.Order(demand, stock, _supply.Position, AdaptiveTuning.Orders.MostDoubt);
    }

    // The best order if the level were some multiple of the believed one.
    private OrderChoice OrderFor(double levelRatio)
    {
        if (Plan.CoverRule is { } rule)
        {
            return levelRatio > 1
                ? rule.Probe(_supply, learner.Outlook(), account, levelRatio)
                : rule.Order(_supply, learner.Outlook(), account);
        }

        ref readonly var levels = ref learner.Belief.Levels;
        var seasons = learner.Seasons;
        var due = _supply.Due;
        var stockAtDelivery = new Moments(_supply.Stock, Variance: 0);
        for (var period = 0; period < due.Length; period++)
        {
            var demandThen = levels.Forecast(levelRatio * seasons.FactorOrZero(periodsAhead: period + 1));
            stockAtDelivery = OrderRule.StockAfterPeriod(stockAtDelivery, due[period], demandThen);
        }

        stockAtDelivery += new Moments(_supply.DueLater, Variance: 0);
        var believed = levels.Forecast(seasons.FactorOrZero(periodsAhead: due.Length + 1));
        var demandAtDelivery = new Forecast(believed.Mean * levelRatio, believed.Dispersion);
        var doubt = levels.StandardError / levels.Level;
        return Plan.OrderRule.Order(demandAtDelivery, stockAtDelivery, _supply.Position, doubt);
    }
}
