using System.CommandLine;
using QcdMdp.Hosting.State;

namespace QcdMdp.Cli.Commands;

/// <summary>Has the worker reset or remove one key.</summary>
internal sealed class StateKeyCommand : StateTool
{
    private readonly Argument<string> _key = new("KEY") { Description = "The key" };
    private readonly StateRequestKind _kind;

    // What the key is afterwards, to follow "has been".
    private readonly string _result;

    private StateKeyCommand(StateRequestKind kind, string description, string result)
        : base(MessageText.KebabCase(kind), description, "sku-1 --state state")
    {
        _kind = kind;
        _result = result;
        Arguments.Add(_key);
    }

    public static StateKeyCommand Reset() =>
        new(
            StateRequestKind.Reset,
            "Has the worker return a key to its start, between two batches.",
            "returned to its start"
        );

    public static StateKeyCommand Remove() =>
        new(StateRequestKind.Remove, "Has the worker forget a key, which then gets no more decisions.", "removed");

    protected override async Task RunAsync(ParseResult parsed, Places places, CancellationToken cancellationToken)
    {
        var key = parsed.GetRequiredValue(_key);
        if ((await places.TheOne.ReadAsync(key, cancellationToken)).Keys().Count == 0)
        {
            throw StateShowCommand.NoSuchKey(places.TheOne, key);
        }

        var isDone = await AskWorkerAsync(places, new StateRequest(_kind, key, Time: null), cancellationToken);
        Console.Out.WriteLine(
            isDone
                ? $"{MessageText.Quote(key)} has been {_result}."
                : $"No worker is at work on {MessageText.Quote(key)}. It will be {_result} as soon as one is."
        );
    }
}
