namespace QcdMdp.Logs.Tests.Exports;

/// <summary>
/// One fortnight of random orders, as each kind of system would export it. The truth is summed from the orders.
/// </summary>
internal sealed class SimulatedExports
{
    private const int Days = 14;

    private static readonly DateOnly FirstDay = new(2025, 3, 13);

    private static readonly Product[] Products =
    [
        new("MUG-01", 410100, "Enamel mug", Price: 8.5m),
        new("JUG-07", 410230, "Milk jug", Price: 14m),
        new("TIN-12", 410370, "Tea tin", Price: 6.25m),
        new("POT-03", 420010, "Clay pot", Price: 22m),
        new("CUP-22", 420950, "Egg cup", Price: 3.2m),
    ];

    private readonly List<Line> _lines = [];

    public SimulatedExports(Random random)
    {
        var order = 5000;
        for (var day = 0; day < Days; day++)
        {
            for (var orderOfDay = 0; orderOfDay < 3; orderOfDay++)
            {
                order++;
                var isCancelled = orderOfDay == 1 && day % 3 == 0;
                var time = FirstDay.AddDays(day).ToDateTime(new TimeOnly(9 + (4 * orderOfDay), random.Next(60)));
                var customer = random.Next(6);
                var products = Products.OrderBy(_ => random.Next()).Take(random.Next(1, 4));
                _lines.AddRange(
                    products.Select(
                        (product, i) => new Line(order, i + 1, time, customer, product, random.Next(1, 10), isCancelled)
                    )
                );
            }
        }
    }

    public static Dictionary<string, Func<SimulatedExports, Export>> Kinds { get; } =
        new()
        {
            ["shopify"] = shop => shop.Shopify(),
            ["amazon"] = shop => shop.Amazon(),
            ["woocommerce"] = shop => shop.WooCommerce(),
            ["square"] = shop => shop.Square(),
            ["sap-movements"] = shop => shop.SapMovements(),
            ["sap-billing"] = shop => shop.SapBilling(),
            ["odoo-moves"] = shop => shop.OdooMoves(),
            ["odoo-lines"] = shop => shop.OdooLines(),
            ["movement-words"] = shop => shop.MovementWords(),
            ["delivery-notes"] = shop => shop.DeliveryNotes(),
            ["money-and-volume"] = shop => shop.MoneyAndVolume(),
            ["count-and-price"] = shop => shop.CountAndPrice(),
        };

    private IEnumerable<Line> Sales => _lines.Where(line => !line.IsCancelled);

    private static string Day(DateTime time) => Text($"{time:yyyy-MM-dd}");

    private static string Text(FormattableString text) => FormattableString.Invariant(text);

    private Export Shopify() =>
        Table(
            "Name|Email|Financial Status|Created at|Lineitem quantity|Lineitem name|Lineitem price|Lineitem sku|"
                + "Lineitem taxable|Billing Name|Cancelled at",
            _lines,
            line =>
                $"#{line.Order}|{line.Email}|{line.OnFirst(line.IsCancelled ? "voided" : "paid")}|{line.Stamp} +0100|"
                + $"{line.Units}|{line.Product.Name}|{line.Price}|{line.SkuOrBlank}|true|{line.OnFirst(line.Buyer)}|"
                + line.OnFirst(line.IsCancelled ? line.Stamp : "")
        );

    private Export Amazon() =>
        Table(
            "amazon-order-id|order-item-id|purchase-date|last-updated-date|order-status|"
                + "product-name|sku|quantity|item-price",
            _lines,
            line =>
                $"302-77{line.Order}|6100{line.Order}0{line.Number}|{line.Stamp}|"
                + $"{Day(line.Time.AddDays(line.Order % 3))}|"
                + $"{(line.IsCancelled ? "Cancelled" : "Shipped")}|{line.Product.Name}|"
                + $"{line.Product.Sku}|{line.Units}|{line.Total}"
        );

    private Export WooCommerce() =>
        Table(
            "Order Number|Order Status|Order Date|First Name (Billing)|SKU|Item #|"
                + "Item Name|Quantity (- Refund)|Item Cost",
            _lines,
            line =>
                $"{line.Order}|{(line.IsCancelled ? "Failed" : "Completed")}|{line.Stamp}|{line.Buyer}|"
                + $"{line.SkuOrBlank}|{line.Number}|{line.Product.Name}|{line.Units}|{line.Price}"
        );

    private Export Square() =>
        Table(
            "Date|Time|Item|Qty|Price Point Name|SKU|Gross Sales|Transaction ID|Event Type|Customer Name|Unit",
            Sales,
            line =>
                $"{Day(line.Time)}|{line.Stamp[^8..]}|{line.Product.Name}|{line.Units}.0|Regular|{line.SkuOrBlank}|"
                + $"${line.Total}|T{line.Order}|Payment|{line.Buyer}|ea"
        );

