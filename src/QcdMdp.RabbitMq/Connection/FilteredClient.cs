using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using RabbitMQ.Client;

namespace QcdMdp.RabbitMq.Connection;

/// <summary>
/// A socket for the client, with a <see cref="FilteredStream"/>. It does TLS itself, which must lie below that.
/// </summary>
/// <param name="family">The kind of address.</param>
/// <param name="tls">Null for none.</param>
internal sealed class FilteredClient(AddressFamily family, SslClientAuthenticationOptions? tls)
    : TcpClientAdapter(new Socket(family, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true })
{
    private FilteredStream? _stream;

    public override async Task ConnectAsync(IPAddress ep, int port, CancellationToken cancellationToken = default)
    {
        await base.ConnectAsync(ep, port, cancellationToken).ConfigureAwait(false);
        Stream bytes = base.GetStream();
        if (tls is not null)
        {
            var secure = new SslStream(bytes);
            await secure.AuthenticateAsClientAsync(tls, cancellationToken).ConfigureAwait(false);
            bytes = secure;
        }

        _stream = new FilteredStream(Client, bytes);
    }

    public override NetworkStream GetStream() => _stream!;

    public override void Close()
    {
        _stream?.Dispose();
        base.Close();
    }
}
