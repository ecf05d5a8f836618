using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Options;
using QcdMdp.RabbitMq.Connection;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using RabbitMQ.Client.Exceptions;

namespace QcdMdp.RabbitMq;

/// <summary>The <c>QcdMdp:RabbitMq</c> section. Secrets stay inside it; <see cref="Address"/> has none.</summary>
internal sealed class RabbitMqSettings
{
    private const string DefaultUrl = "amqp://127.0.0.1:5672";
    private const string TlsScheme = "amqps";

    /// <summary>
    /// The most that a broker can be set to allow. A lower limit here would fail on such a message for ever.
    /// </summary>
    private const uint LargestMessageBytes = 512 << 20;

    /// <summary>The connection is given up after two of these pass in silence.</summary>
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan TimeToConnect = TimeSpan.FromSeconds(10);

    private readonly Uri[] _urls;
    private readonly string _user;
    private readonly string _password;
    private readonly string? _authorityFile;
    private readonly string? _certificateFile;
    private readonly string? _keyFile;

    public RabbitMqSettings(SettingsReader reader)
    {
        Reader = reader;
        _urls = ReadUrls(reader);
        Address = string.Join(
            ',',
            _urls.Select(url => $"{url.Scheme}://{url.Authority}{url.AbsolutePath.TrimEnd('/')}")
        );

        // A URL may hold user:password@. A setting of its own wins over that.
        var inUrl = _urls.FirstOrDefault()?.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        _user = reader.Text("User") ?? (inUrl is [{ Length: > 0 } user, ..] ? user : ConnectionFactory.DefaultUser);
        _password = reader.Text("Password") ?? (inUrl is [_, var password] ? password : ConnectionFactory.DefaultPass);
        _authorityFile = reader.FullPath("CaFile", mustExist: true);
        _certificateFile = reader.FullPath("CertificateFile", mustExist: true);
        _keyFile = reader.FullPath("KeyFile", mustExist: true);
        if ((_certificateFile is null) != (_keyFile is null))
        {
            reader.Refuse("CertificateFile", "and KeyFile go together. Give both, or neither.");
        }

        if ((_authorityFile ?? _certificateFile) is not null && _urls.Any(url => url.Scheme != TlsScheme))
        {
            reader.Refuse("Url", "does not use TLS, but a certificate is given. Start it with amqps://.");
        }

        Names = new RabbitMqNames(DeploymentPrefix.Read(reader));
    }

    public SettingsReader Reader { get; }

    public string Address { get; }

    public RabbitMqNames Names { get; }

    /// <summary>The client does not reconnect by itself: what was in flight must be sorted out by its owner.</summary>
    public async Task<IConnection> ConnectAsync(CancellationToken cancellationToken)
    {
        var urls = _urls.Shuffle().ToList();
        foreach (var url in urls[..^1])
        {
            try
            {
                return await ConnectAsync(url, cancellationToken).ConfigureAwait(false);
            }
            catch (BrokerUnreachableException)
            {
                // Another server may be up.
            }
        }

        return await ConnectAsync(urls[^1], cancellationToken).ConfigureAwait(false);
    }

    /// <summary>
    /// The refusal for a failure that only other settings can mend. Null where it is worth trying again.
    /// </summary>
    public OptionsValidationException? RefusalFor(Exception failure) =>
        failure switch
        {
            AuthenticationFailureException => SettingsReader.Refusal(
                $"The broker at {Address} refused the credentials. Check User and Password under QcdMdp:RabbitMq."
            ),
            AuthenticationException or CryptographicException => SettingsReader.Refusal(
                $"TLS with the broker at {Address} failed: {failure.Message} Check CaFile, "
                    + $"CertificateFile and KeyFile under QcdMdp:RabbitMq."
            ),
            OperationInterruptedException { ShutdownReason: { } reason } when IsForbidden(reason) =>
                SettingsReader.Refusal(
                    $"The broker at {Address} said: {MessageText.OneLine(reason.ReplyText, limit: 300)}. "
                        + "Check the virtual host, and let the user configure, write and read the deployment's names."
                ),
            { InnerException: { } cause } => RefusalFor(cause),
            _ => null,
        };

