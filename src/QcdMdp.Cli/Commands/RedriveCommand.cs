using System.CommandLine;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using QcdMdp.Cli.Terminal;
using QcdMdp.Hosting.Transport;
using Spectre.Console;

namespace QcdMdp.Cli.Commands;

/// <summary>Lists dead letters by reason, and sends chosen ones again.</summary>
internal sealed partial class RedriveCommand : CommandWithExample
{
    private const int LongestReason = 300;
    private const int LongestBody = 200;

    private readonly SettingFlags _settings;
    private readonly Option<string?> _reason;
    private readonly Option<string[]> _ids;
    private readonly Option<bool> _all;
    private readonly Option<bool> _send;
    private readonly Option<bool> _json;

    public RedriveCommand()
        : base(
            "redrive",
            "Lists the messages that got no decision, by reason, and sends chosen ones again.",
            "--reason capacity --send"
        )
    {
        _reason = Flag<string?>("--reason", "Choose those whose reason has this text", "TEXT");
        _ids = Flag<string[]>("--id", "Choose the one with this id. It may be repeated", "ID");
        _all = Flag<bool>("--all", "Choose every one");
        _send = Flag<bool>(
            "--send",
            "Send those chosen to the input again, and remove them. Otherwise they are only listed"
        );
        _json = Flag<bool>("--json", "Print JSON");
        _settings = new(this);
        _settings.AddBrokers();
        SetAction(RunAsync);
    }

    // Reasons of one kind differ in their figures and in what they quote.
    [GeneratedRegex(@"'[^']*'|-?\d+")]
    private static partial Regex Particulars();

    private static string Excerpt(DeadLetter letter) =>
        MessageText.OneLine(Encoding.UTF8.GetString(letter.Body.Span), LongestBody);

    private static void Summarise(List<Listed> letters, bool asJson)
    {
        var kinds = letters
            .GroupBy(letter => Particulars().Replace(letter.Reason, "…"))
            .Select(kind => new
            {
                Reason = kind.Key,
                Count = kind.Count(),
                Example = kind.First(),
            })
            .OrderByDescending(kind => kind.Count)
            .ToList();
        if (asJson)
        {
            Json.Print(kinds);
            return;
        }

        foreach (var kind in kinds)
        {
            Screen.Out.WriteLine(Invariant($"{kind.Count, 8:N0}  {kind.Example.Reason}"));
        }

        var hint =
            letters.Count == 0 ? "" : " Each line is one reason of its kind. Choose some with --reason, --id or --all.";
        Screen.Out.WriteLine($"{Screen.Counted(letters.Count, "dead letter")}.{hint}");
    }

    private static void List(List<Listed> letters, bool asJson, bool wereSent)
    {
        if (asJson)
        {
            Json.Print(letters);
            return;
        }

        foreach (var letter in letters)
        {
            Screen.Out.WriteLine($"{letter.Id}  {letter.Reason}\n    {letter.Body}");
        }

        var count = Screen.Counted(letters.Count, "dead letter");
        Screen.Out.WriteLine(wereSent ? $"Sent {count} again." : $"{count}. To send them again, add --send.");
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var reason = parsed.GetValue(_reason);
        var ids = parsed.GetValue(_ids) ?? [];
        var sends = parsed.GetValue(_send);
        var hasChoice = reason is not null || ids.Length > 0 || parsed.GetValue(_all);
        if (sends && !hasChoice)
        {
            throw new UsageException("--send needs to know which. Choose them with --reason, --id or --all.");
        }

        var letters = new List<Listed>();
        await VisitAsync(parsed, Visit, cancellationToken);
        if (hasChoice)
        {
            List(letters, parsed.GetValue(_json), sends);
        }
        else
        {
            Summarise(letters, parsed.GetValue(_json));
        }

        bool Visit(DeadLetter letter)
        {
            var isChosen =
                letter.Reason.Contains(reason ?? "", StringComparison.OrdinalIgnoreCase)
                && (ids.Length == 0 || ids.Contains(letter.Id));
            if (isChosen && sends && letter.IsTruncated)
            {
                Console.Error.WriteLine(
                    $"{MessageText.Quote(letter.Id)} was too long to keep whole, so it is left where it is."
                );
                return false;
            }

            if (isChosen)
            {
                letters.Add(
                    new(
                        MessageText.OneLine(letter.Id),
                        MessageText.OneLine(letter.Reason, LongestReason),
                        Excerpt(letter)
                    )
                );
            }

            return isChosen && sends;
        }
    }

    // The host is never started. It only reads and checks the settings as the worker's does.
    private async Task VisitAsync(ParseResult parsed, Func<DeadLetter, bool> visit, CancellationToken cancellationToken)
    {
        var builder = WorkerHost.CreateBuilder(_settings, parsed);
        using var host = builder.Build();
        try
        {
            _ = host.Services.GetRequiredService<Hosting.WorkerSetup>();
            var deadLetters = host.Services.GetRequiredKeyedService<IDeadLetters>(
                WorkerHost.BrokerIn(builder.Configuration)
            );
            await deadLetters.VisitAsync(visit, cancellationToken);
        }
        catch (OptionsValidationException refusal)
        {
            throw _settings.NameTheFlags(refusal, parsed);
        }
    }

    private sealed record Listed(string Id, string Reason, string Body);
}
