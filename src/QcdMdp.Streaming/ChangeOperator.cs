using System.Reactive.Linq;
using System.Runtime.CompilerServices;
using QcdMdp.Changes;

namespace QcdMdp.Streaming;

/// <summary>
/// The operator from plain numbers to their changes, with a <see cref="ChangeDetector"/> for each key.
/// </summary>
/// <remarks>Each subscription starts afresh. It uses only the past, and a bad record never ends the stream.</remarks>
#pragma warning disable RS0026 // These overloads differ in their required parameters, so no call is ambiguous.
public static class ChangeOperator
{
    /// <summary>Watches each key's numbers by themselves.</summary>
    /// <param name="records">Your own records, each key's in order of time.</param>
    /// <param name="read">Gives a record's key, time and value. A time that comes late shows a gap.</param>
    /// <param name="options">The rate of false alarms, and the shortest change.</param>
    /// <param name="notices">
    /// Told of each record that is passed over, because it has no key or reading it threw.
    /// </param>
    /// <exception cref="ScenarioException">An option is out of range.</exception>
    public static IObservable<DetectedChange> DetectChanges<T>(
        this IObservable<T> records,
        Func<T, (string Key, DateTimeOffset Time, double Value)> read,
        ChangeOptions? options = null,
        IObserver<Notice>? notices = null
    ) => Found(records, Keyed(read, options, notices));

    /// <summary>Watches one series of evenly spaced numbers.</summary>
    /// <param name="values">NaN is a gap.</param>
    /// <param name="options">The rate of false alarms, and the shortest change.</param>
    /// <exception cref="ScenarioException">An option is out of range.</exception>
    public static IObservable<SeriesChange> DetectChanges(
        this IObservable<double> values,
        ChangeOptions? options = null
    ) => Found(values, Single(options)).Select(found => found.Value);

    /// <summary>The same for a stream that is pulled. It has keys and times.</summary>
    /// <param name="records">Your own records, each key's in order of time.</param>
    /// <param name="read">Gives a record's key, time and value. A time that comes late shows a gap.</param>
    /// <param name="options">The rate of false alarms, and the shortest change.</param>
    /// <param name="notices">
    /// Told of each record that is passed over, because it has no key or reading it threw.
    /// </param>
    /// <exception cref="ScenarioException">An option is out of range.</exception>
    public static IAsyncEnumerable<DetectedChange> DetectChanges<T>(
        this IAsyncEnumerable<T> records,
        Func<T, (string Key, DateTimeOffset Time, double Value)> read,
        ChangeOptions? options = null,
        IObserver<Notice>? notices = null
    ) => Found(records, Keyed(read, options, notices));

    /// <summary>The same for a stream that is pulled. It is one series.</summary>
    /// <param name="values">NaN is a gap.</param>
    /// <param name="options">The rate of false alarms, and the shortest change.</param>
    /// <exception cref="ScenarioException">An option is out of range.</exception>
    public static IAsyncEnumerable<SeriesChange> DetectChanges(
        this IAsyncEnumerable<double> values,
        ChangeOptions? options = null
    ) => Found(values, Single(options)).Select(found => found.Value);

    private static Func<Func<double, StrongBox<SeriesChange>?>> Single(ChangeOptions? options)
    {
        // So that wrong options are refused here, and not at some later subscription.
        _ = new ChangeDetector(options);
        return () =>
        {
            var detector = new ChangeDetector(options);
            return value => detector.Next(value) is { } change ? new(change) : null;
        };
    }

    private static Func<Func<T, DetectedChange?>> Keyed<T>(
        Func<T, (string, DateTimeOffset, double)> read,
        ChangeOptions? options,
        IObserver<Notice>? notices
    )
    {
        ArgumentNullException.ThrowIfNull(read);
        _ = new ChangeDetector(options);
        return () => new KeyedRun<T>(read, options, notices).Next;
    }

    private static IObservable<TFound> Found<T, TFound>(IObservable<T> records, Func<Func<T, TFound?>> start)
        where TFound : class
    {
        ArgumentNullException.ThrowIfNull(records);
        return Observable.Defer(() =>
            records.Select(start()).Where(found => found is not null).Select(found => found!)
        );
    }

    private static IAsyncEnumerable<TFound> Found<T, TFound>(IAsyncEnumerable<T> records, Func<Func<T, TFound?>> start)
        where TFound : class
    {
        ArgumentNullException.ThrowIfNull(records);
        return Pull();

        async IAsyncEnumerable<TFound> Pull([EnumeratorCancellation] CancellationToken cancellationToken = default)
        {
            var next = start();
            await foreach (var record in records.WithCancellation(cancellationToken).ConfigureAwait(false))
            {
                if (next(record) is { } found)
                {
                    yield return found;
                }

                cancellationToken.ThrowIfCancellationRequested();
            }
        }
    }

    private sealed class KeyedRun<T>(
        Func<T, (string Key, DateTimeOffset Time, double Value)> read,
        ChangeOptions? options,
        IObserver<Notice>? notices
    )
    {
        private readonly Dictionary<string, TimedDetector> _detectors = [];

        public DetectedChange? Next(T record)
        {
            if (!TryRead(record, out var reading) || double.IsNaN(reading.Value))
            {
                return null;
            }

            if (!_detectors.TryGetValue(reading.Key, out var detector))
            {
                _detectors[reading.Key] = detector = new TimedDetector(reading.Key, options);
            }

            return detector.Next(reading.Time, reading.Value);
        }

        private bool TryRead(T record, out (string Key, DateTimeOffset Time, double Value) reading)
        {
            string? refusal;
            try
            {
                reading = read(record);
                refusal = UnreadableRecord.KeyRefusal(reading.Key);
            }
            catch (Exception e) when (UnreadableRecord.Caused(e))
            {
                reading = default;
                refusal = UnreadableRecord.Reason("a key, a time and a value", e);
            }

            if (refusal is not null)
            {
                notices?.OnNext(new Notice(NoticeKind.Rejected, Key: "", Step: 0, refusal));
            }

            return refusal is null;
        }
    }
}
#pragma warning restore RS0026
