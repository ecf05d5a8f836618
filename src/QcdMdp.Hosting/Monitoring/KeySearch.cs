using QcdMdp.Hosting.State;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>Finds keys for the status page: in the store if that can list them, and otherwise in memory.</summary>
internal static class KeySearch
{
    /// <summary>More than anybody reads. A search stops once it has passed this, however many keys there are.</summary>
    private const int MostListed = 100;

    public static async Task<Found> FindAsync(
        IEnumerable<PipelineGauges> pipelines,
        string text,
        Mode? mode,
        CancellationToken cancellationToken
    )
    {
        bool IsNamed(string key) => key.Contains(text.Trim(), StringComparison.OrdinalIgnoreCase);
        var keys = await pipelines
            .ToAsyncEnumerable()
            .SelectMany(pipeline => List(pipeline.Keys, IsNamed, cancellationToken))
            .Where(key => mode is null || key.Mode == mode)
            .Take(MostListed + 1)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        var listed = keys.Take(MostListed).OrderBy(key => key.Key, StringComparer.Ordinal);
        return new(
            [.. listed.Select(key => new Listed(key.Key, MessageText.KebabCase(key.Mode)))],
            keys.Count > MostListed
        );
    }

    /// <returns>Null if it is not in memory, and the store cannot be asked.</returns>
    public static async Task<bool?> ExistsAsync(
        IEnumerable<PipelineGauges> pipelines,
        string key,
        CancellationToken cancellationToken
    )
    {
        var isSure = pipelines.Any();
        foreach (var keys in pipelines.Select(pipeline => pipeline.Keys))
        {
            var isInMemory = keys.Controllers.ModeOf(key) is not null;
            if (
                isInMemory
                || (keys.Directory is { } store && await store.HasAsync(key, cancellationToken).ConfigureAwait(false))
            )
            {
                return true;
            }

            isSure &= keys.Directory is not null || !keys.IsDurable;
        }

        return isSure ? false : null;
    }

    private static IAsyncEnumerable<(string Key, Mode Mode)> List(
        KeyCache keys,
        Func<string, bool> isNamed,
        CancellationToken cancellationToken
    )
    {
        if (keys.Directory is not { } store)
        {
            var inMemory = keys.Controllers.GetKeys().Where(isNamed);
            return inMemory.Select(key => (key, keys.Controllers.ModeOf(key).GetValueOrDefault())).ToAsyncEnumerable();
        }

        var identity = keys.Controllers.Plan.StateIdentity;
        return store
            .ListAsync(cancellationToken)
            .Where(entry => isNamed(entry.Key) && StatePart.IsKey(entry, holdsEvents: keys.Periods is not null))
            .Select(entry => (entry.Key, StoredKey.Read(identity, entry.Key, entry.State).Mode));
    }

    internal sealed record Listed(string Key, string Mode);

    internal sealed record Found(Listed[] Keys, bool HasMore);
}
