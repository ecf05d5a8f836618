using System.CommandLine;
using QcdMdp.Logs;
using QcdMdp.Logs.Stock;

namespace QcdMdp.Cli.Commands;

/// <summary>The flags that name a stock list and its columns.</summary>
/// <param name="command">The command that takes them.</param>
/// <param name="purpose">What it wants the list for.</param>
internal sealed class StockFlags(CommandWithExample command, string purpose)
{
    private readonly Option<string?> _path = command.Flag<string?>("--stock", purpose, "FILE");
    private readonly Option<string?> _key = command.Flag<string?>(
        "--stock-key",
        "The stock list's columns that name an item",
        "COLUMNS"
    );
    private readonly Option<string?> _onHand = command.Flag<string?>(
        "--on-hand",
        "Its column of stock on hand",
        "COLUMN"
    );
    private readonly Option<string?> _onOrder = command.Flag<string?>(
        "--on-order",
        "Its column of units on order",
        "COLUMN"
    );
    private readonly Option<string[]> _unavailable = command.Flag<string[]>(
        "--unavailable",
        "Its columns of units on hand that cannot be sold",
        "COLUMNS"
    );
    private readonly Option<string[]> _ignore = command.Flag<string[]>(
        "--stock-ignore",
        "Its columns that mean nothing for the order",
        "COLUMNS"
    );

    public string? Path(ParseResult parsed) => parsed.GetValue(_path);

    public IReadOnlyList<string>? Key(ParseResult parsed) =>
        parsed.GetValue(_key)?.Split(',', StringSplitOptions.TrimEntries);

    /// <returns>Null if no list is named.</returns>
    public StockList? Read(ParseResult parsed, LogFlags logFlags, Log log)
    {
        if (Path(parsed) is not { } path)
        {
            return null;
        }

        var options = logFlags.ListOptions(parsed, log) with
        {
            Key = Key(parsed),
            OnHand = parsed.GetValue(_onHand),
            OnOrder = parsed.GetValue(_onOrder),
            Unavailable = LogFlags.Columns(parsed.GetValue(_unavailable)),
            Ignore = LogFlags.Columns(parsed.GetValue(_ignore)),
        };
        return logFlags.ReadOrAsk(
            parsed,
            chosen => StockList.Read(path, log.Series().Select(item => item.Key), chosen?.StockOptions ?? options),
            (stock, profile) =>
            {
                log.SaveProfile(profile);
                stock.SaveProfile(profile);
            }
        );
    }
}
