using System.Globalization;

namespace QcdMdp.Logs.Tests.Generated;

/// <summary>
/// An export, and what each of its items really sold, as "3 0 5" with the items in order of that text.
/// </summary>
internal sealed record GeneratedExport(string Shape, string Text, string[] Truth);

/// <summary>
/// Simulates a shop, and writes what it sold in one of many shapes, with decoys, in a dialect's words.
/// </summary>
internal sealed class ExportGenerator
{
    private static readonly (string Date, char Delimiter, string Mark)[] Notations =
    [
        ("yyyy-MM-dd", ',', "."),
        ("dd.MM.yyyy", ';', ","),
        ("MM/dd/yyyy", ',', "."),
        ("dd/MM/yyyy", '\t', "."),
    ];

    private readonly Dialect _words;
    private readonly Random _random;
    private readonly (string Date, char Delimiter, string Mark) _notation;
    private readonly DateOnly _first;
    private readonly int _days;
    private readonly int _stores;
    private readonly Item[] _items;
    private readonly List<Line> _lines = [];

    public ExportGenerator(Dialect words, Random random)
    {
        (_words, _random) = (words, random);
        _notation = Notations[random.Next(Notations.Length)];
        _first = new DateOnly(2025, 2, 3).AddDays(random.Next(200));
        _days = random.Next(28, 50);
        _stores = Sometimes(0.2) ? 2 : 1;
        var hasNumericCodes = Sometimes(0.3);
        _items =
        [
            .. words
                .Name.Skip(1)
                .Take(random.Next(4, 9))
                .Select(
                    (name, index) =>
                        new Item(
                            index,
                            hasNumericCodes ? $"{40_000 + (index * 731)}" : $"K{index + 1}-{random.Next(100, 999)}",
                            name,
                            random.Next(120, 2500) / 100m,
                            Size: 6 * random.Next(1, 5)
                        )
                ),
        ];
    }

    public static string[] Shapes { get; } =
    ["lines", "lines", "statuses", "movements", "units", "daily", "daily", "across", "down", "ledger"];

    private bool HasStores => _stores > 1;

    public GeneratedExport Write(string shape)
    {
        Simulate(isOneUnitALine: shape == "units");
        var table = shape switch
        {
            "daily" => Daily(),
            "ledger" => Ledger(),
            "across" => Across(),
            "down" => Down(),
            _ => Lines(shape),
        };
        var truth = Shelves()
            .Select(shelf => string.Join(' ', Enumerable.Range(0, _days).Select(day => Sold(shelf, day))));
        return new(
            shape,
            string.Join('\n', table.Select(row => string.Join(_notation.Delimiter, row.Select(Quote)))),
            [.. truth.Order(StringComparer.Ordinal)]
        );
    }

    private static List<string[]> Tabulate<T>(
        IEnumerable<T> rows,
        IEnumerable<(string Header, Func<T, object> Cell)> columns
    )
    {
        var kept = columns.DistinctBy(column => column.Header).ToList();
        return
        [
            [.. kept.Select(column => column.Header)],
            .. rows.Select(row => kept.Select(column => $"{column.Cell(row)}").ToArray()),
        ];
    }

    private void Simulate(bool isOneUnitALine)
    {
        var document = _random.Next(1000, 90_000);
        foreach (
            var (day, store) in Enumerable
                .Range(0, _days)
                .SelectMany(day => Enumerable.Range(0, _stores), (day, store) => (day, store))
        )
        {
            for (var (sale, sales) = (0, _random.Next(10, 22)); sale < sales; sale++)
            {
                var receipt = new Receipt(
                    ++document,
                    day,
                    Minute: 480 + (sale * 30) + _random.Next(30),
                    _random.Next(25),
                    _random.Next(5),
                    _random.Next(6)
                );
                foreach (
                    var item in _items.OrderBy(item => _random.NextDouble() * (3 + item.Index)).Take(_random.Next(1, 4))
                )
                {
                    var units = isOneUnitALine ? 1 : 1 + (int)(-Math.Log(1 - _random.NextDouble()) * 1.1);
                    _lines.Add(new(receipt, new(store, item), units));
                }
            }
        }
    }

