namespace QcdMdp.Cluster;

/// <summary>
/// Orleans's table of members, from which a silo can be cut loose. Orleans does not stop until it has written its
/// leaving there, and tries for two minutes if the table has gone or takes no writes.
/// </summary>
internal sealed class DetachableMembership(IMembershipTable table) : IMembershipTable
{
    private MembershipTableData? _lastRead;
    private volatile bool _isDetached;

    /// <summary>From now on a read gives what was last read, and a write is dropped as if it had worked.</summary>
    public void Detach() => _isDetached = _lastRead is not null;

    public Task InitializeMembershipTable(bool tryInitTableVersion) =>
        table.InitializeMembershipTableAsync(tryInitTableVersion);

    public async Task<MembershipTableData> ReadAll()
    {
        if (_isDetached)
        {
            return _lastRead!;
        }

        // A table that has gone back may no longer have this silo, so it is not the one to remember.
        var read = await table.ReadAllAsync().ConfigureAwait(false);
        _lastRead = read.Version.Version < _lastRead?.Version.Version ? _lastRead : read;
        return read;
    }

    public Task<MembershipTableData> ReadRow(SiloAddress key) => _isDetached ? ReadAll() : table.ReadRowAsync(key);

    public Task<bool> InsertRow(MembershipEntry entry, TableVersion tableVersion) =>
        _isDetached ? Task.FromResult(true) : table.InsertRowAsync(entry, tableVersion);

    public Task<bool> UpdateRow(MembershipEntry entry, string etag, TableVersion tableVersion) =>
        _isDetached ? Task.FromResult(true) : table.UpdateRowAsync(entry, etag, tableVersion);

    public Task UpdateIAmAlive(MembershipEntry entry) =>
        _isDetached ? Task.CompletedTask : table.UpdateIAmAliveAsync(entry);

    public Task CleanupDefunctSiloEntries(DateTimeOffset beforeDate) =>
        _isDetached ? Task.CompletedTask : table.CleanupDefunctSiloEntriesAsync(beforeDate);

    public Task DeleteMembershipTableEntries(string clusterId) => table.DeleteMembershipTableEntriesAsync(clusterId);
}
