using System.CommandLine;
using QcdMdp.Cli.Orders;
using QcdMdp.Logs;
using QcdMdp.Logs.Stock;

namespace QcdMdp.Cli.Commands;

/// <summary>The flag that names a list of purchases.</summary>
internal sealed class PurchasesFlag(CommandWithExample command)
{
    private readonly Option<string?> _path = command.Flag<string?>(
        "--purchases",
        "Purchase-order lines. Past ones teach lead times, and open ones are on order",
        "FILE"
    );

    public string? Path(ParseResult parsed) => parsed.GetValue(_path);

    public PurchaseList? Read(ParseResult parsed, Log log, StockOptions options)
    {
        if (Path(parsed) is not { } path)
        {
            return null;
        }

        var keys = log.Series().Select(item => item.Key).ToList();
        var next = LogDates.DayAfter(log.Summary)
            ?? throw new UsageException(
                $"{_path.Name} has dates, but the log has none. Leave it out, and give --lead-times."
            );
        return PurchaseList.Read(path, keys, lastDay: next.AddDays(-1), options);
    }
}
