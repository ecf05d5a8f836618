using System.CommandLine;

namespace QcdMdp.Cli.Commands;

/// <summary>Has the worker return a key to its start.</summary>
internal sealed class StateResetCommand : StateTool
{
    /// <summary>A worker looks for requests every second, so ten seconds of these mean that none is at work.</summary>
    private const int Looks = 50;

    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(0.2);

    private readonly Argument<string> _key = new("KEY") { Description = "The key" };

    public StateResetCommand()
        : base("reset", "Has the worker return a key to its start, between two batches.", "sku-1 --state state") =>
        Arguments.Add(_key);

    protected override async Task RunAsync(ParseResult parsed, Places places, CancellationToken cancellationToken)
    {
        var key = parsed.GetRequiredValue(_key);
        var archive = places.TheOne;
        if ((await archive.ReadAsync(key, cancellationToken)).Keys().Count == 0)
        {
            throw StateShowCommand.NoSuchKey(archive, key);
        }

        await archive.RequestResetAsync(key, cancellationToken);
        for (var look = 0; look < Looks && places.Folder?.IsInUse != false; look++)
        {
            await Task.Delay(LookInterval, cancellationToken);
            if (!await archive.IsResetWaitingAsync(key, cancellationToken))
            {
                Console.Out.WriteLine($"{MessageText.Quote(key)} has been returned to its start.");
                return;
            }
        }

        Console.Out.WriteLine(
            $"No worker is at work on {MessageText.Quote(key)}. It will be returned to its start as soon as one is."
        );
    }
}
