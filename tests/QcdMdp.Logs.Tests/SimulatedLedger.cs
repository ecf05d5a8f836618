namespace QcdMdp.Logs.Tests;

/// <summary>The monthly ledger of three products at three clinics, and the transitions that it truly holds.</summary>
internal sealed class SimulatedLedger
{
    private const string Header =
        "year,month,region,site_code,site_name,product_code,product_name,"
        + "stock_initial,stock_received,stock_distributed,stock_adjustment,stock_end,"
        + "average_monthly_consumption,stock_ordered";

    private const int MonthCount = 30;

    /// <summary>No item has a row for this month, so the log as a whole has a gap.</summary>
    private const int UnreportedMonth = 17;

    private static readonly DateTimeOffset Start = new(2021, 7, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Random _random;
    private readonly List<string> _rows = [];

    public SimulatedLedger(int seed)
    {
        _random = new Random(seed);
        for (var site = 1; site <= 3; site++)
        {
            for (var product = 1; product <= 3; product++)
            {
                SimulateItem(site, product);
            }
        }
    }

    /// <summary>In order of key, and then of step.</summary>
    public List<Observation> Transitions { get; } = [];

    /// <summary>The ledger with a bar for each line break.</summary>
    public string ShuffledText() => string.Join('|', _rows.OrderBy(_ => _random.Next()).Prepend(Header));

    private void SimulateItem(int site, int product)
    {
        var key = $"C{site}/P{product}";
        var names = $"Region {site % 2},C{site},Clinic {site},P{product},Pill {product}";
        var opening = _random.Next(10);
        var ordered = 0;
        var firstMonth = _random.Next(6);
        for (var month = firstMonth; month < MonthCount; month++)
        {
            var received = _random.Next(ordered + 1);
            var adjustment = OneIn(4) ? _random.Next(-opening, 4) : 0;
            var available = opening + adjustment + received;
            var sold = Math.Min(available, _random.Next(9));
            var closing = available - sold;
            ordered = _random.Next(15);

            var isReported = month == firstMonth || (month != UnreportedMonth && !OneIn(8));
            if (isReported)
            {
                var time = Start.AddMonths(month);
                var step = month - firstMonth + 1;
                var figures = $"{opening},{received},{sold},{adjustment},{closing},4,{ordered}";
                _rows.Add($"{time.Year},{time.Month},{names},{figures}");
                Transitions.Add(new Observation(key, step, opening + adjustment, received, closing) { Time = time });
            }

            opening = closing;
        }
    }

    private bool OneIn(int chances) => _random.Next(chances) == 0;
}
