using System.Security.Authentication;
using System.Security.Cryptography;
using Microsoft.Extensions.Options;
using NATS.Client.Core;

namespace QcdMdp.Nats;

/// <summary>
/// The <c>QcdMdp:Nats</c> section. Secrets stay inside <see cref="Options"/>; <see cref="Address"/> has none.
/// </summary>
internal sealed class NatsSettings
{
    private const string DefaultUrl = "nats://127.0.0.1:4222";

    /// <summary>JetStream's own limit.</summary>
    private const int MostReplicas = 5;

    /// <summary>
    /// The client gives up after two missed pings, so a dead connection is noticed within ten seconds.
    /// </summary>
    private static readonly TimeSpan PingInterval = TimeSpan.FromSeconds(3);

    public NatsSettings(SettingsReader reader)
    {
        Reader = reader;
        var urls = ReadUrls(reader);
        Address = string.Join(',', urls.Select(url => $"{url.Scheme}://{url.Authority}"));
        Options = new NatsOpts
        {
            Url = Address,
            Name = "qcdmdp",
            PingInterval = PingInterval,
            AuthOpts = ReadCredentials(reader, urls.FirstOrDefault()),
            TlsOpts = ReadTls(reader),
        };
        Names = new NatsNames(DeploymentPrefix.Read(reader));
        Replicas = (int?)reader.Whole(nameof(Replicas), 1, MostReplicas);
    }

    public SettingsReader Reader { get; }

    public NatsOpts Options { get; }

    public string Address { get; }

    public NatsNames Names { get; }

    /// <summary>For streams that the worker creates. Null for as many as suit the broker.</summary>
    public int? Replicas { get; }

    /// <summary>
    /// The refusal for a failure that only other settings can mend. Null where it is worth trying again.
    /// </summary>
    public OptionsValidationException? RefusalFor(Exception failure) =>
        failure switch
        {
            NatsServerException { IsAuthError: true } => SettingsReader.Refusal(
                $"The broker at {Address} refused the credentials. "
                    + "Check User and Password, Token or CredentialsFile under QcdMdp:Nats."
            ),
            AuthenticationException or CryptographicException => SettingsReader.Refusal(
                $"TLS with the broker at {Address} failed: {failure.Message} "
                    + "Check CaFile, CertificateFile and KeyFile under QcdMdp:Nats."
            ),
            { InnerException: { } cause } => RefusalFor(cause),
            _ => null,
        };

    private static Uri[] ReadUrls(SettingsReader reader)
    {
        var texts = (reader.Text("Url") ?? DefaultUrl).Split(',', StringSplitOptions.TrimEntries);
        Uri[] urls = [.. texts.Select(ParseUrl).OfType<Uri>()];
        if (urls.Length == texts.Length)
        {
            return urls;
        }

        reader.Refuse(
            "Url",
            "is not a NATS address (it is not shown, as it may hold a password). "
                + "Use the form nats://host:4222 or tls://host:4222."
        );
        return [];
    }

    private static Uri? ParseUrl(string text)
    {
        var withScheme = text.Contains("://", StringComparison.Ordinal) ? text : "nats://" + text;
        Uri.TryCreate(withScheme, UriKind.Absolute, out var url);
        return url is { Scheme: "nats" or "tls", Host.Length: > 0, PathAndQuery: "/", Fragment: "" } ? url : null;
    }

    // A URL may hold user:password@ or token@. A setting of its own wins over either.
    private static NatsAuthOpts ReadCredentials(SettingsReader reader, Uri? url)
    {
        var inUrl = url?.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        return new NatsAuthOpts
        {
            Username = reader.Text("User") ?? (inUrl is [var user, _] ? user : null),
            Password = reader.Text("Password") ?? (inUrl is [_, var password] ? password : null),
            Token = reader.Text("Token") ?? (inUrl is [{ Length: > 0 } token] ? token : null),
            CredsFile = reader.FullPath("CredentialsFile", mustExist: true),
        };
    }

    private static NatsTlsOpts ReadTls(SettingsReader reader)
    {
        var tls = new NatsTlsOpts
        {
            CaFile = reader.FullPath("CaFile", mustExist: true),
            CertFile = reader.FullPath("CertificateFile", mustExist: true),
            KeyFile = reader.FullPath("KeyFile", mustExist: true),
        };
        if ((tls.CertFile is null) != (tls.KeyFile is null))
        {
            reader.Refuse("CertificateFile", "and KeyFile go together. Give both, or neither.");
        }

        return tls;
    }
}
