using System.Runtime.Versioning;

namespace QcdMdp.Cli.Tests.FirstHour;

/// <summary>
/// Follows each guide word for word, outside the checkout. <c>.ci/packages</c> first follows install.md, and names the
/// home folder that it installed into. Otherwise this build stands in for what is installed.
/// </summary>
[UnsupportedOSPlatform("windows")]
public sealed class FirstHourTests : IDisposable
{
    private static readonly string InstalledHome = Environment.GetEnvironmentVariable("QCDMDP_INSTALLED_HOME");

    /// <summary>It only ends a test that has hung.</summary>
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(5);

    private readonly TempFolder _folder = new();

    public FirstHourTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The guides are written for a POSIX shell.");
        Directory.CreateDirectory(_folder["bin"]);
        if (InstalledHome is null)
        {
            AddCommand("qcdmdp", $"dotnet '{Running.Program}'");
        }
    }

    private string Home => InstalledHome ?? _folder.Root;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_planner_gets_an_order()
    {
        await FollowAsync(Page("planner"));

        string[] opened = ["order.xlsx", "order.html", "changes.html"];
        Assert.All(opened, name => Assert.True(File.Exists(_folder[$"order-trial/{name}"])));
    }

    [Fact]
    public async Task The_engineer_gets_decisions_and_a_passing_test()
    {
        LongTests.SkipUnlessAsked();
        if (InstalledHome is null)
        {
            await PackThisBuildAsync();
        }

        await FollowAsync(Page("engineer"));
    }

    // The page's ports may be in use on this machine, so free ones take their place.
    [Fact]
    public async Task The_operator_runs_the_service()
    {
        LongTests.SkipUnlessAsked();
        _ = Tool("curl");
        var brokerPort = Ports.Next();
        AddCommand("nats-server", $"'{Tool("nats-server")}' --port {brokerPort}");
        var page = Page("operator").Replace("9464", $"{Ports.Next()}");

        await FollowAsync(page, ("QcdMdp__Nats__Url", $"nats://127.0.0.1:{brokerPort}"));
    }

    private static string Page(string name) => File.ReadAllText(Repository.File($"docs/first-hour/{name}.md"));

    private void AddCommand(string name, string line)
    {
        var path = _folder.Write($"bin/{name}", $"#!/bin/sh\nexec {line} \"$@\"\n");
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute);
    }

    private async Task PackThisBuildAsync()
    {
        var feed = _folder["packages"];
        foreach (var project in new[] { "src/QcdMdp", "src/QcdMdp.Streaming" })
        {
            using var packing = new Running("dotnet", ["pack", project, "--no-build", "-c", Configuration, "-o", feed]);
            await packing.EndsAsync(0);
        }

        await FollowAsync($"```sh\ndotnet nuget add source '{feed}'\n```");
    }

    private async Task FollowAsync(string page, params (string, string)[] settings)
    {
        var guide = new Guide(page);
        var path = $"{_folder["bin"]}:{Home}/.dotnet/tools:{Environment.GetEnvironmentVariable("PATH")}";
        (string, string)[] environment =
        [
            ("PATH", path),
            ("HOME", Home),
            ("DOTNET_CLI_HOME", Home),
            ("NUGET_PACKAGES", $"{Home}/.nuget/packages"),
            .. settings,
        ];

        using var shell = new Running(Tool("bash"), ["-c", guide.Script], _folder.Root, environment);
        await shell.WaitForEndAsync(Deadline);

        guide.AssertPrinted(shell.Output);
    }
}
