using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;
using NATS.Client.Core;
using QcdMdp.Hosting.Settings;

namespace QcdMdp.Nats;

/// <summary>The <c>QcdMdp:Nats</c> section. Secrets stay inside <see cref="Options"/>; only <see cref="Address"/> is fit to show.</summary>
internal sealed class NatsSettings
{
    public NatsSettings(IConfiguration configuration)
    {
        var read = Reader = new SettingsReader(configuration, "Nats");
        var urls = (read.Text("Url") ?? "nats://127.0.0.1:4222")
            .Split(',', StringSplitOptions.TrimEntries)
            .Select(url =>
                Uri.TryCreate(
                    url.Contains("://", StringComparison.Ordinal) ? url : "nats://" + url,
                    UriKind.Absolute,
                    out var uri
                )
                    ? uri
                    : null
            )
            .ToArray();
        if (urls.Any(url => url is not { Scheme: "nats" or "tls", Host.Length: > 0, PathAndQuery: "/", Fragment: "" }))
        {
            read.Refuse(
                "Url",
                "is not a NATS address (it is not shown, as it may hold a password). Use the form nats://host:4222 or tls://host:4222."
            );
            urls = [];
        }

        Address = string.Join(',', urls.Select(url => $"{url!.Scheme}://{url.Authority}"));
        var login = urls.FirstOrDefault()?.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        Options = new NatsOpts
        {
            Url = Address,
            Name = "qcdmdp",
            PingInterval = TimeSpan.FromSeconds(3),
            AuthOpts = new()
            {
                Username = read.Text("User") ?? (login is [var user, _] ? user : null),
                Password = read.Text("Password") ?? (login is [_, var password] ? password : null),
                Token = read.Text("Token") ?? (login is [{ Length: > 0 } token] ? token : null),
                CredsFile = read.Path("CredentialsFile", mustExist: true),
            },
            TlsOpts = new()
            {
                CaFile = read.Path("CaFile", mustExist: true),
                CertFile = read.Path("CertificateFile", mustExist: true),
                KeyFile = read.Path("KeyFile", mustExist: true),
            },
        };
        if (Options.TlsOpts.CertFile is null != Options.TlsOpts.KeyFile is null)
        {
            read.Refuse("CertificateFile", "and KeyFile go together. Give both, or neither.");
        }
    }

    public SettingsReader Reader { get; }

    public NatsOpts Options { get; }

    public string Address { get; }

    public static OptionsValidationException Refusal(string problem) =>
        new(SettingsReader.Root, typeof(NatsSettings), [problem]);

    /// <summary>The refusal for a failure to connect that only other settings can mend. Null where it is worth trying again.</summary>
    public OptionsValidationException? Hopeless(Exception failure) =>
        failure switch
        {
            NatsServerException { IsAuthError: true } => Refusal(
                $"The broker at {Address} refused the credentials. Check User and Password, Token or CredentialsFile under QcdMdp:Nats."
            ),
            System.Security.Authentication.AuthenticationException
            or System.Security.Cryptography.CryptographicException => Refusal(
                $"TLS with the broker at {Address} failed: {failure.Message} Check CaFile, CertificateFile and KeyFile under QcdMdp:Nats."
            ),
            { InnerException: { } cause } => Hopeless(cause),
            _ => null,
        };
}
