using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Hosting.Settings;

/// <summary>Finds everything that is wrong with the options, and with the files that they name.</summary>
internal sealed class OptionsValidator(IServiceProviderIsKeyedService registered, InputFiles files)
    : IValidateOptions<QcdMdpOptions>
{
    public ValidateOptionsResult Validate(string? name, QcdMdpOptions options)
    {
        string[] problems =
        [
            .. WrongValues(options),
            .. Conflicts(options),
            .. EventSettings.Problems(options),
            .. files.Load(options),
            .. UnfitScenario(options),
        ];
        return problems.Length == 0 ? ValidateOptionsResult.Success : ValidateOptionsResult.Fail(problems);
    }

    private static IEnumerable<string> WrongValues(QcdMdpOptions options)
    {
        foreach (var setting in WholeSetting.All)
        {
            if (setting.Get(options) is { } value && (value < setting.Min || value > setting.Max))
            {
                var problem = SettingsReader.NotWhole(Invariant($"{value}"), setting.Min, setting.Max);
                yield return $"QcdMdp:{setting.Name} {problem}";
            }
        }

        if (options.ChangeAt is { } changes && ChangeSchedule.Parse(changes) is null)
        {
            yield return $"QcdMdp:ChangeAt is {MessageText.Quote(changes)}, "
                + "but must be never, or steps from 1 such as 60 or 60:surge,120:normal.";
        }

        if (options.Http is { } http && HttpAddress.Parse(http) is null)
        {
            yield return $"QcdMdp:Http is {MessageText.Quote(http)}, but must be a port such as 9464, "
                + "which is served on loopback, or an address and port such as 0.0.0.0:9464.";
        }
    }

    private IEnumerable<string> UnfitScenario(QcdMdpOptions options)
    {
        if (options.Period is not null && files.Scenario is { Inventory: null })
        {
            yield return "QcdMdp:Period is set, but events are about stock, "
                + "and the scenario is a general MDP. Remove one.";
        }
    }

    private IEnumerable<string> Conflicts(QcdMdpOptions options)
    {
        var source = MessageText.Quote(options.SourceKey);
        var isSimulated = options.SourceKey == QcdMdpOptions.SimulatedSource;
        if (!registered.IsKeyedService(typeof(IObservationSource), options.SourceKey))
        {
            yield return $"QcdMdp:Source is {source}, which is not registered. "
                + "Use simulated, stdin or, where it has been added, nats. "
                + "RabbitMQ is rabbitmq.";
        }

        if (!isSimulated && options.Demand is not null)
        {
            yield return $"QcdMdp:Demand is set, but it drives only the simulated source, and the source is {source}. "
                + "Remove one.";
        }

        var hasOwnSink = !isSimulated && registered.IsKeyedService(typeof(IDecisionSink), options.SourceKey);
        if (hasOwnSink && registered.IsService(typeof(DecisionHandlerSink)))
        {
            yield return $"QcdMdp:Source is {source}, which publishes the decisions itself, "
                + "so the handler given to AddQcdMdpSink would get none. Remove one.";
        }

        if (options.State is not null && registered.IsService(typeof(IStateStore)))
        {
            yield return "QcdMdp:State is set, and a state store is registered too. Remove one.";
        }
    }
}
