using System.CommandLine;
using QcdMdp.Cli.Terminal;
using QcdMdp.Hosting.State;

namespace QcdMdp.Cli.Commands;

/// <summary>Copies the state, as one commit left it, into a new folder.</summary>
internal sealed class StateBackupCommand : StateTool
{
    private readonly Argument<string> _target = new("TARGET") { Description = "A new or empty folder" };

    public StateBackupCommand()
        : base(
            "backup",
            "Makes a consistent copy of the state, while the worker runs.",
            "backups/monday --state state"
        ) => Arguments.Add(_target);

    protected override async Task RunAsync(ParseResult parsed, Places places, CancellationToken cancellationToken)
    {
        var target = parsed.GetRequiredValue(_target);
        var state = await places.TheOne.ReadAsync(onlyKey: null, cancellationToken);

        // This also checks every key, before anything is written.
        var keys = state.Keys().Count;
        await new StateFolder(target).WriteAsync(state, cancellationToken);
        var restoring = state.IsOfCluster
            ? "copy it to an empty Redis with qcdmdp state copy"
            : "give it to the worker as --state";
        Console.Out.WriteLine($"Copied {Screen.Counted(keys, "key")} to {target}. To restore it, {restoring}.");
    }
}