    private List<string[]> Lines(string shape)
    {
        var hasClock = Sometimes(0.6);
        var columns = KeyColumns<Line>(line => line.Shelf);
        columns.Add((_words.Date, line => Date(line.Receipt.Day)));
        AddSometimes(columns, hasClock ? 1 : 0, _words.Clock, line =>
            $"{line.Receipt.Minute / 60:00}:{line.Receipt.Minute % 60:00}"
        );
        AddSometimes(columns, shape == "units" ? 0 : 1, _words.Quantity, line => line.Units);
        AddSometimes(columns, 0.7, _words.Document, line => $"R{line.Receipt.Number}");
        AddSometimes(columns, 0.7, _words.Price, line => Money(line.Shelf.Item.Price));
        AddSometimes(columns, 0.7, _words.Money, line => Money(line.Units * line.Shelf.Item.Price));
        AddSometimes(columns, 0.3, _words.Customer, line => $"C{700 + line.Receipt.Customer}");
        AddSometimes(columns, 0.3, _words.Staff, line => $"E{line.Receipt.Staff + 11}");
        AddSometimes(columns, 0.3, _words.Payment[0], line =>
            _words.Payment[1 + (line.Receipt.Payment % (_words.Payment.Length - 1))]
        );
        AddSometimes(columns, 0.2, _words.OfItem, line => line.Shelf.Item.Size);
        AddSometimes(columns, shape == "statuses" ? 1 : 0, _words.Status[0], line =>
            _words.Status[line.IsSale ? 1 : 2]
        );
        AddSometimes(columns, shape == "movements" ? 1 : 0, _words.Movement[0], line =>
            _words.Movement[line.IsSale ? 1 : 2]
        );
        var others = _lines
            .Where(_ => shape is "statuses" or "movements" && Sometimes(0.06))
            .Select(line =>
                line with
                {
                    IsSale = false,
                    Units = shape == "movements" ? 12 * _random.Next(1, 5) : line.Units,
                }
            );
        var isByStore = Sometimes(0.5);
        var rows = _lines
            .Concat(others)
            .OrderBy(line => (line.Receipt.Day, isByStore ? 0 : line.Receipt.Minute, line.Receipt.Number));
        return Tabulate(rows.ToList(), Shuffled(columns));
    }

    private List<string[]> Daily()
    {
        var columns = KeyColumns<(Shelf Shelf, int Day)>(row => row.Shelf);
        var weather = Enumerable.Range(0, _days).Select(_ => _random.Next(4, 60)).ToArray();
        columns.Add((_words.Date, row => Date(row.Day)));
        columns.Add((_words.Sold, row => Sold(row.Shelf, row.Day)));
        AddSometimes(columns, 0.5, _words.Money, row => Money(Sold(row.Shelf, row.Day) * row.Shelf.Item.Price));
        AddSometimes(columns, 0.3, _words.Price, row => Money(row.Shelf.Item.Price));
        AddSometimes(columns, 0.4, _words.OtherCount, _ => _random.Next(40));
        AddSometimes(columns, 0.4, _words.OfDay, row => weather[row.Day]);
        AddSometimes(columns, 0.3, _words.OfItem, row => row.Shelf.Item.Size);
        return Tabulate(ShelfDays(), Shuffled(columns));
    }

    private List<string[]> Ledger()
    {
        var stock = Shelves().ToDictionary(shelf => shelf, _ => 60);
        var rows = ShelfDays()
            .Select(row =>
            {
                var (opening, sold) = (stock[row.Shelf], Sold(row.Shelf, row.Day));
                var received = opening < sold + 20 ? 24 * (2 + (sold / 24)) : 0;
                return (
                    row.Shelf,
                    row.Day,
                    Opening: opening,
                    Received: received,
                    Sold: sold,
                    Closing: stock[row.Shelf] = opening + received - sold
                );
            });
        var columns = KeyColumns<(Shelf Shelf, int Day, int Opening, int Received, int Sold, int Closing)>(row =>
            row.Shelf
        );
        columns.Insert(0, (_words.Date, row => Date(row.Day)));
        columns.AddRange(
            (_words.Opening, row => row.Opening),
            (_words.Received, row => row.Received),
            (_words.Sold, row => row.Sold),
            (_words.Closing, row => row.Closing)
        );
        AddSometimes(columns, 0.3, _words.Price, row => Money(row.Shelf.Item.Price));
        return Tabulate([.. rows], columns);
    }

