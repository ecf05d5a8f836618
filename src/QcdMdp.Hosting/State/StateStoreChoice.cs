namespace QcdMdp.Hosting.State;

/// <summary>A lone worker's store: the one that is registered, or else the state folder's, or else none.</summary>
internal sealed class StateStoreChoice(WorkerSetup setup, IStateStore? registered = null) : IDisposable
{
    private readonly SqliteStore? _folderStore = setup.Options.State is { } folder
        ? new SqliteStore(folder, setup.Plan, setup.ScenarioPath)
        : null;

    public IStateStore? Store => registered ?? _folderStore;

    /// <summary>Where the state is, for the log.</summary>
    public string Place => registered?.GetType().Name ?? setup.Options.State ?? "memory only";

    public void Dispose() => _folderStore?.Dispose();
}
