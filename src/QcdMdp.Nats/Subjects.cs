using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace QcdMdp.Nats;

/// <summary>The subjects, and the streams that hold them.</summary>
internal static class Subjects
{
    public const string InStream = "QCDMDP_IN";
    public const string OutStream = "QCDMDP_OUT";
    public const string DeadStream = "QCDMDP_DEAD";
    public const string In = "qcdmdp.in.";
    public const string Out = "qcdmdp.out.";
    public const string Dead = "qcdmdp.dead.";

    /// <summary>Where the broker's mapping puts observations for a cluster: this, the partition's number, then the token.</summary>
    public const string Partitioned = "qcdmdp.part.";

    private const int StreamNotFound = 10059;

    /// <summary>An observation's subject under another prefix, with nothing left in it that could act as a wildcard.</summary>
    public static string Answering(string subject, string prefix)
    {
        var start =
            subject.StartsWith(Partitioned, StringComparison.Ordinal) ? subject.IndexOf('.', Partitioned.Length) + 1
            : subject.StartsWith(In, StringComparison.Ordinal) ? In.Length
            : 0;
        var token = subject.AsSpan(start, Math.Min(subject.Length - start, 500)).TrimEnd('.');
        return token.ContainsAny('*', '>') || token.ContainsAnyInRange('\0', ' ')
            ? prefix + string.Concat(token.ToString().Select(c => c is '*' or '>' or <= ' ' ? '_' : c))
            : string.Concat(prefix, token);
    }

    /// <summary>A key as one token: dots, spaces and wildcards are percent-encoded.</summary>
    public static string TokenFor(string key) =>
        Uri.EscapeDataString(key).Replace(".", "%2E", StringComparison.Ordinal);

    /// <summary>Creates the streams that are missing. Those that exist are left as they are.</summary>
    public static async Task EnsureStreamsAsync(INatsJSContext jetStream, CancellationToken cancellationToken)
    {
        StreamConfig[] streams =
        [
            new(InStream, [In + ">", Partitioned + ">"]),
            new(OutStream, [Out + ">"]),
            new(DeadStream, [Dead + ">"]),
        ];
        foreach (var stream in streams)
        {
            try
            {
                await jetStream
                    .GetStreamAsync(stream.Name!, cancellationToken: cancellationToken)
                    .ConfigureAwait(false);
            }
            catch (NatsJSApiException e) when (e.Error.ErrCode == StreamNotFound)
            {
                await jetStream.CreateStreamAsync(stream, cancellationToken).ConfigureAwait(false);
            }
        }
    }
}
