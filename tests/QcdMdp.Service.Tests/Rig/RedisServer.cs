namespace QcdMdp.Service.Tests.Rig;

/// <summary>A real redis-server on loopback, on the shipped configuration.</summary>
internal sealed class RedisServer : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly int _port = Ports.Next();
    private Running _process;

    public string Address => $"127.0.0.1:{_port}";

    /// <summary>Starts it, or starts it again on the same port and data.</summary>
    public Task StartAsync(params string[] moreArguments)
    {
        string[] arguments = [Repository.File("config/service/redis.conf"), "--port", $"{_port}", .. moreArguments];
        _process = new Running(Tool("redis-server"), arguments, _folder.Root);
        return Eventually.Holds(() => _process.Output.Contains("Ready to accept connections"));
    }

    /// <summary>Starts it with nothing but what a dump holds.</summary>
    public Task RestoreAsync(string dumpPath)
    {
        _process?.Kill();
        File.Copy(dumpPath, _folder["restored.rdb"], overwrite: true);
        return StartAsync("--appendonly", "no", "--dbfilename", "restored.rdb");
    }

    /// <returns>The path of the dump.</returns>
    public async Task<string> DumpAsync()
    {
        await CommandAsync("SAVE");
        return _folder["dump.rdb"];
    }

    public async Task<string> CommandAsync(params string[] words) =>
        (
            await new Running(Tool("redis-cli"), ["-h", "127.0.0.1", "-p", $"{_port}", .. words]).EndsAsync(0)
        ).Output.Trim();

    public void Kill() => _process.Kill();

    public void Dispose()
    {
        _process?.Dispose();
        _folder.Dispose();
    }
}
