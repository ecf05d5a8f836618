namespace QcdMdp.Cli.Replay;

internal enum DecisionFormat
{
    Jsonl,
    Csv,
}
