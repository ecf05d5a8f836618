namespace QcdMdp.Hosting.State;

/// <summary>
/// Keeps a second worker out of a state folder, while tools may still read the database. The lock is the operating
/// system's, so it dies with its process.
/// </summary>
internal static class FolderLock
{
    private const string FileName = "state.lock";

    /// <summary>
    /// A tool that asks whether the lock is held has it for an instant, so a worker tries a few times.
    /// </summary>
    private const int Attempts = 5;

    private static readonly TimeSpan WaitBetweenAttempts = TimeSpan.FromMilliseconds(50);

    /// <summary>Null if another process has it.</summary>
    public static FileStream? TryTake(string folder)
    {
        var path = Path.Combine(folder, FileName);
        for (var attempt = 1; attempt <= Attempts; attempt++)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (File.Exists(path))
            {
                Thread.Sleep(WaitBetweenAttempts);
            }
        }

        return null;
    }

    public static bool IsHeld(string folder)
    {
        try
        {
            File.OpenRead(Path.Combine(folder, FileName)).Dispose();
            return false;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return e is IOException and not (FileNotFoundException or DirectoryNotFoundException);
        }
    }
}
