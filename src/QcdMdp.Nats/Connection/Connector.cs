using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using NATS.Client.Core;

namespace QcdMdp.Nats.Connection;

/// <summary>
/// Opens connections. A server usually greets the client and then starts TLS, but one that has <c>handshake_first</c>
/// says nothing until the client has started it. So a server that stays silent is tried that way too.
/// </summary>
internal sealed class Connector(NatsOpts options)
{
    private volatile bool _needsTlsFirst;

    public async Task<NatsConnection> ConnectAsync(CancellationToken cancellationToken)
    {
        var tlsFirst = _needsTlsFirst;
        try
        {
            return await ConnectAsync(tlsFirst, cancellationToken).ConfigureAwait(false);
        }
        catch (NatsException silence) when (!tlsFirst && IsSilence(silence))
        {
            try
            {
                var connection = await ConnectAsync(tlsFirst: true, cancellationToken).ConfigureAwait(false);
                _needsTlsFirst = true;
                return connection;
            }
            catch (NatsException e) when (e.GetBaseException() is not NatsServerException)
            {
                // The server may only have been slow, so this is no proof that the settings are wrong.
                throw new NatsException(
                    $"it sends no greeting, and starting with TLS fails: {e.GetBaseException().Message}"
                );
            }
        }
    }

    private static bool IsSilence(Exception failure) =>
        failure.GetBaseException()
            is not (SocketException or NatsServerException or AuthenticationException or CryptographicException);

    private async Task<NatsConnection> ConnectAsync(bool tlsFirst, CancellationToken cancellationToken)
    {
        var tls = tlsFirst ? options.TlsOpts with { Mode = TlsMode.Implicit } : options.TlsOpts;
        var connection = new NatsConnection(options with { TlsOpts = tls });
        try
        {
            await connection.ConnectAsync().AsTask().WaitAsync(cancellationToken).ConfigureAwait(false);
            return connection;
        }
        catch
        {
            await BrokerLink.AllowFarewellAsync(connection.DisposeAsync().AsTask()).ConfigureAwait(false);
            throw;
        }
    }
}
