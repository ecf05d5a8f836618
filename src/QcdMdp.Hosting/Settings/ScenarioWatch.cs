using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using Microsoft.Extensions.Logging;

namespace QcdMdp.Hosting.Settings;

/// <summary>
/// Takes up a changed scenario file or items table. Each pipeline moves to the new plan before its next batch.
/// </summary>
/// <remarks>It polls, since notices of changes do not come from network shares or through links.</remarks>
internal sealed class ScenarioWatch(WorkerSetup setup, InputFiles files, IScheduler scheduler, ILogger<Worker> logger)
{
    /// <summary>A file must stay as it is for this many looks, so that whoever writes it can finish.</summary>
    private const int LooksToSettle = 2;

    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(0.5);

    // Those that were last tried, whether or not they could be used.
    private ScenarioFiles? _tried = files.ScenarioFiles;
    private ScenarioFiles? _inUse = files.ScenarioFiles;
    private string _lastStamp = "";
    private int _steadyLooks;

    public IDisposable Start(CancellationToken stopping) =>
        _inUse is null ? Disposable.Empty : scheduler.SchedulePeriodic(LookInterval, () => Look(stopping));

    private void Look(CancellationToken stopping)
    {
        var stamp = _tried!.PresentStamp();
        _steadyLooks = stamp == _lastStamp ? _steadyLooks + 1 : 0;
        _lastStamp = stamp;
        if (_steadyLooks < LooksToSettle || !_tried.HaveChanged)
        {
            return;
        }

        var wasRefused = _tried.Fingerprint != _inUse!.Fingerprint;
        _tried = ScenarioFiles.Look(_tried.FullPath);
        if (_tried.Fingerprint == _inUse.Fingerprint && !wasRefused)
        {
            return;
        }

        try
        {
            TakeUp(_tried, stopping);
        }
        catch (Exception e)
        {
            // Whatever a file does to planning, the old plan is still good.
            if (!stopping.IsCancellationRequested)
            {
                logger.ScenarioRefused(e.Message.ReplaceLineEndings(" "));
            }
        }
    }

    private void TakeUp(ScenarioFiles changed, CancellationToken stopping)
    {
        var scenario = Scenario.Load(changed.FullPath);
        if (_inUse!.TableEndsLine == true && changed.TableEndsLine == false)
        {
            throw new IOException(
                "The items table no longer ends with a line break, so it may be half written. Add one."
            );
        }

        var plan = scenario.Plan(progress: null, stopping);
        new StoredState("The keys' state", "stop the worker and start afresh").EnsureFits(
            setup.Plan.StateIdentity,
            plan.StateIdentity
        );

        // It was written again while it was being read, so the next looks will find it changed.
        if (changed.HaveChanged)
        {
            return;
        }

        _inUse = changed;
        setup.Change(plan, changed.Fingerprint);
        logger.ScenarioChanged(changed.Fingerprint);
        foreach (var note in plan.Notes)
        {
            logger.Planned(note);
        }
    }
}
