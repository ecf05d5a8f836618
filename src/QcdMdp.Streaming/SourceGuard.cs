namespace QcdMdp.Streaming;

/// <summary>
/// Keeps one source from being run through one <see cref="ControllerSet"/> twice, where the second subscriber would
/// see every observation as a repeat and get nothing, in silence. Subscribing again for new data is fine.
/// </summary>
internal sealed class SourceGuard
{
    private const string Cure =
        "A set of controllers counts each observation once. Subscribe once and share the decisions with Publish(), "
        + "or pass the Plan or the plant, which gives each subscription controllers of its own.";

    private bool _isInUse;
    private bool _hasDecided;
    private bool _hasRefused;
    private Observation? _first;
    private Observation? _firstOfEarlierRun;

    /// <exception cref="InvalidOperationException">Another run of this source is still going.</exception>
    public void Enter()
    {
        if (Interlocked.Exchange(ref _isInUse, true))
        {
            throw new InvalidOperationException($"This source already has a subscription to these controllers. {Cure}");
        }

        _firstOfEarlierRun = _first;
        _first = null;
        _hasDecided = false;
        _hasRefused = false;
    }

    public void Saw(in Observation observation, bool isDecided)
    {
        _first ??= observation;

        // A request is answered again however often it comes, so it does not show that the run is new.
        _hasDecided |= isDecided && observation.Action.HasValue;
        _hasRefused |= !isDecided;
    }

    /// <summary>
    /// A source that finishes inside <c>Subscribe</c> never has two runs at once, so it is caught here.
    /// </summary>
    public Exception? FaultAtEnd()
    {
        var wasReplayed = _hasRefused && !_hasDecided && _first == _firstOfEarlierRun;
        return wasReplayed
            ? new InvalidOperationException($"This source has already been through these controllers. {Cure}")
            : null;
    }

    public void Leave()
    {
        Volatile.Write(ref _isInUse, false);
    }
}