    // Receipts and scrap stand where the other systems have cancelled orders.
    private Export SapMovements() =>
        Table(
            "Posting Date|Movement Type|Plant|Material|Material Description|"
                + "Qty in unit of entry|Unit of Entry|Material Document",
            _lines,
            line =>
            {
                var type = line.IsCancelled ? line.OneOf("101", "551") : line.OneOf("601", "261");
                return $"{Day(line.Time)}|{type}|1000|{line.Product.Number}|{line.Product.Name}|"
                    + $"{line.Units}{(type == "101" ? "" : "-")}|PC|490000{line.Order}";
            }
        );

    private Export SapBilling() =>
        Table(
            "Billing Date|Billing Document|Billing Type|Sold-to|Billing Item|Material|"
                + "Description|Billing Qty|Sales Unit|Net Value",
            Sales,
            line =>
                $"{Day(line.Time)}|9000{line.Order}|F2|20040{line.Customer}|{line.Number}0|{line.Product.Number}|"
                + $"{line.Product.Name}|{line.Units}|PC|{line.Total}"
        );

    private Export OdooMoves() => Table("Date|Reference|Product|From|To|Done|Unit of Measure|Status", _lines, line =>
        {
            const string Delivery = "WH/Stock|Partners/Customers";
            var route = line.IsCancelled ? line.OneOf("Partners/Vendors|WH/Stock", Delivery) : Delivery;
            var status = line.IsCancelled && route == Delivery ? "Cancelled" : "Done";
            return $"{line.Stamp}|WH/MOVE/{line.Order}|[{line.Product.Sku}] {line.Product.Name}|"
                + $"{route}|{line.Units}.00|Units|{status}";
        });

    private Export OdooLines() =>
        Table("Order Reference|Customer|Order Date|Product|Quantity|Quantity On Hand|Order Status", _lines, line =>
            $"S0{line.Order}|{line.Buyer}|{line.Stamp}|{line.Product.Name}|{line.Units}|{line.Product.Number % 97}|"
            + (line.IsCancelled ? "Quotation" : "Sales Order")
        );

    private Export MovementWords() =>
        Table("Datum|Vorgang|Artikel|Menge", _lines, line =>
            $"{Day(line.Time)}|{(line.IsCancelled ? line.OneOf("Wareneingang", "Umlagerung") : "Verkauf")}|"
            + $"{line.Product.Name}|{line.Units}"
        );

    private Export DeliveryNotes() =>
        Table("Date|Reference|Description|Location|Qty", Sales, line =>
            $"{Day(line.Time)}|DN-{line.Order}|{line.Product.Name}|"
            + $"{(line.Order % 5 == 0 ? "Counter" : "")}|{line.Units}"
        );

    private Export MoneyAndVolume() =>
        Table("invoice|date|item_number|item_description|cans_sold|sale_dollars|volume_sold_liters", Sales, line =>
            Text($"I{line.Order}|{Day(line.Time)}|{line.Product.Number}|{line.Product.Name}|")
            + Text($"{line.Units}|{line.Total}|{line.Units * 0.33m}")
        );

    private Export CountAndPrice() =>
        Table("Date|Product|Trays|Price|Sales", Sales, line =>
            $"{Day(line.Time)}|{line.Product.Name}|{line.Units}|{line.Price}|{line.Total}"
        );

    /// <summary>In the header and in each row, a bar parts the cells.</summary>
    private Export Table(string header, IEnumerable<Line> lines, Func<Line, string> row)
    {
        var truth = new Totals(Sales.DistinctBy(line => line.Product).Count(), Days, Sales.Sum(line => line.Units));
        return Export.FromRows([.. lines.Select(row).Prepend(header).Select(cells => cells.Split('|'))], truth);
    }

    private sealed record Product(string Sku, int Number, string Name, decimal Price);

    private sealed record Line(
        int Order,
        int Number,
        DateTime Time,
        int Customer,
        Product Product,
        int Units,
        bool IsCancelled
    )
    {
        public string Stamp => Text($"{Time:yyyy-MM-dd HH:mm:ss}");

        public string Price => Text($"{Product.Price:F2}");

        public string Total => Text($"{Product.Price * Units:F2}");

        public string Buyer => $"Buyer {(char)('A' + Customer)}";

        public string Email => $"buyer{Customer}@example.com";

        public string SkuOrBlank => Product == Products[0] ? "" : Product.Sku;

        public string OnFirst(string cell) => Number == 1 ? cell : "";

        public string OneOf(string first, string second) => Order % 2 == 0 ? first : second;
    }
}
