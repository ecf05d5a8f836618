using System.Globalization;
using System.Text;
using NATS.Client.JetStream;

namespace QcdMdp.Nats;

/// <summary>
/// After a crash or a lost connection, tells which outcomes a stream already holds, however long ago they were published. Outcomes
/// go out in order, so the asking ends at the first that it lacks and that is later than its last message.
/// </summary>
internal sealed class PublishedSoFar(INatsJSStream stream, string prefix)
{
    private const int NoMessageFound = 10037;
    private const int MostRemembered = 100_000;

    private Dictionary<string, long>? _latest = [];
    private long? _last;

    public static string MessageId(string epoch, long position) =>
        string.Create(CultureInfo.InvariantCulture, $"{epoch}-{position}");

    public async ValueTask<bool> HoldsAsync(
        string subject,
        string epoch,
        long position,
        CancellationToken cancellationToken
    )
    {
        if (_latest is null)
        {
            return false;
        }
        if (_latest.Count == MostRemembered)
        {
            _latest.Clear();
        }
        if (!_latest.TryGetValue(subject, out var latest))
        {
            _latest[subject] = latest = await LatestAsync(subject, epoch, cancellationToken).ConfigureAwait(false);
        }
        if (
            position > latest
            && position > (_last ??= await LatestAsync(prefix + ">", epoch, cancellationToken).ConfigureAwait(false))
        )
        {
            _latest = null;
        }
        return position <= latest;
    }

    private async ValueTask<long> LatestAsync(string subject, string epoch, CancellationToken cancellationToken)
    {
        try
        {
            var last = await stream.GetAsync(new() { LastBySubj = subject }, cancellationToken).ConfigureAwait(false);
            var headers = Encoding.ASCII.GetString(Convert.FromBase64String(last.Message.Hdrs ?? "")).Split("\r\n");
            var start = $"Nats-Msg-Id: {epoch}-";
            return headers.FirstOrDefault(line => line.StartsWith(start, StringComparison.Ordinal)) is { } id
                ? long.Parse(id.AsSpan(start.Length), CultureInfo.InvariantCulture)
                : 0;
        }
        catch (NatsJSApiException e) when (e.Error.ErrCode == NoMessageFound)
        {
            return 0;
        }
    }
}
