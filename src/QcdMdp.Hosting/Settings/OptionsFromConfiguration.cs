using Microsoft.Extensions.Options;

namespace QcdMdp.Hosting.Settings;

/// <summary>
/// Copies the settings that a configuration gives into the options. A wrong one is left to the reader's list.
/// </summary>
internal sealed class OptionsFromConfiguration(SettingsReader reader) : IConfigureOptions<QcdMdpOptions>
{
    public void Configure(QcdMdpOptions options)
    {
        options.Scenario = reader.FullPath(nameof(options.Scenario)) ?? options.Scenario;
        options.Plan = reader.FullPath(nameof(options.Plan)) ?? options.Plan;
        options.Source = reader.Text(nameof(options.Source)) ?? options.Source;

        // Each broker reads a section of its own, named after it.
        reader.Allow("Nats", "RabbitMq", "Cluster", options.Source);
        options.Demand = reader.FullPath(nameof(options.Demand), mustExist: true) ?? options.Demand;
        options.ChangeAt = reader.Text(nameof(options.ChangeAt)) ?? options.ChangeAt;
        options.State = reader.FullPath(nameof(options.State)) ?? options.State;
        options.Http = reader.Text(nameof(options.Http)) ?? options.Http;
        options.Period = reader.Text(nameof(options.Period)) ?? options.Period;
        options.TimeZone = reader.Text(nameof(options.TimeZone)) ?? options.TimeZone;
        options.DayStarts = TimeOfDay(nameof(options.DayStarts)) ?? options.DayStarts;
        options.Lateness = Duration(nameof(options.Lateness)) ?? options.Lateness;
        options.History = reader.FullPath(nameof(options.History), mustExist: true) ?? options.History;
        foreach (var setting in WholeSetting.All)
        {
            if (reader.Whole(setting.Name, setting.Min, setting.Max) is { } value)
            {
                setting.Set(options, value);
            }
        }
    }

    private TimeSpan? TimeOfDay(string name)
    {
        var text = reader.Text(name);
        var time = Durations.Parse(text) ?? Durations.Parse($"{text}:00");
        if (text is not null && time is null)
        {
            reader.Refuse(name, $"is {MessageText.Quote(text)}, but must be HH:MM, such as 05:00.");
        }

        return time;
    }

    private TimeSpan? Duration(string name)
    {
        var text = reader.Text(name);
        var duration = Durations.Parse(text);
        if (text is not null && duration is null)
        {
            reader.Refuse(name, $"is {MessageText.Quote(text)}, but must be HH:MM:SS, such as 01:00:00.");
        }

        return duration;
    }
}
