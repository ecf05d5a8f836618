namespace QcdMdp.Logs.Tests;

/// <summary>Four days of two items, as the rows of each layout. A cell is a string, an int or a date.</summary>
internal static class SampleShop
{
    private const int Price = 4;

    private static readonly Item[] Items =
    [
        new("Crème, brûlée", Sold: [2, 0, 1, 3], Received: [5, 0, 0, 1], Stock: [0, 3, 3, 2, 0]),
        new("tea", Sold: [1, 2, 2, 1], Received: [0, 0, 1, 2], Stock: [4, 3, 1, 0, 1]),
    ];

    public static DateTime[] Days { get; } = [.. Enumerable.Range(11, 4).Select(day => new DateTime(2024, 3, day))];

    /// <summary>The header, and then the data.</summary>
    public static List<object[]> Rows(LogLayout layout) =>
        layout switch
        {
            LogLayout.Transitions =>
            [
                ["key", "step", "time", "state", "action", "nextState"],
                .. EachDayAndItem(TransitionRow),
            ],
            LogLayout.Ledger =>
            [
                ["date", "item", "opening", "received", "issued", "closing"],
                .. EachDayAndItem(LedgerRow),
            ],
            LogLayout.Sales =>
            [
                ["date", "item", "sold"],
                .. EachDayAndItem(SalesRow),
            ],
            LogLayout.Transactions =>
            [
                ["date", "product", "price"],
                .. EachDayAndItem(RowPerUnit).SelectMany(rows => rows),
            ],
            LogLayout.ItemsDown =>
            [
                ["item", .. Days],
                .. Items.Select(RowOfItem),
            ],
            LogLayout.ItemsAcross =>
            [
                ["date", .. Items.Select(item => item.Name)],
                .. Days.Select(RowOfDay),
            ],
            _ => throw new ArgumentOutOfRangeException(nameof(layout), layout, "Add a sample of this layout."),
        };

    private static IEnumerable<T> EachDayAndItem<T>(Func<int, Item, T> select) =>
        Enumerable.Range(0, Days.Length).SelectMany(day => Items.Select(item => select(day, item)));

    private static object[] TransitionRow(int day, Item item) =>
        [item.Name, day + 1, Days[day], item.Stock[day], item.Received[day], item.Stock[day + 1]];

    private static object[] LedgerRow(int day, Item item) =>
        [Days[day], item.Name, item.Stock[day], item.Received[day], item.Sold[day], item.Stock[day + 1]];

    private static object[] SalesRow(int day, Item item) => [Days[day], item.Name, item.Sold[day]];

    private static IEnumerable<object[]> RowPerUnit(int day, Item item) =>
        Enumerable.Repeat<object[]>([Days[day], item.Name, Price], item.Sold[day]);

    private static object[] RowOfItem(Item item) => [item.Name, .. item.Sold];

    private static object[] RowOfDay(DateTime date, int day) => [date, .. Items.Select(item => item.Sold[day])];

    /// <summary>Figures by day. The stock is that of each morning, and lastly of the final evening.</summary>
    private sealed record Item(string Name, int[] Sold, int[] Received, int[] Stock);
}
