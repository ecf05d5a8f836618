using MathNet.Numerics.Distributions;

namespace QcdMdp.Tests.Suppliers;

/// <summary>What a plant says of its orders.</summary>
public enum Telling
{
    Ordered,
    OnOrder,
    Nothing,
}

/// <summary>A simulated supplier. What it does not send stays open in the shop's books.</summary>
/// <param name="Shortest">Its shortest lead time.</param>
/// <param name="Longest">Its longest. All between are equally likely.</param>
/// <param name="ChanceOfHalf">That it sends half of an order, and never the rest.</param>
/// <param name="ChanceOfLoss">That it sends nothing.</param>
internal sealed record Carrier(int Shortest, int Longest, double ChanceOfHalf = 0, double ChanceOfLoss = 0)
{
    public static Dictionary<string, Carrier> ByName { get; } =
        new()
        {
            ["punctual"] = new(3, 3),
            ["late"] = new(2, 8),
            ["short"] = new(3, 3, ChanceOfHalf: 0.3),
            ["lost"] = new(3, 3, ChanceOfLoss: 0.25),
            ["all three"] = new(2, 8, ChanceOfHalf: 0.2, ChanceOfLoss: 0.15),
        };
}

/// <summary>
/// A closed loop with an unreliable supplier, written apart from the product's own. Every policy meets the same luck.
/// </summary>
internal sealed class SuppliedShop
{
    private readonly int[] _demands;
    private readonly (int LeadTime, double Share)[] _luck;

    public SuppliedShop(int seed, int periods, Func<int, double> meanIn, Func<int, Carrier> carrierIn)
    {
        var random = new Random(seed);
        _demands = [.. Enumerable.Range(0, periods).Select(period => Poisson.Sample(random, meanIn(period)))];
        _luck =
        [
            .. Enumerable
                .Range(0, periods)
                .Select(carrierIn)
                .Select(carrier =>
                {
                    var share = random.NextDouble() < carrier.ChanceOfHalf ? 0.5 : 1;
                    return (
                        random.Next(carrier.Shortest, carrier.Longest + 1),
                        random.NextDouble() < carrier.ChanceOfLoss ? 0 : share
                    );
                }),
        ];
    }

    public double ShortageCost { get; init; } = 9;

    public bool CustomersWait { get; init; }

    public int ReviewPeriod { get; init; } = 1;

    /// <summary>The first period that is scored.</summary>
    public int FirstScored { get; init; } = 200;

    /// <summary>The first periods, whose demand is seen in full and in which nothing is ordered.</summary>
    public int History { get; init; }

    public IReadOnlyList<int> Demands => _demands;

    public Outcome Run(
        Plan plan,
        Telling telling = Telling.Ordered,
        Notices notices = null,
        Func<int, int, int> overrule = null
    )
    {
        var controller = plan.CreateController("a");
        List<Observation> observations = [Observation.Request("a", step: 0, state: 0)];
        List<Decision> decisions = [controller.Observe(observations[0])];
        var outcome = Trade(
            (period, _, _) => overrule?.Invoke(period, decisions[^1].Action) ?? decisions[^1].Action,
            (period, report) =>
            {
                report = report with
                {
                    Ordered = telling == Telling.Ordered ? report.Ordered : null,
                    OnOrder = telling == Telling.OnOrder ? report.OnOrder : null,
                    Demand = period < History ? _demands[period] : null,
                };
                controller.TryReceive(report, notices, out var decision);
                observations.Add(report);
                decisions.Add(decision);
            }
        );
        return outcome with { Observations = observations, Decisions = decisions };
    }

    /// <summary>Orders up to a level, at most a cap at a time, and writes an order off at some age.</summary>
    public Outcome RunOrderUpTo(Func<int, double> levelIn, Func<int, double> capIn, int writeOffAge) =>
        Trade(
            (period, stock, open) =>
            {
                var position = stock;
                for (var placed = Math.Max(0, period - writeOffAge + 1); placed < period; placed++)
                {
                    position += open[placed];
                }

                return period % ReviewPeriod == 0
                    ? (int)Math.Clamp(Math.Round(levelIn(period)) - position, 0, Math.Round(capIn(period)))
                    : 0;
            },
            report: null
        );

    private Outcome Trade(Func<int, int, int[], int> orderIn, Action<int, Observation> report)
    {
        var open = new int[_demands.Length];
        var arriving = new List<(int Placed, int Units)>[_demands.Length];
        var (stock, onOrder, cost, demanded, served, orders) = (0, 0, 0.0, 0L, 0L, 0);
        for (var period = 0; period < _demands.Length; period++)
        {
            var order = period < History ? 0 : orderIn(period, stock, open);
            var (leadTime, share) = _luck[period];
            (open[period], onOrder, orders) = (order, onOrder + order, orders + Math.Sign(order));
            if (order > 0 && period + leadTime < _demands.Length)
            {
                (arriving[period + leadTime] ??= []).Add((period, (int)Math.Ceiling(share * order)));
            }

            var (opening, received) = (stock, 0);
            foreach (var (placed, units) in arriving[period] ?? [])
            {
                (open[placed], onOrder, received) = (open[placed] - units, onOrder - units, received + units);
            }

            var demand = period < History ? 0 : _demands[period];
            var sold = Math.Clamp(opening + received, 0, demand);
            stock = opening + received - (CustomersWait ? demand : sold);
            if (period >= FirstScored)
            {
                cost += Math.Max(0, stock) + (ShortageCost * (CustomersWait ? Math.Max(0, -stock) : demand - sold));
                (demanded, served) = (demanded + demand, served + sold);
            }

            report?.Invoke(
                period,
                new Observation("a", period + 1, opening, received, stock) { Ordered = order, OnOrder = onOrder }
            );
        }

        return new Outcome(cost / (_demands.Length - FirstScored), (double)served / demanded, orders);
    }

    internal sealed record Outcome(double Cost, double FillRate, int Orders)
    {
        /// <summary>By step, from 0.</summary>
        public List<Observation> Observations { get; init; }

        public List<Decision> Decisions { get; init; }
    }
}
