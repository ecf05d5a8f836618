using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using Microsoft.Extensions.Logging;

namespace QcdMdp.Hosting.Settings;

/// <summary>
/// Takes up a changed scenario file, items table, calendar or plan file. Each pipeline moves to the new plan before its
/// next batch.
/// </summary>
/// <remarks>
/// It polls, since notices of changes do not come from network shares or through links. And it goes by the bytes, since
/// a file that is copied into place may have the size and the time of the one before.
/// </remarks>
internal sealed class ScenarioWatch(WorkerSetup setup, InputFiles files, IScheduler scheduler, ILogger<Worker> logger)
{
    /// <summary>A file must stay as it is for this many looks, so that whoever writes it can finish.</summary>
    private const int LooksToSettle = 2;

    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(0.5);

    // The fingerprint of those that were last tried, whether or not they could be used.
    private string? _tried = files.ScenarioFiles?.Fingerprint;
    private ScenarioFiles? _inUse = files.ScenarioFiles;
    private string _lastSeen = "";
    private int _steadyLooks;

    /// <summary>Why the files as they now are cannot be used, so that a restart would fail. Null if they can.</summary>
    public string? Refusal { get; private set; }

    public IDisposable Start(CancellationToken stopping) =>
        _inUse is null ? Disposable.Empty : scheduler.SchedulePeriodic(LookInterval, () => Look(stopping));

    private void Look(CancellationToken stopping)
    {
        var present = ScenarioFiles.Look(_inUse!.FullPath);
        _steadyLooks = present.Fingerprint == _lastSeen ? _steadyLooks + 1 : 0;
        _lastSeen = present.Fingerprint;
        if (_steadyLooks < LooksToSettle || present.Fingerprint == _tried)
        {
            return;
        }

        _tried = present.Fingerprint;
        try
        {
            TakeUp(present, stopping);
        }
        catch (Exception e)
        {
            // Whatever a file does to planning, the old plan is still good.
            if (!stopping.IsCancellationRequested)
            {
                Refusal = e.Message.ReplaceLineEndings(" ");
                logger.ScenarioRefused(Refusal);
            }
        }
    }

    private void TakeUp(ScenarioFiles changed, CancellationToken stopping)
    {
        var solved = setup.Options.Plan is null ? null : Plan.Load(changed.FullPath);
        var scenario = solved?.Scenario ?? Scenario.Load(changed.FullPath);
        if (changed.TableCutShortSince(_inUse!) is { } table)
        {
            throw new IOException(
                $"The {table} table no longer ends with a line break, so it may be half written. Add one."
            );
        }

        var plan = solved ?? scenario.Plan(progress: null, stopping);
        new StoredState("The keys' state", "stop the worker and start afresh").EnsureFits(
            setup.Plan.StateIdentity,
            plan.StateIdentity
        );

        // It was written again while it was being read, so the next looks will find it changed.
        if (changed.HaveChanged)
        {
            _tried = null;
            return;
        }

        Refusal = null;
        _inUse = changed;
        setup.Change(plan, changed.Fingerprint);
        logger.ScenarioChanged(changed.Fingerprint);
        foreach (var note in plan.Notes)
        {
            logger.Planned(note);
        }
    }
}
