using System.Globalization;
using Microsoft.Extensions.Configuration;

namespace QcdMdp.Hosting.Settings;

/// <summary>Reads one configuration section, noting each wrong or unknown setting as a problem and carrying on.</summary>
internal sealed class SettingsReader
{
    public const string Root = "QcdMdp";

    private readonly IConfiguration _configuration;
    private readonly IConfigurationSection _section;
    private readonly List<string> _known = [];
    private readonly List<string> _problems = [];

    public SettingsReader(IConfiguration configuration, string? child = null)
    {
        _configuration = configuration;
        _section = configuration.GetSection(child is null ? Root : $"{Root}:{child}");
    }

    /// <summary>Everything wrong so far, and every setting that has not been asked for.</summary>
    public IEnumerable<string> Problems =>
        _problems.Concat(
            _section
                .GetChildren()
                .Where(child => !_known.Contains(child.Key, StringComparer.OrdinalIgnoreCase))
                .Select(child =>
                    $"{MessageText.OneLine(child.Path)} is not a known setting. {MessageText.SuggestName(child.Key, _known)}"
                )
        );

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
        Refuse(name, Invariant($"is {MessageText.Quote(text)}, but must be a whole number from {min} to {max}."));
        return null;
    }

    /// <summary>A full path. One from a settings file is relative to that file, and any other to the working directory.</summary>
    public string? Path(string name, bool mustExist = false)
    {
        if (Text(name) is not { } text)
        {
            return null;
        }
        var provider = (_configuration as IConfigurationRoot)?.Providers.LastOrDefault(p =>
            p.TryGet($"{_section.Path}:{name}", out _)
        );
        var file = provider is FileConfigurationProvider { Source: { FileProvider: { } files, Path: { } own } }
            ? files.GetFileInfo(own).PhysicalPath
            : null;
        var path = System.IO.Path.GetFullPath(
            text.Replace('\0', '?'),
            System.IO.Path.GetDirectoryName(file) ?? Environment.CurrentDirectory
        );
        if (!mustExist || System.IO.Path.Exists(path))
        {
            return path;
        }
        Refuse(name, $"is {MessageText.Quote(text)}, but there is no file at {path}. Check the path.");
        return null;
    }
}