    // NOT_ALLOWED is also the answer to what passes, such as a limit on connections. Then a cause follows the names.
    private static bool IsForbidden(ShutdownEventArgs reason) =>
        reason.ReplyCode == Constants.AccessRefused
        || (
            reason.ReplyCode == Constants.NotAllowed
            && (reason.ReplyText.EndsWith('\'') || reason.ReplyText.EndsWith(" not found", StringComparison.Ordinal))
        );

    private static Uri[] ReadUrls(SettingsReader reader)
    {
        var texts = (reader.Text("Url") ?? DefaultUrl).Split(',', StringSplitOptions.TrimEntries);
        Uri[] urls = [.. texts.Select(text => ParseUrl(text, needsScheme: texts.Length > 1)).OfType<Uri>()];
        if (urls.Length == texts.Length)
        {
            return urls;
        }

        reader.Refuse(
            "Url",
            "is not an AMQP address (it is not shown, as it may hold a password). "
                + "Use the form amqp://host:5672/vhost or amqps://host:5671/vhost, and give a "
                + "password with odd characters as Password."
        );
        return [];
    }

    // A password with a comma or a slash in it would otherwise be cut there, and a piece of it shown as a server.
    private static Uri? ParseUrl(string text, bool needsScheme)
    {
        var hasScheme = text.Contains("://", StringComparison.Ordinal);
        Uri.TryCreate(hasScheme || needsScheme ? text : "amqp://" + text, UriKind.Absolute, out var url);
        var isValid =
            url is { Scheme: "amqp" or TlsScheme, Host.Length: > 0, Query: "", Fragment: "", Segments.Length: <= 2 };
        return isValid && !url!.AbsolutePath.Contains('@') ? url : null;
    }

    private Task<IConnection> ConnectAsync(Uri url, CancellationToken cancellationToken)
    {
        var virtualHost = Uri.UnescapeDataString(_urls[0].AbsolutePath.TrimStart('/'));
        var tls = url.Scheme == TlsScheme ? TlsFor(url.IdnHost) : null;
        var usualPort = tls is null ? Protocols.AMQP_0_9_1.DefaultPort : AmqpTcpEndpoint.DefaultAmqpSslPort;
        var factory = new ConnectionFactory
        {
            HostName = url.IdnHost,
            Port = url.Port < 0 ? usualPort : url.Port,
            UserName = _user,
            Password = _password,
            VirtualHost = virtualHost.Length > 0 ? virtualHost : ConnectionFactory.DefaultVHost,
            AutomaticRecoveryEnabled = false,
            RequestedHeartbeat = Heartbeat,
            RequestedConnectionTimeout = TimeToConnect,
            MaxInboundMessageBodySize = LargestMessageBytes,
            SocketFactory = family => new FilteredClient(family, tls),
        };
        return factory.CreateConnectionAsync(clientProvidedName: "qcdmdp", cancellationToken);
    }

    private SslClientAuthenticationOptions TlsFor(string host)
    {
        var tls = new SslClientAuthenticationOptions { TargetHost = host };
        if (_authorityFile is not null)
        {
            tls.RemoteCertificateValidationCallback = (_, certificate, chain, errors) =>
                IsSignedByAuthority(certificate, chain, errors);
        }

        if (_certificateFile is not null)
        {
            // Windows can use a key only if it was loaded as PKCS #12.
            using var fromPem = X509Certificate2.CreateFromPemFile(_certificateFile, _keyFile);
            tls.ClientCertificates =
            [
                X509CertificateLoader.LoadPkcs12(fromPem.Export(X509ContentType.Pkcs12), password: null),
            ];
        }

        return tls;
    }

    /// <summary>The name must match as usual. Only the chain is checked against the given authority instead.</summary>
    private bool IsSignedByAuthority(X509Certificate? certificate, X509Chain? sent, SslPolicyErrors errors)
    {
        if (
            certificate is not X509Certificate2 ofBroker
            || (errors & ~SslPolicyErrors.RemoteCertificateChainErrors) != 0
        )
        {
            return false;
        }

        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.CustomTrustStore.ImportFromPemFile(_authorityFile!);
        chain.ChainPolicy.ExtraStore.AddRange(sent?.ChainPolicy.ExtraStore ?? []);
        return chain.Build(ofBroker);
    }
}
