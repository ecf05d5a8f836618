using MathNet.Numerics.Distributions;

namespace QcdMdp.Benchmarks;

/// <summary>Seeded files for <see cref="Scaling"/>, each of its usual size times the scale.</summary>
internal sealed class ScalingInputs
{
    private const int Items = 1000;
    private const int Days = 730;
    private const int LinesOfOrders = 100_000;
    private const int QueueSteps = 20_000;
    private const int Messages = 500_000;
    private const int DaysOfEvents = 30;

    /// <summary>Items sell from 1 to this many units on an average day.</summary>
    private const int HighestLevel = 20;

    private static readonly DateOnly FirstDay = new(2024, 1, 1);
    private static readonly double[] WeekdayFactors = [0.8, 0.8, 0.8, 0.9, 1.1, 1.5, 1.1];

    private readonly Random _random = new(1);
    private readonly string _folder;

    public ScalingInputs(string folder, int scale)
    {
        _folder = folder;
        var items = Items * scale;
        Sales = Write("sales.csv", DailySales(items).Prepend("date,item,sold"));
        var shelves = Enumerable.Range(0, items).Select(item => $"sku-{item},{_random.Next(HighestLevel)},0");
        Stock = Write("stock.csv", shelves.Prepend("item,onHand,onOrder"));
        OrderLines = Write("orders.csv", Orders(LinesOfOrders * scale, items).Prepend("Order,Date,SKU,Quantity,Price"));
        Queue = Write("queue.csv", QueueLog(QueueSteps * scale).Prepend("step,state,action,nextState,reward"));
        Transitions = Write("steps.jsonl", Workload.Transitions(Messages * scale, items).Select(Workload.Json));
        Events = Write("events.jsonl", SaleEvents(Messages * scale, items));
    }

    public string Sales { get; }

    public string Stock { get; }

    public string OrderLines { get; }

    public string Queue { get; }

    public string Transitions { get; }

    public string Events { get; }

    private string Write(string name, IEnumerable<string> lines)
    {
        var path = Path.Combine(_folder, name);
        File.WriteAllLines(path, lines);
        return path;
    }

    private IEnumerable<string> DailySales(int items) =>
        from day in Enumerable.Range(0, Days)
        from item in Enumerable.Range(0, items)
        let mean = (1 + (item % HighestLevel)) * WeekdayFactors[day % WeekdayFactors.Length]
        select $"{FirstDay.AddDays(day):O},sku-{item},{Poisson.Sample(_random, mean)}";

    private IEnumerable<string> Orders(int count, int items) =>
        from line in Enumerable.Range(0, count)
        let date = FirstDay.AddDays((int)((long)line * Days / count))
        select $"A{line / 2},{date:O},sku-{_random.Next(items)},{_random.Next(1, 4)},4.99";

    private IEnumerable<string> SaleEvents(int count, int items) =>
        from index in Enumerable.Range(0, count)
        let time = FirstDay.ToDateTime(default).AddDays((double)index * DaysOfEvents / count)
        let key = $"sku-{_random.Next(items)}"
        let kind = index % 2 == 0 ? "receipt" : "sale"
        select $$"""{"id":"e{{index}}","key":"{{key}}","time":"{{time:s}}Z","event":"{{kind}}","quantity":1}""";

    /// <summary>A queue with quiet and rush hours, whose servers are chosen at random.</summary>
    private IEnumerable<string> QueueLog(int steps)
    {
        const int LongestQueue = 11;
        const int MostServers = 3;
        const double SwitchChance = 0.01;
        const double QuietArrivals = 0.4;
        const double RushArrivals = 1.5;
        const double ServiceChance = 0.6;
        var isRush = false;
        var waiting = 0;
        for (var step = 1; step <= steps; step++)
        {
            isRush ^= _random.NextDouble() < SwitchChance;
            var servers = _random.Next(1, MostServers + 1);
            var arrived = Poisson.Sample(_random, isRush ? RushArrivals : QuietArrivals);
            var served = Binomial.Sample(_random, ServiceChance, servers);
            var next = Math.Clamp(waiting + arrived - served, 0, LongestQueue);
            yield return $"{step},{waiting},{servers - 1},{next},{-servers - waiting}";
            waiting = next;
        }
    }
}
