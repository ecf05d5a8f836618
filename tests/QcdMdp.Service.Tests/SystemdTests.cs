using System.Net.Sockets;
using System.Text;

namespace QcdMdp.Service.Tests;

public sealed class SystemdTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Restart=", 0)]
    [InlineData("Restrat=", 1)]
    public async Task The_unit_passes_a_check_that_a_misspelt_one_fails(string key, int exitCode)
    {
        var unit = File.ReadAllText(Repository.File("config/service/qcdmdp.service"))
            .Replace("/opt/qcdmdp/qcdmdp", Program[..^".dll".Length])
            .Replace("Restart=", key);

        var check = await new Running(
            Tool("systemd-analyze"),
            ["verify", "--recursive-errors=no", _folder.Write("qcdmdp.service", unit)]
        ).EndsAsync(exitCode);

        Assert.Equal(exitCode == 1, check.Error.Contains("qcdmdp.service"));
    }

    [Fact]
    public async Task Under_a_service_manager_it_says_when_it_is_ready_and_when_it_stops()
    {
        // The parent is not named systemd, as it cannot be seen to be under the unit.
        using var manager = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified)
        {
            ReceiveTimeout = 120_000,
        };
        manager.Bind(new UnixDomainSocketEndPoint(_folder["notify"]));
        string Heard()
        {
            var buffer = new byte[256];
            return Encoding.ASCII.GetString(buffer, 0, manager.Receive(buffer));
        }

        using var service = new Running(
            "dotnet",
            [Program, "run", "--source", "stdin"],
            "/",
            ("NOTIFY_SOCKET", _folder["notify"])
        );

        Assert.Equal("READY=1", Heard());
        await service.EndsAsync(0);
        Assert.Equal("STOPPING=1", Heard());
    }
}