    private List<string[]> Across()
    {
        List<(string, Func<(int Day, int Store), object>)> columns = [(_words.Date, row => Date(row.Day))];
        AddSometimes(columns, HasStores ? 1 : 0, _words.Store[0], row => _words.Store[1 + row.Store]);
        columns.AddRange(
            _items.Select<Item, (string, Func<(int Day, int Store), object>)>(item =>
                (item.Name, row => Sold(new(row.Store, item), row.Day))
            )
        );
        return Tabulate(ShelfDays().Select(row => (row.Day, row.Shelf.Store)).Distinct(), columns);
    }

    private List<string[]> Down()
    {
        var columns = KeyColumns<Shelf>(shelf => shelf);
        AddSometimes(columns, 0.3, _words.Price, shelf => Money(shelf.Item.Price));
        columns.AddRange(
            Enumerable
                .Range(0, _days)
                .Select<int, (string, Func<Shelf, object>)>(day => (Date(day), shelf => Sold(shelf, day)))
        );
        return Tabulate(Shelves(), columns);
    }

    private List<(string Header, Func<T, object> Cell)> KeyColumns<T>(Func<T, Shelf> shelfOf)
    {
        var hasCode = Sometimes(0.6);
        var columns = new List<(string, Func<T, object>)>();
        AddSometimes(columns, HasStores ? 1 : 0, _words.Store[0], row => _words.Store[1 + shelfOf(row).Store]);
        AddSometimes(columns, hasCode ? 1 : 0, _words.Code, row => shelfOf(row).Item.Code);
        AddSometimes(columns, hasCode ? 0.6 : 1, _words.Name[0], row => shelfOf(row).Item.Name);
        AddSometimes(columns, 0.3, _words.Category, row => $"G{shelfOf(row).Item.Index % 2}");
        return columns;
    }

    private void AddSometimes<T>(
        List<(string, Func<T, object>)> columns,
        double chance,
        string header,
        Func<T, object> cell
    )
    {
        if (Sometimes(chance))
        {
            columns.Add((header, cell));
        }
    }

    private List<T> Shuffled<T>(List<T> columns) => [.. columns.OrderBy(_ => _random.Next())];

    private bool Sometimes(double chance) => _random.NextDouble() < chance;

    private IEnumerable<Shelf> Shelves() =>
        Enumerable.Range(0, _stores).SelectMany(_ => _items, (store, item) => new Shelf(store, item));

    private IEnumerable<(Shelf Shelf, int Day)> ShelfDays() =>
        Enumerable.Range(0, _days).SelectMany(_ => Shelves(), (day, shelf) => (shelf, day));

    private int Sold(Shelf shelf, int day) =>
        _lines.Where(line => line.Receipt.Day == day && line.Shelf == shelf).Sum(line => line.Units);

    private string Date(int day) => _first.AddDays(day).ToString(_notation.Date, CultureInfo.InvariantCulture);

    private string Money(decimal amount) =>
        amount.ToString("0.00", CultureInfo.InvariantCulture).Replace(".", _notation.Mark);

    private string Quote(string cell) =>
        cell.Contains(_notation.Delimiter) || cell.Contains('"') ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell;

    private sealed record Item(int Index, string Code, string Name, decimal Price, int Size);

    private sealed record Shelf(int Store, Item Item);

    private sealed record Receipt(int Number, int Day, int Minute, int Customer, int Staff, int Payment);

    private sealed record Line(Receipt Receipt, Shelf Shelf, int Units, bool IsSale = true);
}
