using System.Globalization;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;
using QcdMdp.Hosting;

namespace QcdMdp.Shared;

/// <summary>
/// Reads one configuration section, noting each wrong or unknown setting as a problem and carrying on. Register it as a
/// validator, and its problems are listed at the start together with all others.
/// </summary>
internal sealed class SettingsReader : IValidateOptions<QcdMdpOptions>
{
    public const string RootName = "QcdMdp";

    private readonly IConfigurationRoot? _root;
    private readonly IConfigurationSection _section;
    private readonly List<string> _known = [];
    private readonly List<string> _problems = [];

    /// <param name="configuration">The worker's own section, or a configuration that holds it as <c>QcdMdp</c>.</param>
    /// <param name="services">Has the whole configuration, which a section alone does not lead back to.</param>
    /// <param name="child">A section inside the worker's, such as <c>Nats</c>.</param>
    public SettingsReader(IConfiguration configuration, IServiceProvider services, string? child = null)
    {
        _root =
            configuration as IConfigurationRoot ?? services.GetService(typeof(IConfiguration)) as IConfigurationRoot;
        var inside = configuration.GetSection(RootName);
        var own = configuration is IConfigurationSection given && !inside.Exists() ? given : inside;
        _section = child is null ? own : own.GetSection(child);
    }

    /// <summary>The exception for a setting that proves wrong only once it is used.</summary>
    public static OptionsValidationException Refusal(string problem) => new(RootName, typeof(QcdMdpOptions), [problem]);

    public static string NotWhole(string text, long min, long max) =>
        Invariant($"is {MessageText.Quote(text)}, but must be a whole number from {min} to {max}.");

    /// <summary>Everything wrong so far, and every setting that has not been asked for.</summary>
    public ValidateOptionsResult Validate(string? name, QcdMdpOptions options)
    {
        var unknown = _section
            .GetChildren()
            .Where(setting => !_known.Contains(setting.Key, StringComparer.OrdinalIgnoreCase));
        string[] problems = [.. _problems.Distinct(), .. unknown.Select(Unknown)];
        return problems.Length == 0 ? ValidateOptionsResult.Success : ValidateOptionsResult.Fail(problems);
    }

    public void Refuse(string name, string why) => _problems.Add($"{_section.Path}:{name} {why}");

    /// <summary>Leaves sections to readers of their own.</summary>
    public void Allow(params string[] names) => _known.AddRange(names);

    public string? Text(string name)
    {
        _known.Add(name);
        if (_section.GetSection(name).GetChildren().Any())
        {
            Refuse(name, "is a list or an object, but must be a single value.");
        }

        return string.IsNullOrWhiteSpace(_section[name]) ? null : _section[name];
    }

    public long? Whole(string name, long min, long max)
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        if (
            long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value)
            && value >= min
            && value <= max
        )
        {
            return value;
        }

        Refuse(name, NotWhole(text, min, max));
        return null;
    }

    /// <summary>
    /// A full path. One from a settings file is relative to that file, and any other to the working directory.
    /// </summary>
    public string? FullPath(string name, bool mustExist = false)
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        // The framework throws on a NUL in a path, and no file has one in its name.
        var path = Path.GetFullPath(text.Replace('\0', '?'), FolderOfSetting(name));
        if (!mustExist || Path.Exists(path))
        {
            return path;
        }

        Refuse(name, $"is {MessageText.Quote(text)}, but there is no file at {path}. Check the path.");
        return null;
    }

    private string Unknown(IConfigurationSection setting) =>
        $"{MessageText.OneLine(setting.Path)} is not a known setting. "
        + MessageText.SuggestName(setting.Key, [.. _known.Distinct()]);

    private string FolderOfSetting(string name)
    {
        var provider = _root?.Providers.LastOrDefault(candidate => candidate.TryGet($"{_section.Path}:{name}", out _));
        if (provider is not FileConfigurationProvider { Source: { FileProvider: { } files, Path: { } file } })
        {
            return Environment.CurrentDirectory;
        }

        return Path.GetDirectoryName(files.GetFileInfo(file).PhysicalPath) ?? Environment.CurrentDirectory;
    }
}
